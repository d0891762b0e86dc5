package org.patois.flow;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.Range;
import org.patois.batch.Scratch;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.RangeCall;
import org.patois.session.Session;
import org.patois.type.Ordering;

/**
 * The conditions that compare one column with invariants, tested as one range. A chunk whose least
 * and greatest value lie outside the range is not read at all.
 */
final class Bounds {
  final int column;
  private final List<Bound> bounds = new ArrayList<>();

  /** The conditions that the range settles, for a column that has no range of longs. */
  final List<RexNode> conditions = new ArrayList<>();

  /** One condition's range for a column; null if it has none. */
  private interface Bound {
    @Nullable Range of(Batch batch, Session session);
  }

  private Bounds(int column) {
    this.column = column;
  }

  /** Null if the condition gives no column a range. */
  static @Nullable Bounds of(RexNode condition, Invariants invariants, FlowCompiler compiler) {
    if (Expr.operationOf(condition) instanceof Operation.Compare compare) {
      for (int side = 0; side < 2; side++) {
        int column = KeyFilter.columnOf(((Expr) condition).operand(side));
        RexNode other = ((Expr) condition).operand(1 - side);
        Comparison comparison = side == 0 ? compare.comparison() : compare.comparison().mirrored();
        if (column >= 0 && Invariants.isInvariant(other) && isRange(comparison)) {
          int value = invariants.add(other);
          Bounds bounds = new Bounds(column);
          bounds.conditions.add(condition);
          bounds.bounds.add(
              (batch, session) ->
                  Range.of(
                      batch.column(column),
                      comparison,
                      batch.column(value).get(0),
                      compare.ordering()));
          return bounds;
        }
      }
    } else if (condition instanceof Expr expr && Exprs.isHarmless(condition)) {
      for (RangeCall call : compiler.dialect.rangeCalls(expr)) {
        if (KeyFilter.columnOf(call.subject()) >= 0
            && call.suits().test(Ordering.NATURAL)
            && call.others().stream().allMatch(Invariants::isInvariant)) {
          return around(call, call.others().stream().map(invariants::add).toList());
        }
      }
    }
    return null;
  }

  private static boolean isRange(Comparison comparison) {
    return comparison != Comparison.NOT_EQUAL && comparison != Comparison.SAME;
  }

  /** A call's range may hold values for which it is false, so it settles no condition. */
  private static Bounds around(RangeCall call, List<Integer> arguments) {
    Bounds bounds = new Bounds(KeyFilter.columnOf(call.subject()));
    bounds.bounds.add(
        (batch, session) -> {
          Column column = batch.column(bounds.column);
          List<Object> values = new ArrayList<>();
          arguments.forEach(argument -> values.add(batch.column(argument).get(0)));
          List<RangeCall.Interval> intervals =
              values.contains(null) || !column.layout().isWhole()
                  ? null
                  : call.locator().locate(values, Ordering.NATURAL, session);
          if (intervals == null || intervals.size() != 1) {
            return Range.ALL;
          }
          return end(column, Comparison.AT_LEAST, intervals.get(0).from())
              .intersect(end(column, Comparison.LESS, intervals.get(0).until()));
        });
    return bounds;
  }

  private static Range end(Column column, Comparison comparison, @Nullable Object value) {
    Range range = value == null ? null : Range.of(column, comparison, value, Ordering.NATURAL);
    return range == null ? Range.ALL : range;
  }

  void add(Bounds others) {
    bounds.addAll(others.bounds);
    conditions.addAll(others.conditions);
  }

  /** Takes the test of the {@link #conditions}. */
  RowTest test(RowTest otherwise, Session session) {
    Scratch values = new Scratch();
    return (batch, rows) -> {
      Column tested = batch.column(column);
      boolean ranged = tested.layout().isWhole() || tested.layout().isDecimal();
      Range all = ranged ? Range.ALL : null;
      for (int i = 0; all != null && i < bounds.size(); i++) {
        Range range = bounds.get(i).of(batch, session);
        all = range == null ? null : all.intersect(range);
      }
      return all == null
          ? otherwise.select(batch, rows)
          : all.select(tested, batch.size(), rows.ints(batch.size()), values);
    };
  }
}
