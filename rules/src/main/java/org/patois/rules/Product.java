package org.patois.rules;

import java.util.BitSet;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;

/** Every combination of the rows of some plans, as a join's condition sees them. */
final class Product {
  private final Estimates estimates;
  private final List<RelNode> parts;

  /** Where the columns of each part start, and after them the width. */
  private final int[] starts;

  Product(Estimates estimates, List<RelNode> parts) {
    this.estimates = estimates;
    this.parts = parts;
    this.starts = new int[parts.size() + 1];
    for (int i = 0; i < parts.size(); i++) {
      starts[i + 1] = starts[i] + Plans.width(parts.get(i));
    }
  }

  /** The one part that an expression reads; else -1. */
  private int partOf(RexNode value) {
    BitSet read = Exprs.columns(value);
    int part = 0;
    while (part + 1 < parts.size() && starts[part + 1] <= read.nextSetBit(0)) {
      part++;
    }
    return !read.isEmpty() && read.length() <= starts[part + 1] ? part : -1;
  }

  Spread spread(RexNode value) {
    int part = partOf(value);
    return part < 0
        ? Selectivity.spread(value, this::spread, Double.MAX_VALUE)
        : estimates.spread(parts.get(part), Exprs.shift(value, -starts[part]));
  }

  double share(RexNode condition) {
    int part = partOf(condition);
    return part < 0
        ? new Selectivity(estimates, this::spread, this::share).of(condition)
        : estimates.share(parts.get(part), Exprs.shift(condition, -starts[part]));
  }
}
