package org.patois.rules;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Plans;

/** Merges a projection into the aggregate above it, so that one loop can run both. */
final class ProjectAggregateRule extends DialectRule<Grouping> {
  ProjectAggregateRule() {
    super(Grouping.class, "ProjectAggregate");
  }

  @Override
  @Nullable RelNode rewrite(Grouping grouping) {
    if (!(inputOf(grouping) instanceof Project project)
        || !Inlining.isFree(Plans.expressions(grouping), project.getProjects())) {
      return null;
    }
    return grouping.rebuild(
        project.getInputs(), value -> Exprs.substitute(value, project.getProjects()));
  }
}
