package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.plan.Key;
import org.patois.session.Session;

/** Compiled keys. */
final class Keys {
  final List<Key> keys;
  private final Evaluator[] values;

  Keys(List<Key> keys, PlanCompiler compiler) {
    this.keys = keys;
    this.values = compiler.evaluators(Key.values(keys));
  }

  @Nullable Object[] values(@Nullable Object[] row, Frame frame) {
    return Evaluator.evaluateAll(values, row, frame);
  }

  Object hash(@Nullable Object[] row, Frame frame) {
    return Key.hash(keys, values(row, frame));
  }

  /** Compares the values of two rows, which may be followed by others. */
  int compare(@Nullable Object[] a, @Nullable Object[] b) {
    int order = 0;
    for (int i = 0; order == 0 && i < values.length; i++) {
      order = keys.get(i).compare(a[i], b[i]);
    }
    return order;
  }

  /** Whether the values of two rows are equal, as they are for a {@link RowTable}. */
  boolean match(@Nullable Object[] a, @Nullable Object[] b, List<Boolean> nullsMatch) {
    for (int i = 0; i < values.length; i++) {
      if (a[i] == null && !nullsMatch.get(i)) {
        return false;
      }
    }
    return compare(a, b) == 0;
  }

  /** The values of a row, followed by something to carry along while they are sorted. */
  @Nullable Object[] tagged(@Nullable Object[] row, Frame frame, Object payload) {
    @Nullable Object[] entry = new Object[values.length + 1];
    for (int i = 0; i < values.length; i++) {
      entry[i] = values[i].evaluate(row, frame);
    }
    entry[values.length] = payload;
    return entry;
  }

  static @Nullable Object[] payload(@Nullable Object[] entry) {
    return (Object[]) requireNonNull(entry[entry.length - 1]);
  }

  void sort(List<@Nullable Object[]> entries, Session session) {
    if (!RadixSort.sort(entries, keys, session)) {
      entries.sort(
          (a, b) -> {
            session.checkCancelled();
            return compare(a, b);
          });
    }
  }
}
