package org.patois.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.Sorting;

/** Tells a sort under a LIMIT how few rows it needs to keep. */
final class TopNRule extends DialectRule<Limit> {
  TopNRule() {
    super(Limit.class, "TopN");
  }

  @Override
  @Nullable RelNode rewrite(Limit limit) {
    if (!(inputOf(limit) instanceof Sorting sort)
        || !sort.top.isEmpty()
        || limit.count == null
        || !limit.ties.isEmpty()) {
      return null;
    }
    List<RexNode> top = new ArrayList<>(List.of(limit.count));
    if (limit.offset != null) {
      top.add(
          Expr.of(
              Operation.Control.COALESCE,
              Exprs.typeOf(limit.offset),
              limit.offset,
              Exprs.constant(0L, Exprs.typeOf(limit.offset))));
    }
    return Expr.anyHas(top, Expr.Trait.VOLATILE)
        ? null
        : limit.rebuild(
            List.of(new Sorting(sort.input(), sort.keys, top)), UnaryOperator.identity());
  }
}
