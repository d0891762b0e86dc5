package org.patois.rules;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Plans;

/** Drops the columns below a projection that nothing reads. */
final class PruneColumnsRule extends DialectRule<Project> {
  PruneColumnsRule() {
    super(Project.class, "PruneColumns");
  }

  @Override
  @Nullable RelNode rewrite(Project project) {
    RelNode pruned = ColumnPruner.prune(project);
    return columnCount(pruned) < columnCount(project) ? pruned : null;
  }

  private static int columnCount(RelNode plan) {
    return Plans.width(plan)
        + plan.stripped().getInputs().stream().mapToInt(PruneColumnsRule::columnCount).sum();
  }
}
