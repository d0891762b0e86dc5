package org.patois.rules;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;

/**
 * Takes what all the branches of an OR share out of it: {@code (a AND b) OR (a AND c)} becomes
 * {@code a AND (b OR c)}. A shared equality can then be a join's key.
 */
final class CommonFactorRule extends DialectRule<RelNode> {
  CommonFactorRule() {
    super(RelNode.class, "CommonFactor");
  }

  @Override
  @Nullable RelNode rewrite(RelNode node) {
    RelNode rewritten =
        node instanceof Filter || node instanceof Join
            ? Plans.mapExpressions(node, CommonFactorRule::factor)
            : node;
    return rewritten == node ? null : rewritten;
  }

  private static RexNode factor(RexNode condition) {
    List<RexNode> conjuncts = new ArrayList<>();
    boolean changed = false;
    for (RexNode conjunct : Exprs.conjuncts(condition)) {
      List<RexNode> factors =
          Expr.operationOf(conjunct) == Operation.Control.OR ? factors(conjunct) : List.of();
      changed |= !factors.isEmpty();
      conjuncts.addAll(factors.isEmpty() ? List.of(conjunct) : factors);
    }
    return changed ? Exprs.and(conjuncts) : condition;
  }

  private static List<RexNode> factors(RexNode or) {
    List<List<RexNode>> branches = new ArrayList<>();
    addBranches(or, branches);
    List<RexNode> common = new ArrayList<>();
    for (RexNode candidate : branches.get(0)) {
      if (Exprs.isHarmless(candidate)
          && branches.stream().allMatch(branch -> Iterables.any(branch, sameAs(candidate)::test))) {
        common.add(candidate);
      }
    }
    if (common.isEmpty() || Expr.has(or, Expr.Trait.VOLATILE)) {
      return List.of();
    }
    branches.forEach(branch -> common.forEach(factor -> branch.removeIf(sameAs(factor))));
    if (branches.stream().noneMatch(List::isEmpty)) {
      common.add(Exprs.or(branches.stream().map(Exprs::and).toList()));
    }
    return common;
  }

  private static void addBranches(RexNode condition, List<List<RexNode>> branches) {
    if (Expr.operationOf(condition) == Operation.Control.OR) {
      ((Expr) condition).getOperands().forEach(operand -> addBranches(operand, branches));
    } else {
      branches.add(Exprs.conjuncts(condition));
    }
  }

  private static Predicate<RexNode> sameAs(RexNode condition) {
    return other ->
        other.equals(condition)
            || (EqualValues.isEquality(condition)
                && ((Expr) condition).operation().equals(Expr.operationOf(other))
                && ((Expr) condition)
                    .getOperands()
                    .equals(Lists.reverse(((Expr) other).getOperands())));
  }
}
