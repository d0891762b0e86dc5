package org.patois.execution;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.eval.Evaluator;
import org.patois.eval.ValueSet;
import org.patois.plan.Expr;
import org.patois.plan.Operation;
import org.patois.type.ArrayValue;
import org.patois.type.Ordering;

/**
 * Evaluates sub-queries: only when their value is needed, and again only if their inputs change.
 */
final class SubQueries {
  private SubQueries() {}

  static Evaluator compile(Expr expr, PlanCompiler compiler) {
    Operation.SubQuery query = (Operation.SubQuery) expr.operation();
    Operator plan = compiler.compile(query.plan());
    int probes = query.orderings().size();
    Evaluator[] probe = compiler.evaluators(expr.getOperands().subList(0, probes));
    Evaluator[] outer =
        compiler.evaluators(expr.getOperands().subList(probes, expr.getOperands().size()));
    int[] cells = compiler.cells.of(query.slots());
    Memo<@Nullable Object> memo =
        new Memo<>(query.plan(), query.plan(), query.repeatable(), compiler.cells);
    Function<Execution, @Nullable Object> run = execution -> reduce(query, plan.open(execution));
    return (row, frame) -> {
      @Nullable Object[] values = Evaluator.evaluateAll(outer, row, frame);
      for (int i = 0; i < cells.length; i++) {
        frame.set(cells[i], values[i]);
      }
      Object result = memo.get((Execution) frame, run);
      if (result instanceof ValueSet set) {
        return set.contains(probe[0].evaluate(row, frame));
      }
      return result instanceof RowSet set
          ? set.contains(Evaluator.evaluateAll(probe, row, frame))
          : result;
    };
  }

  private static @Nullable Object reduce(Operation.SubQuery query, Rows rows) {
    return switch (query.reduction()) {
      case EXISTS -> rows.next() != null;
      case ARRAY -> ArrayValue.of(Lists.transform(rows.toList(), row -> row[0]));
      case IN -> set(query.orderings(), rows);
      case FIRST, SCALAR -> {
        @Nullable Object[] row = rows.next();
        if (row != null && query.reduction() == Operation.Reduction.SCALAR && rows.next() != null) {
          throw SqlState.CARDINALITY_VIOLATION.error(
              "more than one row returned by a subquery used as an expression");
        }
        yield row == null ? null : row[0];
      }
    };
  }

  private static Object set(List<Ordering> orderings, Rows rows) {
    if (orderings.size() != 1) {
      return new RowSet(orderings, rows.toList());
    }
    ValueSet set = new ValueSet(orderings.get(0));
    rows.forEach(row -> set.add(row[0]));
    return set;
  }
}
