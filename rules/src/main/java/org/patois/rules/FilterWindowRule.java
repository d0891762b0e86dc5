package org.patois.rules;

import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Windowing;

/** Tests conditions on the keys of PARTITION BY before the window: they drop whole partitions. */
final class FilterWindowRule extends DialectRule<Filter> {
  FilterWindowRule() {
    super(Filter.class, "FilterWindow");
  }

  @Override
  @Nullable RelNode rewrite(Filter filter) {
    return inputOf(filter) instanceof Windowing window
        ? Conditions.split(
                filter, condition -> Conditions.dependsOnlyOn(condition, window.partition))
            .around(window, UnaryOperator.identity())
        : null;
  }
}
