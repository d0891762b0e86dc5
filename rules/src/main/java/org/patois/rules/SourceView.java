package org.patois.rules;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.interop.SourceQuery;
import org.patois.interop.Terms;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;
import org.patois.session.Session;

/**
 * A source's query, perhaps under a projection that runs here.
 *
 * @param values the projection, over the query's outputs
 */
record SourceView(SourceQuery query, List<RexNode> values) {
  /** Null if a plan is anything else. */
  static @Nullable SourceView of(RelNode plan) {
    if (plan instanceof SourceQuery query) {
      return new SourceView(query, Plans.columns(query));
    }
    return plan instanceof Project project
            && project.getInput().stripped() instanceof SourceQuery query
            && !Expr.anyHas(project.getProjects(), Expr.Trait.VOLATILE)
        ? new SourceView(query, project.getProjects())
        : null;
  }

  /** Translates expressions that {@link #inline} has put over the query's outputs. */
  Terms terms(Session session) {
    return query.table.terms(session, query.outputs::get);
  }

  RexNode inline(RexNode overView) {
    return Exprs.substitute(overView, values);
  }

  /** The projection over another query with the same leading outputs; null if that cannot run. */
  @Nullable RelNode over(SourceQuery other, Session session) {
    return other.canRun(session) ? Plans.project(other, values) : null;
  }
}
