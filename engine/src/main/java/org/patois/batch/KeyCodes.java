package org.patois.batch;

import org.jspecify.annotations.Nullable;
import org.patois.session.Session;
import org.patois.storage.Vector;
import org.patois.type.Ordering;
import org.patois.type.ScaledDecimal;

/**
 * Gives the values of one key longs that are equal exactly where the values are. A whole number is
 * its own code. A decimal or a float has one made of its bits. Any other value is listed, and gets
 * one of the few lowest longs.
 */
public final class KeyCodes {
  public static final long NULL = Long.MIN_VALUE;

  /** The code before this stands for any value that a read-only list does not have. */
  private static final long FIRST_LISTED = NULL + 2;

  static final long FIRST_PLAIN = NULL + (1L << 32);

  private static final int SCALE_BITS = 5;
  private static final long LARGE_DIGITS = 1L << 57;

  final Ordering ordering;
  private final ValueList listed;
  private final boolean adds;

  public KeyCodes(Ordering ordering) {
    this(ordering, new ValueList(), true);
  }

  private KeyCodes(Ordering ordering, ValueList listed, boolean adds) {
    this.ordering = ordering;
    this.listed = listed;
    this.adds = adds;
  }

  /** A view that only looks values up, which threads may do side by side. */
  KeyCodes readOnly() {
    return new KeyCodes(ordering, listed, false);
  }

  long of(@Nullable Object value) {
    return value == null ? NULL : ofKey(ordering.key(value));
  }

  /** Takes the ordering's keys of some values, and room for as many ints. */
  void ofKeys(@Nullable Object[] keys, int count, int[] guesses, long[] into) {
    // Each loop is short, so that the processor waits for the memory of many rows at once.
    for (int i = 0; i < count; i++) {
      into[i] = keys[i] instanceof String text ? ValueList.hash(text) : 0;
    }
    for (int i = 0; i < count; i++) {
      guesses[i] = listed.guess((int) into[i]);
    }
    for (int i = 0; i < count; i++) {
      Object key = keys[i];
      if (key instanceof String text) {
        into[i] =
            FIRST_LISTED
                + (listed.isAt(guesses[i], text)
                    ? guesses[i]
                    : listed.find(text, (int) into[i], adds));
      } else {
        Session.checkRunning();
        into[i] = key == null ? NULL : ofKey(key);
      }
    }
  }

  private long ofKey(Object key) {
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
  CodeList of(Columns columns, int column, int size) {
    Vector vector = columns.vector(column);
    if (vector.values() instanceof int[] ints
        && vector.layout().isWhole()
        && ordering.ordersNumbersByValue()) {
      return new CodeList(ints, vector.nulls(), size);
    }
    long[] all = new long[size];
    KeyCoder coder = new KeyCoder(this);
    Scratch scratch = new Scratch();
    for (int from = 0; from < size; from += Batch.CAPACITY) {
      Session.checkRunning();
      int count = Math.min(Batch.CAPACITY, size - from);
      Column values = columns.part(from / Batch.CAPACITY, scratch).column(column);
      System.arraycopy(coder.encode(values, count), 0, all, from, count);
    }
    return new CodeList(all);
  }

  long ofWhole(long value) {
    return value >= FIRST_PLAIN ? value : listed(value);
  }

  private long listed(Object key) {
    return FIRST_LISTED + listed.find(key, ValueList.hash(key), adds);
  }
}
