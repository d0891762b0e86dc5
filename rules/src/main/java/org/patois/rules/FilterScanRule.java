package org.patois.rules;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.plan.TableRead;

/** Moves a filter into the scan, after the filters that are there. */
final class FilterScanRule extends DialectRule<Filter> {
  FilterScanRule() {
    super(Filter.class, "FilterScan");
  }

  @Override
  @Nullable RelNode rewrite(Filter filter) {
    if (!(inputOf(filter) instanceof TableRead scan)
        || !Inlining.isCheap(filter.getCondition(), scan.projections)) {
      return null;
    }
    List<RexNode> filters = new ArrayList<>(scan.filters);
    filters.addAll(Exprs.conjuncts(Exprs.substitute(filter.getCondition(), scan.projections)));
    return scan.with(filters, scan.projections);
  }
}
