package org.patois.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.type.Ordering;

/** A value by which rows are sorted, grouped or told apart. */
public record Key(RexNode value, Ordering ordering, boolean descending, boolean nullsFirst) {
  public Key with(RexNode other) {
    return new Key(other, ordering, descending, nullsFirst);
  }

  public static List<Key> map(List<Key> keys, UnaryOperator<RexNode> change) {
    List<Key> mapped = new ArrayList<>(keys.size());
    keys.forEach(key -> mapped.add(key.with(change.apply(key.value))));
    return mapped;
  }

  public static List<RexNode> values(List<Key> keys) {
    return keys.stream().map(Key::value).toList();
  }

  /** Compares two values of this key. */
  public int compare(@Nullable Object a, @Nullable Object b) {
    return descending
        ? ordering.compareNullable(b, a, !nullsFirst)
        : ordering.compareNullable(a, b, nullsFirst);
  }

  @Override
  public String toString() {
    return value + (descending ? " DESC" : "");
  }

  /** A hash key for one value of each of some keys. */
  public static Object hash(List<Key> keys, @Nullable Object[] values) {
    if (keys.size() == 1) {
      return values[0] == null ? Optional.empty() : keys.get(0).ordering.key(values[0]);
    }
    @Nullable Object[] parts = new Object[keys.size()];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = values[i] == null ? null : keys.get(i).ordering.key(values[i]);
    }
    return Arrays.asList(parts);
  }
}
