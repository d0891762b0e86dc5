package org.patois.rules;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;

/** Moves the parts of a join's condition that read one side into that side, if it may lose rows. */
final class JoinConditionRule extends DialectRule<Join> {
  JoinConditionRule() {
    super(Join.class, "JoinCondition");
  }

  @Override
  @Nullable RelNode rewrite(Join join) {
    JoinRelType type = join.getJoinType();
    int width = Plans.width(join.getLeft());
    Conditions left =
        Conditions.split(
            Exprs.conjuncts(join.getCondition()),
            Conditions.within(0, width).and(any -> !type.generatesNullsOnRight()));
    Conditions right =
        Conditions.split(
            left.kept,
            Conditions.within(width, Integer.MAX_VALUE).and(any -> !type.generatesNullsOnLeft()));
    if (left.moved.isEmpty() && right.moved.isEmpty()) {
      return null;
    }
    return Plans.join(
        Plans.filter(join.getLeft(), left.moved),
        Plans.filter(
            join.getRight(), Exprs.map(right.moved, condition -> Exprs.shift(condition, -width))),
        right.kept.isEmpty()
            ? Exprs.constant(true, Exprs.typeOf(join.getCondition()))
            : Exprs.and(right.kept),
        type);
  }
}
