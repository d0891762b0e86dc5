package org.patois.rules;

import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.LateralJoin;
import org.patois.plan.Plans;
import org.patois.plan.Sorting;
import org.patois.plan.Spool;

/** Moves a filter below operators that hand on the rows of their first input. */
final class FilterPassThroughRule extends DialectRule<Filter> {
  FilterPassThroughRule() {
    super(Filter.class, "FilterPassThrough");
  }

  @Override
  @Nullable RelNode rewrite(Filter filter) {
    RelNode node = inputOf(filter);
    Predicate<RexNode> eligible;
    if (node instanceof Deduplication distinct) {
      eligible = condition -> Conditions.dependsOnlyOn(condition, distinct.keys);
    } else if (node instanceof LateralJoin
        || node instanceof Expansion
        || node instanceof Spool
        || (node instanceof Sorting sort && sort.top.isEmpty())) {
      eligible = Conditions.within(0, Plans.width(node.getInput(0)));
    } else {
      return null;
    }
    return Conditions.split(filter, eligible).around(node, UnaryOperator.identity());
  }
}
