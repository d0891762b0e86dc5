package org.patois.standard.stored;

import java.util.List;
import java.util.Objects;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Result;
import org.patois.standard.node.OwnNode;

/**
 * The filters, projections and aggregate that run in one loop with a scan. The scan stays its
 * input, so that a host still finds the table and the origins of columns.
 */
final class FusedScan extends OwnNode implements EnumerableRel {
  /** Calcite's operators cost 1 for each row, and its planner looks at nothing else. */
  private static final double COST_OF_ROW = 0.01;

  final ScanQuery query;
  private final double rowCount;

  /** Takes the scan, and the node whose rows the query gives. */
  FusedScan(RelNode scan, ScanQuery query, RelNode replaced) {
    this(
        scan.getCluster().traitSetOf(Convention.NONE),
        scan,
        query,
        replaced.getRowType(),
        replaced.getCluster().getMetadataQuery().getRowCount(replaced));
  }

  private FusedScan(
      RelTraitSet traits, RelNode scan, ScanQuery query, RelDataType row, double rowCount) {
    super(scan.getCluster(), traits, List.of(scan), row, query.origins());
    this.query = query;
    this.rowCount = rowCount;
  }

  static RelOptCost cost(RelOptPlanner planner, double rows) {
    return planner.getCostFactory().makeCost((rows + 1) * COST_OF_ROW, rows, 0);
  }

  @Override
  protected OwnNode over(RelTraitSet traits, List<RelNode> inputs) {
    return new FusedScan(traits, sole(inputs), query, getRowType(), rowCount);
  }

  @Override
  public String getRelTypeName() {
    return "PatoisFusedScan";
  }

  @Override
  protected RelWriter describe(RelWriter writer) {
    return query.describe(writer);
  }

  /** Two queries that print alike may differ in an overload or an ordering. */
  @Override
  public boolean deepEquals(@Nullable Object other) {
    return other instanceof FusedScan that
        && query.equals(that.query)
        && traitSet.equals(that.traitSet)
        && getRowType().equalsSansFieldNames(that.getRowType())
        && getInput(0).deepEquals(that.getInput(0));
  }

  @Override
  public int deepHashCode() {
    return Objects.hash(query, traitSet, getInput(0).deepHashCode());
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    return rowCount;
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return cost(planner, rowCount);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer preference) {
    return ScanRunner.implement(implementor, this, query);
  }
}
