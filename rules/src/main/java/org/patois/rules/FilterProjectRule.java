package org.patois.rules;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;

/** Moves a filter below a projection. It sees the same rows there, so it may be one that fails. */
final class FilterProjectRule extends DialectRule<Filter> {
  FilterProjectRule() {
    super(Filter.class, "FilterProject");
  }

  @Override
  @Nullable RelNode rewrite(Filter filter) {
    if (!(inputOf(filter) instanceof Project project)
        || !Inlining.isCheap(filter.getCondition(), project.getProjects())) {
      return null;
    }
    return Plans.project(
        Plans.filter(
            project.getInput(),
            List.of(Exprs.substitute(filter.getCondition(), project.getProjects()))),
        project.getProjects());
  }
}
