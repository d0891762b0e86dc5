package org.patois.standard;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.JoinKeys;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.standard.call.Identity;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/**
 * Calcite's nested loop keeps the unmatched rows of its right input in a set, by identity. A row of
 * one column is that column's value, so it loses duplicates. Its hash join does not.
 */
public final class RightJoins {
  private RightJoins() {}

  /**
   * An equivalent of a right or full join that needs no such loop. Null if the join needs none.
   *
   * @param usable those of its conditions in which Calcite can find a key
   */
  public static @Nullable RelNode withoutLoop(Join join, List<RexNode> usable, Dialect dialect) {
    RelNode left = join.getLeft();
    RelNode right = join.getRight();
    if (!join.getJoinType().generatesNullsOnLeft()
        || (!usable.isEmpty()
            && !JoinKeys.of((Join) Plans.join(left, right, Exprs.and(usable), JoinRelType.INNER))
                .left()
                .isEmpty())) {
      return null;
    }
    int leftWidth = Plans.width(left);
    int rightWidth = Plans.width(right);
    if (join.getJoinType() == JoinRelType.RIGHT) {
      IntUnaryOperator place =
          column -> column < leftWidth ? column + rightWidth : column - leftWidth;
      RelNode swapped =
          Plans.join(right, left, Exprs.renumber(join.getCondition(), place), JoinRelType.LEFT);
      return inOrder(join, swapped, place);
    }
    // All rows get the same key, under an ordering that no rule looks into.
    DataType bool = dialect.library().type("bool");
    RexNode sameKey =
        Expr.of(
            new Operation.Compare(Comparison.EQUAL, new Identity(bool)),
            bool,
            new RexInputRef(leftWidth, bool),
            new RexInputRef(leftWidth + rightWidth + 1, bool));
    IntUnaryOperator place = column -> column < leftWidth ? column : column + 1;
    RexNode condition = Exprs.and(List.of(sameKey, Exprs.renumber(join.getCondition(), place)));
    return inOrder(
        join,
        Plans.join(keyed(left, bool), keyed(right, bool), condition, JoinRelType.FULL),
        place);
  }

  private static RelNode keyed(RelNode input, DataType bool) {
    List<RexNode> columns = Plans.columns(input);
    columns.add(Exprs.constant(true, bool));
    return Plans.project(input, columns);
  }

  private static RelNode inOrder(Join join, RelNode rows, IntUnaryOperator place) {
    return Plans.project(
        rows, Exprs.map(Plans.columns(join), column -> Exprs.renumber(column, place)));
  }
}
