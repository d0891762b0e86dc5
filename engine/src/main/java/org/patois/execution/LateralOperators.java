package org.patois.execution;

import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.KeyedRead;
import org.patois.plan.LateralJoin;
import org.patois.plan.Operation;
import org.patois.plan.PlanNode;
import org.patois.plan.Plans;
import org.patois.session.Session;
import org.patois.type.RowValue;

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
    List<RexNode> calls = expansion.calls;
    Evaluator[] evaluators = compiler.evaluators(calls);
    return execution ->
        input
            .open(execution)
            .flatMap(
                row -> {
                  List<Iterator<?>> sets = new ArrayList<>();
                  for (RexNode call : calls) {
                    sets.add(elements(call, evaluators[sets.size()].evaluate(row, execution)));
                  }
                  return sideBySide(row, sets, execution.session());
                });
  }

  private static Iterator<?> elements(RexNode call, @Nullable Object result) {
    if (!(Expr.operationOf(call) instanceof Operation.Invoke invoke
        && invoke.routine().signature().returnsSet())) {
      return Collections.singleton(result).iterator();
    } else if (result == null) {
      return Collections.emptyIterator();
    }
    Iterator<?> values = (Iterator<?>) result;
    return invoke.routine().signature().returnsTable()
        ? Iterators.transform(values, fields -> new RowValue(Exprs.typeOf(call), (Object[]) fields))
        : values;
  }

  private static Rows sideBySide(
      @Nullable Object[] source, List<Iterator<?>> sets, Session session) {
    return new Rows() {
      private long count;

      @Override
      public @Nullable Object @Nullable [] next() {
        session.checkCancelled();
        @Nullable Object[] row = Arrays.copyOf(source, source.length + sets.size() + 1);
        boolean any = false;
        for (int i = 0; i < sets.size(); i++) {
          if (sets.get(i).hasNext()) {
            row[source.length + i] = sets.get(i).next();
            any = true;
          }
        }
        row[row.length - 1] = ++count;
        return any ? row : null;
      }
    };
  }
}
