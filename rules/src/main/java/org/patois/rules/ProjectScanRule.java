package org.patois.rules;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.plan.TableRead;

/** Moves a projection into the scan. */
final class ProjectScanRule extends DialectRule<Project> {
  ProjectScanRule() {
    super(Project.class, "ProjectScan");
  }

  @Override
  @Nullable RelNode rewrite(Project project) {
    if (!(inputOf(project) instanceof TableRead scan)
        || !Inlining.isFree(project.getProjects(), scan.projections)) {
      return null;
    }
    return scan.with(
        scan.filters,
        Exprs.map(project.getProjects(), value -> Exprs.substitute(value, scan.projections)));
  }
}
