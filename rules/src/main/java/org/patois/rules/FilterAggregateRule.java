package org.patois.rules;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Plans;

/** Tests conditions on the keys of GROUP BY before grouping. */
final class FilterAggregateRule extends DialectRule<Filter> {
  FilterAggregateRule() {
    super(Filter.class, "FilterAggregate");
  }

  @Override
  @Nullable RelNode rewrite(Filter filter) {
    // Without keys there is a result row even for no input; with several sets a key may be NULL.
    if (!(inputOf(filter) instanceof Grouping grouping)
        || grouping.keys.isEmpty()
        || grouping.sets.size() > 1) {
      return null;
    }
    List<RexNode> values = Key.values(grouping.keys);
    List<Key> outputs =
        IntStream.range(0, values.size())
            .mapToObj(i -> grouping.keys.get(i).with(Plans.column(grouping, i)))
            .toList();
    return Conditions.split(
            filter,
            condition ->
                Conditions.dependsOnlyOn(condition, outputs) && Inlining.isCheap(condition, values))
        .around(grouping, condition -> Exprs.substitute(condition, values));
  }
}
