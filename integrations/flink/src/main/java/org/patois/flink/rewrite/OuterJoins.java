package org.patois.flink.rewrite;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.patois.plan.Append;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.LateralJoin;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.standard.unnest.Intrinsics;

/**
 * Restates an outer join whose condition has a sub-query that reads the right side, which unnesting
 * cannot take, as a lateral join, which it can.
 */
final class OuterJoins {
  private final Intrinsics intrinsics;

  OuterJoins(Intrinsics intrinsics) {
    this.intrinsics = intrinsics;
  }

  RelNode restated(Join join) {
    RelNode left = join.getLeft();
    RelNode right = join.getRight();
    int width = Plans.width(left);
    int rightWidth = Plans.width(right);
    RexNode condition = join.getCondition();
    JoinRelType type = join.getJoinType();
    if (type == JoinRelType.INNER
        || !Exprs.contains(
            condition,
            part ->
                Expr.operationOf(part) instanceof Operation.SubQuery
                    && Exprs.columns(part).length() > width)) {
      return join;
    } else if (type == JoinRelType.LEFT) {
      return lateral(left, right, condition);
    }
    RelNode mirrored =
        lateral(
            right,
            Rewrites.tagged(left, intrinsics.truth()),
            Exprs.renumber(
                condition, column -> column < width ? column + rightWidth : column - width));
    List<RexNode> all = Plans.columns(mirrored);
    List<RexNode> columns = new ArrayList<>(all.subList(rightWidth, rightWidth + width));
    columns.addAll(all.subList(0, rightWidth));
    if (type == JoinRelType.RIGHT) {
      return Plans.project(mirrored, columns);
    }
    Rewrites.checkCopied(join, "such a FULL JOIN");
    RelNode unmatched = Plans.filter(mirrored, List.of(intrinsics.isNull(Util.last(all))));
    return new Append(List.of(lateral(left, right, condition), Plans.project(unmatched, columns)));
  }

  /**
   * Each row of one plan, with those of another for which a condition holds, or else with NULLs.
   */
  private RelNode lateral(RelNode kept, RelNode other, RexNode condition) {
    int width = Plans.width(kept);
    Correlation outer = new Correlation();
    RexNode overOther =
        Exprs.replace(
            condition,
            part ->
                part instanceof RexInputRef column
                    ? column.getIndex() >= width
                        ? Exprs.shift(column, -width)
                        : outer.variable(column)
                    : null);
    return new LateralJoin(
        kept,
        Plans.filter(other, Exprs.conjuncts(overOther)),
        outer.slots,
        outer.values,
        intrinsics.truth(),
        true);
  }
}
