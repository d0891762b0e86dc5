package org.patois.rules;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Append;
import org.patois.plan.Plans;

/** Copies a filter into each arm of UNION ALL. Each row still meets it once. */
final class FilterUnionRule extends DialectRule<Filter> {
  FilterUnionRule() {
    super(Filter.class, "FilterUnion");
  }

  @Override
  @Nullable RelNode rewrite(Filter filter) {
    return inputOf(filter) instanceof Append union
        ? Plans.mapInputs(union, arm -> Plans.filter(arm, List.of(filter.getCondition())))
        : null;
  }
}
