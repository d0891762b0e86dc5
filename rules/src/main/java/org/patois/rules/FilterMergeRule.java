package org.patois.rules;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Plans;

/** Merges two filters. The lower one's conditions come first, so they still guard the others. */
final class FilterMergeRule extends DialectRule<Filter> {
  FilterMergeRule() {
    super(Filter.class, "FilterMerge");
  }

  @Override
  @Nullable RelNode rewrite(Filter filter) {
    return inputOf(filter) instanceof Filter lower
        ? Plans.filter(lower.getInput(), List.of(lower.getCondition(), filter.getCondition()))
        : null;
  }
}
