package org.patois.rules;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;

/** Moves a filter into an inner join's condition, or below the side that an outer join keeps. */
final class FilterJoinRule extends DialectRule<Filter> {
  FilterJoinRule() {
    super(Filter.class, "FilterJoin");
  }

  @Override
  @Nullable RelNode rewrite(Filter filter) {
    if (!(inputOf(filter) instanceof Join join) || join.getJoinType() == JoinRelType.FULL) {
      return null;
    } else if (join.getJoinType() == JoinRelType.INNER) {
      List<RexNode> all = Exprs.conjuncts(join.getCondition());
      all.add(filter.getCondition());
      return Plans.join(join.getLeft(), join.getRight(), Exprs.and(all), JoinRelType.INNER);
    }
    int width = Plans.width(join.getLeft());
    if (join.getJoinType() == JoinRelType.LEFT) {
      return Conditions.split(filter, Conditions.within(0, width))
          .around(join, UnaryOperator.identity());
    }
    Conditions split = Conditions.split(filter, Conditions.within(width, Integer.MAX_VALUE));
    RelNode right =
        Plans.filter(
            join.getRight(), Exprs.map(split.moved, condition -> Exprs.shift(condition, -width)));
    return split.moved.isEmpty()
        ? null
        : Plans.filter(
            Plans.join(join.getLeft(), right, join.getCondition(), JoinRelType.RIGHT), split.kept);
  }
}
