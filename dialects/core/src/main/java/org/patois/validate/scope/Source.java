package org.patois.validate.scope;

import java.util.List;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.patois.plan.RowList;

/**
 * The rows that FROM, or a part of it, gives.
 *
 * @param columns what unqualified names and {@code *} reach
 */
public record Source(RelNode plan, List<Range> ranges, List<Attribute> columns) {
  public static Source of(RelNode plan, Range range) {
    return new Source(plan, List.of(range), range.attributes());
  }

  public static Source unit(RelOptCluster cluster) {
    return new Source(RowList.unit(cluster), List.of(), List.of());
  }
}
