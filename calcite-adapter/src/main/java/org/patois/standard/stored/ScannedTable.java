package org.patois.standard.stored;

import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.jspecify.annotations.Nullable;
import org.patois.standard.call.Carriers;

/**
 * The table of a {@link StoredScan}. It offers to take no filter, or Calcite's rules would put its
 * interpreter in the place of our loop.
 */
final class ScannedTable extends AbstractTable implements ScannableTable, TranslatableTable {
  final StoredTable stored;

  /** Whether the values stay the dialect's, in the types that carry these. */
  final boolean ownValues;

  ScannedTable(StoredTable stored, boolean ownValues) {
    this.stored = stored;
    this.ownValues = ownValues;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    return ownValues
        ? stored.rowType(
            types,
            column ->
                types.createTypeWithNullability(
                    types.createSqlType(Carriers.of(column.type())), true))
        : stored.getRowType(types);
  }

  @Override
  public Statistic getStatistic() {
    return stored.getStatistic();
  }

  @Override
  public Enumerable<@Nullable Object[]> scan(DataContext context) {
    return ownValues
        ? stored.rows(null, (value, index) -> value)
        : stored.scan(context, List.of(), null);
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
    return StoredScan.of(context.getCluster(), table, ownValues);
  }

  @Override
  public <C> @Nullable C unwrap(Class<C> type) {
    return type == StoredTable.class ? type.cast(stored) : super.unwrap(type);
  }
}
