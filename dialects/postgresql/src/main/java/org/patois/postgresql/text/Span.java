package org.patois.postgresql.text;

import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.postgresql.number.IntegerOperators;

/** The offsets, from 0, that SUBSTRING's position and count select from a string of any kind. */
public record Span(int start, int end) {
  public static Span from(int position, int length) {
    return new Span(clamp(position - 1L, length), length);
  }

  public static Span of(int position, int count, int length) {
    if (count < 0) {
      throw negativeLength();
    }
    return new Span(clamp(position - 1L, length), clamp(position - 1L + count, length));
  }

  /** What OVERLAY replaces. With a negative count the end comes before the start. */
  public static Span replaced(int position, int count, int length) {
    if (position <= 0) {
      throw negativeLength();
    }
    return new Span(
        clamp(position - 1L, length), clamp(IntegerOperators.add(position, count) - 1L, length));
  }

  private static int clamp(long offset, int length) {
    return (int) Math.max(0, Math.min(offset, length));
  }

  private static SqlError negativeLength() {
    return SqlState.SUBSTRING_ERROR.error("negative substring length not allowed");
  }
}
