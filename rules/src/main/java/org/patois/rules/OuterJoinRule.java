package org.patois.rules;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;
import org.patois.typing.Dialect;

/** Stops a join from padding rows with NULLs where the filter above would drop them all. */
final class OuterJoinRule extends DialectRule<Filter> {
  private final Dialect dialect;

  OuterJoinRule(Dialect dialect) {
    super(Filter.class, "OuterJoin");
    this.dialect = dialect;
  }

  @Override
  @Nullable RelNode rewrite(Filter filter) {
    if (!(inputOf(filter) instanceof Join join)
        || Expr.has(filter.getCondition(), Expr.Trait.VOLATILE)
        || Expr.has(join.getCondition(), Expr.Trait.VOLATILE)) {
      return null;
    }
    JoinRelType type = join.getJoinType();
    if (type.generatesNullsOnLeft() && needsValue(filter, join, true)) {
      type = type.cancelNullsOnLeft();
    }
    if (type.generatesNullsOnRight() && needsValue(filter, join, false)) {
      type = type.cancelNullsOnRight();
    }
    return type == join.getJoinType()
        ? null
        : Plans.filter(
            Plans.join(join.getLeft(), join.getRight(), join.getCondition(), type),
            Exprs.conjuncts(filter.getCondition()));
  }

  private boolean needsValue(Filter filter, Join join, boolean left) {
    return FactFinder.ofSide(filter.getCondition(), join, left, dialect).stream()
        .anyMatch(
            fact ->
                fact instanceof Fact.Tested tested
                    && tested.subject() instanceof RexInputRef
                    && tested.excludesNull());
  }
}
