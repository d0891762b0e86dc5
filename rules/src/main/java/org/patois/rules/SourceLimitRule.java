package org.patois.rules;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.interop.SourceQuery;
import org.patois.plan.Exprs;
import org.patois.plan.Limit;
import org.patois.plan.Plans;
import org.patois.session.Session;

/** Sends a constant LIMIT and OFFSET to the source. */
final class SourceLimitRule extends DialectRule<Limit> {
  private final Session session;

  SourceLimitRule(Session session) {
    super(Limit.class, "SourceLimit");
    this.session = session;
  }

  @Override
  @Nullable RelNode rewrite(Limit limit) {
    SourceView view = SourceView.of(inputOf(limit));
    if (view == null
        || view.query().shape.isLimited()
        || !limit.ties.isEmpty()
        || !Plans.expressions(limit).stream().allMatch(Exprs::isConstant)) {
      return null;
    }
    SourceQuery query = view.query();
    return view.over(
        query.with(
            query.outputs,
            new SourceQuery.Shape(
                query.shape.keyCount(),
                query.shape.order(),
                count(limit.offset, 0),
                count(limit.count, -1))),
        session);
  }

  private static long count(@Nullable RexNode constant, long otherwise) {
    return constant != null && Exprs.valueOf(constant) instanceof Long given ? given : otherwise;
  }
}
