package org.patois.execution;

import java.util.Arrays;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Cells;
import org.patois.plan.Expr;
import org.patois.plan.Plans;

/**
 * Keeps something computed from a plan, within one run, until a slot that the plan reads changes.
 */
final class Memo<T> {
  private final int cell;
  private final int[] inputs;
  private final boolean repeatable;

  private record Entry(@Nullable Object[] inputs, @Nullable Object value) {}

  Memo(RelNode plan, Object owner, boolean repeatable, Cells cells) {
    this.cell = cells.of(owner);
    this.inputs = cells.of(Plans.freeSlots(plan));
    this.repeatable = repeatable;
  }

  /** For what must be computed again each time if the plan is volatile. */
  static <T> Memo<T> of(RelNode plan, Cells cells) {
    return new Memo<>(plan, new Object(), !Plans.has(plan, Expr.Trait.VOLATILE), cells);
  }

  @SuppressWarnings({"unchecked", "NullAway"})
  T get(Execution execution, Function<Execution, T> compute) {
    if (repeatable && execution.get(cell) instanceof Entry known && isCurrent(known, execution)) {
      return (T) known.value;
    }
    @Nullable Object[] current = new Object[inputs.length];
    Arrays.setAll(current, i -> execution.get(inputs[i]));
    T value = compute.apply(execution);
    execution.set(cell, new Entry(current, value));
    return value;
  }

  /** Values that are equal in SQL may still differ, as 1.0 and 1.00 do. */
  private boolean isCurrent(Entry entry, Execution execution) {
    for (int i = 0; i < inputs.length; i++) {
      Object value = execution.get(inputs[i]);
      if (value != entry.inputs[i]
          && !((value instanceof Long || value instanceof Integer)
              && value.equals(entry.inputs[i]))) {
        return false;
      }
    }
    return true;
  }
}
