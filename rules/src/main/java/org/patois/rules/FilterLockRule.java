package org.patois.rules;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.jspecify.annotations.Nullable;
import org.patois.plan.LockRows;
import org.patois.plan.Plans;

/** Moves a filter below a sub-query's locking clause, which then locks only the rows that pass. */
final class FilterLockRule extends DialectRule<Filter> {
  FilterLockRule() {
    super(Filter.class, "FilterLock");
  }

  @Override
  @Nullable RelNode rewrite(Filter filter) {
    if (!(inputOf(filter) instanceof LockRows lock)) {
      return null;
    }
    Conditions split = Conditions.split(filter, condition -> true);
    return split.moved.isEmpty()
        ? null
        : Plans.filter(
            Plans.mapInputs(lock, input -> Plans.filter(input, split.moved)), split.kept);
  }
}
