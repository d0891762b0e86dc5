package org.patois.session;

import org.patois.error.SqlError;
import org.patois.error.SqlState;

/** Bounds that turn runaway input into a quick SQL error. */
public final class Limits {
  /** The most characters or bytes in one value. */
  public static final int VALUE_SIZE = 100_000_000;

  /** The most elements in one array. */
  public static final int ARRAY_SIZE = 16_000_000;

  /** The deepest nesting of expressions, queries, JSON documents and patterns. */
  public static final int NESTING = 1000;

  /** The most characters in one statement. */
  public static final int STATEMENT_SIZE = 16_000_000;

  private Limits() {}

  /** Call before building a value of a size that the user chose. */
  public static int checkValueSize(long size) {
    if (size > VALUE_SIZE) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("requested length too large");
    }
    return (int) size;
  }

  public static void checkNesting(int depth) {
    if (depth > NESTING) {
      throw tooDeep();
    }
  }

  public static SqlError tooDeep() {
    return SqlState.STATEMENT_TOO_COMPLEX.error("stack depth limit exceeded");
  }
}
