package org.patois.batch;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Numbers distinct objects in the order in which they come, with no object of its own for each. */
final class ValueList {
  private static final int FIRST_BITS = 4;

  /** Strings with one hash are easy to make, and a search through many would be slow. */
  private static final int MOST_OF_A_HASH = 8;

  /** A value's hash, and below it its number plus one; 0 if free. */
  private long[] buckets = new long[1 << FIRST_BITS];

  private int shift = Integer.SIZE - FIRST_BITS;
  private Object[] values = new Object[buckets.length / 2];
  private final Map<Object, Integer> crowded = new HashMap<>();
  private int size;

  static int hash(Object value) {
    return (int) (value.hashCode() * KeyTable.SPREAD >>> Integer.SIZE);
  }

  /**
   * The number of the value that most likely has a hash, or -1. It has no branch, so that a loop of
   * it waits for the memory of many rows at once.
   */
  int guess(int hash) {
    long bucket = buckets[hash >>> shift];
    long difference = (bucket >>> Integer.SIZE) ^ Integer.toUnsignedLong(hash);
    return ((int) bucket - 1) | (int) (-difference >> 63);
  }

  boolean isAt(int number, Object value) {
    return number >= 0 && value.equals(values[number]);
  }

  /** The number of a value, or -1. Threads may do this side by side, unless it adds. */
  int find(Object value, int hash, boolean adds) {
    int clashes = 0;
    int at = hash >>> shift;
    for (; buckets[at] != 0; at = (at + 1) & (buckets.length - 1)) {
      if ((int) (buckets[at] >>> Integer.SIZE) == hash) {
        int number = (int) buckets[at] - 1;
        if (isAt(number, value)) {
          return number;
        }
        clashes++;
      }
    }
    int known = clashes < MOST_OF_A_HASH ? -1 : crowded.getOrDefault(value, -1);
    if (known >= 0 || !adds) {
      return known;
    } else if (clashes < MOST_OF_A_HASH) {
      buckets[at] = (long) hash << Integer.SIZE | (size + 1);
    } else {
      crowded.put(value, size);
    }
    values[size++] = value;
    if (size == values.length) {
      buckets = KeyTable.grown(buckets, Integer.SIZE + --shift);
      values = Arrays.copyOf(values, buckets.length / 2);
    }
    return size - 1;
  }
}
