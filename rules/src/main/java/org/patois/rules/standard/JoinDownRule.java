package org.patois.rules.standard;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.rules.PlanRule;

/** Moves the harmless parts of a join's condition that read one side into that side. */
final class JoinDownRule extends PlanRule {
  JoinDownRule() {
    super(
        "PatoisJoinConditionDown",
        join -> join.operand(LogicalJoin.class).predicate(StandardRules::applies).anyInputs());
  }

  @Override
  protected @Nullable RelNode rewrite(RelOptRuleCall call) {
    Join join = call.rel(0);
    JoinRelType type = join.getJoinType();
    List<RexNode> kept = RelOptUtil.conjunctions(join.getCondition());
    int count = kept.size();
    RelNode rewritten =
        intoSides(
            join,
            kept,
            type == JoinRelType.INNER || type == JoinRelType.SEMI || type == JoinRelType.RIGHT,
            !type.generatesNullsOnLeft(),
            () -> kept);
    return kept.size() == count ? null : rewritten;
  }

  /** A join with those conditions from above it that it can take, which leave the list. */
  static RelNode withFilter(Join join, List<RexNode> conditions) {
    JoinRelType type = join.getJoinType();
    return intoSides(
        join,
        conditions,
        !type.generatesNullsOnLeft(),
        type.projectsRight() && !type.generatesNullsOnRight(),
        () -> {
          List<RexNode> own = RelOptUtil.conjunctions(join.getCondition());
          if (type == JoinRelType.INNER && RexUtil.isDeterministic(join.getCondition())) {
            own.addAll(FilterDownRule.take(conditions, Risks::isHarmless));
          }
          return own;
        });
  }

  /** Takes what gives the join's new conditions, once the sides have had theirs. */
  private static RelNode intoSides(
      Join join,
      List<RexNode> conditions,
      boolean left,
      boolean right,
      Supplier<List<RexNode>> rest) {
    RexBuilder builder = join.getCluster().getRexBuilder();
    List<RexNode> columns = new ArrayList<>(builder.identityProjects(join.getLeft().getRowType()));
    int width = columns.size();
    columns.addAll(builder.identityProjects(join.getRight().getRowType()));
    boolean movable =
        RexUtil.isDeterministic(join.getCondition()) && join.getVariablesSet().isEmpty();
    List<RelNode> sides = new ArrayList<>();
    for (RelNode side : join.getInputs()) {
      Predicate<RexNode> eligible =
          sides.isEmpty()
              ? FilterDownRule.within(0, width).and(any -> left)
              : FilterDownRule.within(width, columns.size()).and(any -> right);
      List<RexNode> moved = FilterDownRule.take(conditions, eligible.and(any -> movable));
      sides.add(
          Risks.filter(
              side,
              Exprs.map(
                  moved, condition -> FilterDownRule.substitute(condition, columns, builder))));
    }
    return join.copy(
        join.getTraitSet(),
        RexUtil.composeConjunction(builder, rest.get()),
        sides.get(0),
        sides.get(1),
        join.getJoinType(),
        join.isSemiJoinDone());
  }
}
