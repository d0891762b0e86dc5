package org.patois.rules;

import com.google.common.base.CharMatcher;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.typing.Dialect;

/** Turns a case-sensitive LIKE with a simple constant pattern into a test that cannot fail. */
final class LikeRule extends DialectRule<RelNode> {
  private final Dialect dialect;

  LikeRule(Dialect dialect) {
    super(RelNode.class, "Like");
    this.dialect = dialect;
  }

  @Override
  @Nullable RelNode rewrite(RelNode node) {
    RelNode rewritten = Plans.mapExpressions(node, expression -> apply(expression, dialect));
    return rewritten == node ? null : rewritten;
  }

  static RexNode apply(RexNode expression, Dialect dialect) {
    return Exprs.replace(expression, part -> specialized(part, dialect));
  }

  private static @Nullable RexNode specialized(RexNode node, Dialect dialect) {
    if (!(node instanceof Expr like
        && like.operation() instanceof Operation.Invoke call
        && dialect.isPlainLike(call.routine())
        && Exprs.valueOf(like.operand(1)) instanceof String pattern)) {
      return null;
    }
    String text = CharMatcher.is('%').trimFrom(pattern);
    if (text.length() == pattern.length() || CharMatcher.anyOf("%_\\").matchesAnyOf(text)) {
      return null;
    }
    String name =
        !pattern.startsWith("%")
            ? "$starts_with"
            : pattern.endsWith("%") ? "$contains" : "$ends_with";
    RexNode test =
        Expr.of(
            new Operation.Invoke(dialect.routines(name).get(0), call.site(), false),
            like.dataType(),
            like.operand(0),
            Exprs.constant(text, Exprs.typeOf(like.operand(1))));
    return call.routine().name().startsWith("!") ? Exprs.not(test) : test;
  }
}
