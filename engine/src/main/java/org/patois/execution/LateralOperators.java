package org.patois.execution;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.plan.Expansion;
import org.patois.plan.KeyedRead;
import org.patois.plan.LateralJoin;
import org.patois.plan.PlanNode;
import org.patois.plan.Plans;

/** The operators that produce rows for values from elsewhere. */
final class LateralOperators {
  private LateralOperators() {}

  static Operator compile(PlanNode node, PlanCompiler compiler) {
    Operator input = compiler.compile(node.input());
    if (node instanceof LateralJoin join) {
      return lateralJoin(join, input, compiler);
    }
    return node instanceof KeyedRead read
        ? new KeyedReadOperator(read, input, compiler)
        : expansion((Expansion) node, input, compiler);
  }

  private static Operator lateralJoin(LateralJoin join, Operator left, PlanCompiler compiler) {
    Operator right = compiler.compile(join.getInput(1));
    int[] cells = compiler.cells.of(join.slots);
    Evaluator[] values = compiler.evaluators(join.values);
    Evaluator condition = compiler.evaluator(join.condition);
    int width = Plans.width(join);
    return Searchable.over(
        left,
        (rows, execution) ->
            rows.flatMap(
                row -> {
                  for (int i = 0; i < cells.length; i++) {
                    execution.set(cells[i], values[i].evaluate(row, execution));
                  }
                  Rows matches =
                      right
                          .open(execution)
                          .map(other -> Rows.concat(row, other))
                          .filter(joined -> condition.holds(joined, execution));
                  return join.outer ? orElse(matches, Arrays.copyOf(row, width)) : matches;
                }));
  }

  private static Rows orElse(Rows rows, @Nullable Object[] fallback) {
    return new Rows() {
      private boolean started;
      private boolean ended;

      @Override
      public @Nullable Object @Nullable [] next() {
        @Nullable Object[] row = ended ? null : rows.next();
        ended = row == null;
        row = ended && !started ? fallback : row;
        started = true;
        return row;
      }
    };
  }

  private static Operator expansion(Expansion expansion, Operator input, PlanCompiler compiler) {
    Expander expander = new Expander(expansion.calls, compiler);
    return execution -> input.open(execution).flatMap(row -> expander.expand(row, execution));
  }
}
