package org.patois.storage;

import org.jspecify.annotations.Nullable;

/**
 * The keys of an index from one bound to another, in the index's own order. A bound is the start of
 * a key, of any length; an empty one that is included stands for none.
 */
@SuppressWarnings("ArrayRecordComponent")
public record KeyRange(
    @Nullable Object[] low, boolean lowIncluded, @Nullable Object[] high, boolean highIncluded) {
  public static final KeyRange ALL = of(new Object[0]);

  /** The keys that start with some values. */
  public static KeyRange of(@Nullable Object[] prefix) {
    return new KeyRange(prefix, true, prefix, true);
  }

  /** A range that stays as it is, whatever becomes of this one's arrays. */
  public KeyRange copy() {
    return new KeyRange(low.clone(), lowIncluded, high.clone(), highIncluded);
  }

  /** An id that puts the lower bound before or after the entries that start with it. */
  long lowId() {
    return lowIncluded ? -1 : Long.MAX_VALUE;
  }

  long highId() {
    return highIncluded ? Long.MAX_VALUE : -1;
  }
}
