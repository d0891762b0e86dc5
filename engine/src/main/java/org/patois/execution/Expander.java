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
import org.patois.eval.Frame;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.session.Session;
import org.patois.type.RowValue;

/** Runs the calls of an {@link Expansion} for one row. */
public final class Expander {
  private final List<RexNode> calls;
  private final Evaluator[] evaluators;

  public Expander(List<RexNode> calls, PlanCompiler compiler) {
    this.calls = calls;
    this.evaluators = compiler.evaluators(calls);
  }

  /** The row, followed by each round of the calls' values and its number. */
  public Rows expand(@Nullable Object[] row, Frame frame) {
    List<Iterator<?>> sets = new ArrayList<>();
    for (RexNode call : calls) {
      sets.add(elements(call, evaluators[sets.size()].evaluate(row, frame)));
    }
    return sideBySide(row, sets, frame.session());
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
