package org.patois.eval;

import org.jspecify.annotations.Nullable;

/** An expression, ready to run. It keeps no state of its own, so threads may share it. */
@FunctionalInterface
public interface Evaluator {
  /** The row for an expression that reads no columns. */
  Object[] NO_ROW = {};

  @Nullable Object evaluate(@Nullable Object[] row, Frame frame);

  default boolean holds(@Nullable Object[] row, Frame frame) {
    return Boolean.TRUE.equals(evaluate(row, frame));
  }

  static @Nullable Object[] evaluateAll(
      Evaluator[] evaluators, @Nullable Object[] row, Frame frame) {
    @Nullable Object[] values = new Object[evaluators.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = evaluators[i].evaluate(row, frame);
    }
    return values;
  }

  static boolean allHold(Evaluator[] conditions, @Nullable Object[] row, Frame frame) {
    for (Evaluator condition : conditions) {
      if (!condition.holds(row, frame)) {
        return false;
      }
    }
    return true;
  }
}
