package org.patois.rules;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;

/** Turns a long IN list of constants into a look-up in a set. */
final class InSetRule extends DialectRule<RelNode> {
  /** Below this, comparing one by one is faster than hashing. */
  private static final int LONG_LIST = 8;

  InSetRule() {
    super(RelNode.class, "InSet");
  }

  @Override
  @Nullable RelNode rewrite(RelNode node) {
    RelNode rewritten = Plans.mapExpressions(node, InSetRule::apply);
    return rewritten == node ? null : rewritten;
  }

  static RexNode apply(RexNode expression) {
    return Exprs.replace(expression, InSetRule::hashed);
  }

  private static @Nullable RexNode hashed(RexNode node) {
    boolean applies =
        node instanceof Expr expr
            && expr.operation() instanceof Operation.InList list
            && !list.hashed()
            && expr.getOperands().size() > LONG_LIST
            && expr.getOperands().stream().skip(1).allMatch(Exprs::isConstant);
    return applies
        ? Expr.of(
            new Operation.InList(((Operation.InList) ((Expr) node).operation()).ordering(), true),
            Exprs.typeOf(node),
            ((Expr) node).getOperands())
        : null;
  }
}
