package org.patois.rules;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Append;
import org.patois.plan.Plans;

/** Copies a projection into each arm of UNION ALL, where it may reach the scans. */
final class ProjectUnionRule extends DialectRule<Project> {
  ProjectUnionRule() {
    super(Project.class, "ProjectUnion");
  }

  @Override
  @Nullable RelNode rewrite(Project project) {
    return inputOf(project) instanceof Append union
        ? new Append(
            union.getInputs().stream()
                .map(arm -> Plans.project(arm, project.getProjects()))
                .toList())
        : null;
  }
}
