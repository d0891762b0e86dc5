package org.patois.standard.stored;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.prepare.RelOptTableImpl;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.schema.Table;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.type.DataType;

/** All the rows of a {@link StoredTable}. It brings the rules that move work into the scan. */
public final class StoredScan extends TableScan {
  private final ScannedTable source;

  private StoredScan(RelOptCluster cluster, RelTraitSet traits, RelOptTable table) {
    super(cluster, traits, List.of(), table);
    this.source = table.unwrapOrThrow(ScannedTable.class);
  }

  /** Calcite's reader of JSON calls this. */
  public StoredScan(RelInput input) {
    this(
        input.getCluster(),
        input.getTraitSet(),
        scanned(input.getCluster(), input.getTable("table"), input.getBoolean("ownValues", false)));
  }

  static StoredScan of(RelOptCluster cluster, RelOptTable table, boolean ownValues) {
    return new StoredScan(
        cluster, cluster.traitSetOf(Convention.NONE), scanned(cluster, table, ownValues));
  }

  private static RelOptTable scanned(RelOptCluster cluster, RelOptTable table, boolean ownValues) {
    Table source = new ScannedTable(table.unwrapOrThrow(StoredTable.class), ownValues);
    return RelOptTableImpl.create(
        table.getRelOptSchema(),
        source.getRowType(cluster.getTypeFactory()),
        source,
        ImmutableList.copyOf(table.getQualifiedName()));
  }

  /** This scan with its values as they are stored; null unless these have the given types. */
  public @Nullable StoredScan inOwnValues(List<DataType> types) {
    return types.equals(Lists.transform(source.stored.columns(), Column::type))
        ? of(getCluster(), table, true)
        : null;
  }

  ScanQuery query() {
    return ScanQuery.whole(source, getRowType());
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new StoredScan(getCluster(), traits, table);
  }

  @Override
  public String getRelTypeName() {
    return "PatoisTableScan";
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).itemIf("ownValues", true, source.ownValues);
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return StoredConverter.cost(planner, this, 0);
  }

  @Override
  public void register(RelOptPlanner planner) {
    StoredRules.FUSING.forEach(planner::addRule);
    StoredRules.CONVERTING.forEach(planner::addRule);
  }
}
