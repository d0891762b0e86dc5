package org.patois.function;

/** Where a cast is wanted. A cast allowed in one context is allowed in the later ones. */
public enum CastContext {
  /** In any expression. */
  IMPLICIT,
  /** When storing into a column. */
  ASSIGNMENT,
  /** When the statement spells it out. */
  EXPLICIT;

  public boolean allows(CastContext declared) {
    return declared.compareTo(this) <= 0;
  }
}
