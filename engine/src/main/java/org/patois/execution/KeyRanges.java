package org.patois.execution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;
import org.patois.storage.IndexKeys;
import org.patois.storage.KeyRange;

/** Intersections and unions of the ranges of one index. */
final class KeyRanges {
  private KeyRanges() {}

  static @Nullable Object[] extended(@Nullable Object[] prefix, @Nullable Object value) {
    @Nullable Object[] longer = Arrays.copyOf(prefix, prefix.length + 1);
    longer[prefix.length] = value;
    return longer;
  }

  /** The keys that start with a prefix and go on with anything but NULL. */
  static KeyRange notNull(@Nullable Object[] prefix, IndexKeys keys) {
    Key next = keys.definition().keys().get(prefix.length);
    return next.nullsFirst()
        ? new KeyRange(extended(prefix, null), false, prefix, true)
        : new KeyRange(prefix, true, extended(prefix, null), false);
  }

  /** Compares two places in an index, each just before or just after the keys with some start. */
  private static int compare(
      @Nullable Object[] a, boolean afterA, @Nullable Object[] b, boolean afterB, IndexKeys keys) {
    if (a.length > b.length) {
      return -compare(b, afterB, a, afterA, keys);
    }
    int order = Integer.signum(keys.compare(a, b));
    return order != 0
        ? order
        : a.length == b.length ? Boolean.compare(afterA, afterB) : afterA ? 1 : -1;
  }

  private static int compareStarts(KeyRange a, KeyRange b, IndexKeys keys) {
    return compare(a.low(), !a.lowIncluded(), b.low(), !b.lowIncluded(), keys);
  }

  private static int compareEnds(KeyRange a, KeyRange b, IndexKeys keys) {
    return compare(a.high(), a.highIncluded(), b.high(), b.highIncluded(), keys);
  }

  private static boolean startsBeforeEnd(KeyRange starting, KeyRange ending, IndexKeys keys) {
    return compare(
            starting.low(), !starting.lowIncluded(), ending.high(), ending.highIncluded(), keys)
        < 0;
  }

  private static KeyRange between(KeyRange starting, KeyRange ending) {
    return new KeyRange(
        starting.low(), starting.lowIncluded(), ending.high(), ending.highIncluded());
  }

  /** Adds the parts of some ranges that lie within another. */
  static void addWithin(
      List<KeyRange> ranges, KeyRange limit, IndexKeys keys, List<KeyRange> into) {
    for (KeyRange range : ranges) {
      KeyRange starting = compareStarts(range, limit, keys) >= 0 ? range : limit;
      KeyRange ending = compareEnds(range, limit, keys) <= 0 ? range : limit;
      if (startsBeforeEnd(starting, ending, keys)) {
        into.add(between(starting, ending));
      }
    }
  }

  /**
   * The same keys, as ranges that are in order and do not overlap. Sorts the list that it is given.
   */
  static List<KeyRange> merged(List<KeyRange> ranges, IndexKeys keys) {
    if (ranges.size() < 2) {
      return ranges;
    }
    ranges.sort((a, b) -> compareStarts(a, b, keys));
    List<KeyRange> merged = new ArrayList<>();
    KeyRange open = ranges.get(0);
    for (KeyRange range : ranges.subList(1, ranges.size())) {
      if (!startsBeforeEnd(range, open, keys)) {
        merged.add(open);
        open = range;
      } else if (compareEnds(range, open, keys) > 0) {
        open = between(open, range);
      }
    }
    merged.add(open);
    return merged;
  }
}
