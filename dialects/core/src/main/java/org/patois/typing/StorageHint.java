package org.patois.typing;

/**
 * What an engine with dynamic types knows of the form in which a value was stored, and applies when
 * it compares the value. Shared code only hands it on.
 */
public interface StorageHint {
  /** That of every value where types are static, and of most computed values elsewhere. */
  StorageHint NONE = new StorageHint() {};

  default boolean isNone() {
    return true;
  }

  /** This hint, for values that were not all stored under it. */
  default StorageHint unapplied() {
    return this;
  }
}
