package org.patois.execution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;
import org.patois.session.Session;

/** Sorts many entries by keys that are plain numbers, without comparing objects. It is stable. */
final class RadixSort {
  /** Below this, a comparison sort is as fast. */
  private static final int LEAST = 4096;

  private static final int BITS = 11;
  private static final int MASK = (1 << BITS) - 1;

  private RadixSort() {}

  /** Returns false, with nothing changed, if the keys are of any other kind. */
  static boolean sort(List<@Nullable Object[]> entries, List<Key> keys, Session session) {
    if (entries.size() < LEAST) {
      return false;
    }
    long[][] codes = new long[keys.size()][];
    for (int i = 0; i < codes.length; i++) {
      long[] encoded = encode(entries, i, keys.get(i));
      if (encoded == null) {
        return false;
      }
      codes[i] = encoded;
    }
    int[] order = IntStream.range(0, entries.size()).toArray();
    for (int i = codes.length - 1; i >= 0; i--) {
      order = sortBy(codes[i], order, session);
    }
    List<@Nullable Object[]> unsorted = new ArrayList<>(entries);
    for (int i = 0; i < order.length; i++) {
      entries.set(i, unsorted.get(order[i]));
    }
    return true;
  }

  /** Codes whose unsigned order is the key's. The least and the greatest are kept for NULL. */
  private static long @Nullable [] encode(List<@Nullable Object[]> entries, int column, Key key) {
    boolean byValue = key.ordering().ordersNumbersByValue();
    long[] codes = new long[entries.size()];
    Class<?> common = null;
    for (int i = 0; i < codes.length; i++) {
      Object value = entries.get(i)[column];
      if (value == null) {
        codes[i] = key.nullsFirst() ? 0 : -1;
        continue;
      }
      common = common == null ? value.getClass() : common;
      long code;
      if (value instanceof Double number && !number.isNaN()) {
        long bits = Double.doubleToLongBits(number + 0.0);
        code = bits < 0 ? ~bits : bits ^ Long.MIN_VALUE;
      } else {
        boolean whole = byValue && (value instanceof Integer || value instanceof Long);
        code = whole ? ((Number) value).longValue() ^ Long.MIN_VALUE : 0;
      }
      if (code == 0 || code == -1 || value.getClass() != common) {
        return null;
      }
      codes[i] = key.descending() ? ~code : code;
    }
    return codes;
  }

  private static int[] sortBy(long[] codes, int[] given, Session session) {
    int[] order = given;
    int[] spareOrder = new int[order.length];
    long[] keys = Arrays.stream(order).mapToLong(index -> codes[index]).toArray();
    long[] spareKeys = new long[keys.length];
    long varying = Arrays.stream(codes).reduce(0, (bits, code) -> bits | (code ^ codes[0]));
    for (int shift = 0; shift < Long.SIZE; shift += BITS) {
      if ((varying >>> shift & MASK) != 0) {
        session.checkCancelled();
        distribute(shift, keys, order, spareKeys, spareOrder);
        long[] sortedKeys = spareKeys;
        int[] sortedOrder = spareOrder;
        spareKeys = keys;
        spareOrder = order;
        keys = sortedKeys;
        order = sortedOrder;
      }
    }
    return order;
  }

  private static void distribute(
      int shift, long[] keys, int[] order, long[] toKeys, int[] toOrder) {
    int[] starts = new int[MASK + 2];
    for (long key : keys) {
      starts[(int) (key >>> shift & MASK) + 1]++;
    }
    for (int digit = 1; digit <= MASK; digit++) {
      starts[digit] += starts[digit - 1];
    }
    for (int i = 0; i < keys.length; i++) {
      int target = starts[(int) (keys[i] >>> shift & MASK)]++;
      toKeys[target] = keys[i];
      toOrder[target] = order[i];
    }
  }
}
