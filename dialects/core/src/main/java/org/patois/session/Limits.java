package org.patois.session;

import java.time.Duration;
import org.apiguardian.api.API;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/** Bounds that turn runaway input into a quick SQL error. */
@API(status = API.Status.STABLE)
public final class Limits {
  /** The most characters or bytes in one value. */
  public static final int VALUE_SIZE = 100_000_000;

  /** The most elements in one array. */
  public static final int ARRAY_SIZE = 16_000_000;

  /** The deepest nesting of expressions, queries, JSON documents and patterns. */
  public static final int NESTING = 1000;

  /** The most characters in one statement. */
  public static final int STATEMENT_SIZE = 16_000_000;

  /** The most words, numbers and symbols in one statement or script. */
  public static final int TOKENS = 1 << 21;

  /** The most parts that one text is read into: the values in JSON, the elements of an array. */
  public static final int PARTS = 4_000_000;

  /**
   * Where a database has one writer, how long another waits, unless its connection says otherwise.
   */
  public static final Duration LOCK_WAIT = Duration.ofSeconds(30);

  /** Work on a value of this size is worth a look at whether it is still wanted. */
  private static final int LARGE = 10_000;

  private Limits() {}

  /** Call while reading a text into parts, with their number so far. */
  public static void checkParts(int count) {
    if (count > PARTS) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("value has more than %d parts", PARTS);
    } else if (count > LARGE) {
      Session.checkRunning();
    }
  }

  /** Refuses more than {@link #TOKENS}. */
  public static void checkTokens(int count) {
    if (count > TOKENS) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("statement has more than %d tokens", TOKENS);
    }
  }

  /** Call before building a value of a size that the user chose. */
  public static int checkValueSize(long size) {
    if (size > VALUE_SIZE) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("requested length too large");
    } else if (size > LARGE) {
      Session.checkRunning();
    }
    return (int) size;
  }

  /** Call on entering each level of a recursion whose depth the user chose. */
  public static void checkNesting(int depth) {
    if (depth > NESTING) {
      throw tooDeep();
    }
  }

  /** The error for nesting beyond {@link #NESTING}. */
  public static SqlError tooDeep() {
    return SqlState.STATEMENT_TOO_COMPLEX.error("stack depth limit exceeded");
  }
}
