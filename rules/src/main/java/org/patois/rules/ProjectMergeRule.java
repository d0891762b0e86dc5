package org.patois.rules;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;

/** Merges two projections. */
final class ProjectMergeRule extends DialectRule<Project> {
  ProjectMergeRule() {
    super(Project.class, "ProjectMerge");
  }

  @Override
  @Nullable RelNode rewrite(Project project) {
    if (!(inputOf(project) instanceof Project lower)
        || !Inlining.isFree(project.getProjects(), lower.getProjects())) {
      return null;
    }
    return Plans.project(
        lower.getInput(),
        Exprs.map(project.getProjects(), value -> Exprs.substitute(value, lower.getProjects())));
  }
}
