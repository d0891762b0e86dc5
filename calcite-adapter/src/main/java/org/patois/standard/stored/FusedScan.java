package org.patois.standard.stored;

import java.util.List;
import java.util.Objects;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.jspecify.annotations.Nullable;
import org.patois.standard.node.OwnNode;

/**
 * The filters, projections and aggregate that run in one loop with a scan. The scan stays its
 * input, so that a host still finds the table and the origins of columns.
 */
final class FusedScan extends OwnNode {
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
    return StoredConverter.cost(planner, this, 0);
  }
}
