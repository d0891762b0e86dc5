package org.patois.execution;

import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Frame;
import org.patois.plan.Key;

/** Rows that can be looked up by keys. Those with the same key are chained in their own order. */
final class RowTable {
  private final List<@Nullable Object[]> rows;
  private final Keys keys;
  private final List<Boolean> nullsMatch;
  private final int[] next;
  private @Nullable Map<Object, Integer> heads;

  RowTable(List<@Nullable Object[]> rows, Keys keys, List<Boolean> nullsMatch) {
    this.rows = rows;
    this.keys = keys;
    this.nullsMatch = nullsMatch;
    this.next = new int[rows.size()];
  }

  List<@Nullable Object[]> rows() {
    return rows;
  }

  int size() {
    return rows.size();
  }

  @Nullable Object[] row(int index) {
    return rows.get(index);
  }

  /** The first row with some key values, or -1. */
  int first(@Nullable Object[] values, Frame frame) {
    if (heads == null) {
      // A key may fail, which must not leave half a table behind.
      Map<Object, Integer> all = Maps.newHashMapWithExpectedSize(rows.size());
      for (int i = rows.size() - 1; i >= 0; i--) {
        next[i] = Objects.requireNonNullElse(all.put(keys.hash(rows.get(i), frame), i), -1);
      }
      heads = all;
    }
    for (int i = 0; i < values.length; i++) {
      if (values[i] == null && !nullsMatch.get(i)) {
        return -1;
      }
    }
    return heads.getOrDefault(Key.hash(keys.keys, values), -1);
  }

  /** The next row with the same key, or -1. */
  int next(int index) {
    return next[index];
  }
}
