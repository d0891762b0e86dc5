package org.patois.execution;

import static java.util.Objects.requireNonNull;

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

  /** Gives the rows of an IN sub-query. */
  interface Members {
    List<@Nullable Object[]> of(@Nullable Object[] row, Execution execution);
  }

  /** The rows of an IN sub-query, and the {@link ValueSet} or {@link RowSet} of them. */
  private record Listed(List<@Nullable Object[]> rows, Object set) {}

  static Evaluator compile(Expr expr, PlanCompiler compiler) {
    Operation.SubQuery query = (Operation.SubQuery) expr.operation();
    Evaluator result = result(expr, compiler);
    if (query.reduction() != Operation.Reduction.IN) {
      return result;
    }
    Evaluator[] probe =
        compiler.evaluators(expr.getOperands().subList(0, query.orderings().size()));
    return (row, frame) -> {
      Object set = ((Listed) requireNonNull(result.evaluate(row, frame))).set;
      return set instanceof ValueSet values
          ? values.contains(probe[0].evaluate(row, frame))
          : ((RowSet) set).contains(Evaluator.evaluateAll(probe, row, frame));
    };
  }

  /** It shares its result with the condition, so that the query runs once for both. */
  static Members members(Expr in, PlanCompiler compiler) {
    Evaluator result = result(in, compiler);
    return (row, execution) -> ((Listed) requireNonNull(result.evaluate(row, execution))).rows;
  }

  private static Evaluator result(Expr expr, PlanCompiler compiler) {
    Operation.SubQuery query = (Operation.SubQuery) expr.operation();
    boolean stopsEarly =
        query.reduction() == Operation.Reduction.EXISTS
            || query.reduction() == Operation.Reduction.FIRST;
    Operator known = compiler.subQueries.get(query.plan());
    Operator plan = known != null ? known : compiler.compileAnew(query.plan(), stopsEarly);
    compiler.subQueries.put(query.plan(), plan);
    Evaluator[] outer =
        compiler.evaluators(
            expr.getOperands().subList(query.orderings().size(), expr.getOperands().size()));
    int[] cells = compiler.cells.of(query.slots());
    Memo<@Nullable Object> memo =
        new Memo<>(query.plan(), query.plan(), query.repeatable(), compiler.cells);
    Function<Execution, @Nullable Object> run = execution -> reduce(query, plan.open(execution));
    return (row, frame) -> {
      @Nullable Object[] values = Evaluator.evaluateAll(outer, row, frame);
      for (int i = 0; i < cells.length; i++) {
        frame.set(cells[i], values[i]);
      }
      return memo.get((Execution) frame, run);
    };
  }

  private static @Nullable Object reduce(Operation.SubQuery query, Rows rows) {
    return switch (query.reduction()) {
      case EXISTS -> rows.next() != null;
      case ARRAY -> ArrayValue.of(Lists.transform(rows.toList(), row -> row[0]));
      case IN -> listed(query.orderings(), rows.toList());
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

  private static Listed listed(List<Ordering> orderings, List<@Nullable Object[]> rows) {
    if (orderings.size() != 1) {
      return new Listed(rows, new RowSet(orderings, rows));
    }
    ValueSet set = new ValueSet(orderings.get(0));
    rows.forEach(row -> set.add(row[0]));
    return new Listed(rows, set);
  }
}
