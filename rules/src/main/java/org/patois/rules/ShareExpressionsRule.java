package org.patois.rules;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;

/**
 * Computes an expression that a projection repeats just once, in a projection below it. It must be
 * one that is evaluated for every row anyway, so that nothing lazy becomes eager.
 */
final class ShareExpressionsRule extends DialectRule<Project> {
  ShareExpressionsRule() {
    super(Project.class, "ShareExpressions");
  }

  @Override
  @Nullable RelNode rewrite(Project project) {
    Multiset<RexNode> uses = HashMultiset.create();
    Set<RexNode> eager = new LinkedHashSet<>();
    for (RexNode value : project.getProjects()) {
      Exprs.visit(value, uses::add);
      collectEager(value, eager);
    }
    RexNode shared = eager.stream().filter(value -> uses.count(value) > 1).findFirst().orElse(null);
    if (shared == null) {
      return null;
    }
    List<RexNode> lower = Plans.columns(project.getInput());
    RexNode column = new RexInputRef(lower.size(), shared.getType());
    lower.add(shared);
    return Plans.project(
        Plans.project(project.getInput(), lower),
        Exprs.map(
            project.getProjects(),
            value -> Exprs.replace(value, part -> part.equals(shared) ? column : null)));
  }

  private static void collectEager(RexNode node, Set<RexNode> found) {
    if (node instanceof Expr expr && !Exprs.isTrivial(node)) {
      if (!Expr.has(node, Expr.Trait.VOLATILE)) {
        found.add(node);
      }
      // Calls and comparisons evaluate all their operands; every other operation at least its
      // first.
      boolean all =
          expr.operation() instanceof Operation.Invoke
              || expr.operation() instanceof Operation.Compare;
      int certain =
          all ? expr.getOperands().size() : expr.operation() == Operation.Control.TRY ? 0 : 1;
      expr.getOperands().stream().limit(certain).forEach(operand -> collectEager(operand, found));
    }
  }
}
