package org.patois.batch;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;
import org.patois.type.Ordering;
import org.patois.type.ScaledDecimal;

/**
 * Gives the values of one key longs that are equal exactly where the values are. A whole number is
 * its own code. A decimal or a float has one made of its bits. Any other value is listed, and gets
 * one of the few lowest longs.
 */
public final class KeyCodes {
  public static final long NULL = Long.MIN_VALUE;

  /** The code of a value that a closed list does not have. */
  private static final long ABSENT = NULL + 1;

  static final long FIRST_PLAIN = NULL + (1L << 32);

  private static final int SCALE_BITS = 5;
  private static final long LARGE_DIGITS = 1L << 57;

  final Ordering ordering;
  private final Map<Object, Long> listed = new HashMap<>();
  private boolean closed;

  public KeyCodes(Ordering ordering) {
    this.ordering = ordering;
  }

  /** From now on values are only looked up, which threads may do side by side. */
  void close() {
    closed = true;
  }

  long of(@Nullable Object value) {
    if (value == null) {
      return NULL;
    }
    Object key = ordering.key(value);
    if (key instanceof Long || key instanceof Integer || key instanceof Short) {
      return ofWhole(((Number) key).longValue());
    } else if (key instanceof ScaledDecimal decimal) {
      ScaledDecimal least = decimal.withoutTrailingZeros();
      long digits = least.isCompact() ? least.unscaled() : Long.MAX_VALUE;
      return digits > -LARGE_DIGITS && digits < LARGE_DIGITS
          ? digits << SCALE_BITS | least.scale()
          : listed(key);
    }
    // Where numbers are ordered by value, a float may meet the whole number that has its bits.
    return key instanceof Double real && !ordering.ordersNumbersByValue()
        ? ofWhole(Double.doubleToLongBits(real))
        : listed(key);
  }

  /** The codes of the first rows of a column. */
  long[] of(Columns columns, int column, int size, Threads threads) {
    long[] all = new long[size];
    if (columns.vector(column).values() instanceof int[] ints
        && columns.vector(column).layout().isWhole()
        && ordering.ordersNumbersByValue()) {
      boolean[] nulls = columns.vector(column).nulls();
      threads.forRanges(
          size,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              all[i] = nulls != null && nulls[i] ? NULL : ints[i];
            }
          });
      return all;
    }
    KeyCoder coder = new KeyCoder(this);
    Scratch scratch = new Scratch();
    for (int from = 0; from < size; from += Batch.CAPACITY) {
      Session.checkRunning();
      int count = Math.min(Batch.CAPACITY, size - from);
      Column values = columns.part(from / Batch.CAPACITY, scratch).column(column);
      System.arraycopy(coder.encode(values, count), 0, all, from, count);
    }
    return all;
  }

  long ofWhole(long value) {
    return value >= FIRST_PLAIN ? value : listed(value);
  }

  private long listed(Object key) {
    Long code = listed.get(key);
    if (code == null && !closed) {
      code = ABSENT + 1 + listed.size();
      listed.put(key, code);
    }
    return code == null ? ABSENT : code;
  }
}
