package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.patois.type.DataType;

/** Rows that the statement spells out. Unlike Calcite's Values, they may hold any expression. */
public final class RowList extends PlanNode {
  private static final int ROWS_EXPLAINED = 5;

  public final List<List<RexNode>> rows;

  public RowList(RelOptCluster cluster, List<DataType> columns, List<List<RexNode>> rows) {
    super(cluster, List.of(), columns);
    this.rows = List.copyOf(rows);
  }

  /** One row of no columns: what a SELECT without FROM reads. */
  public static RowList unit(RelOptCluster cluster) {
    return new RowList(cluster, List.of(), List.of(List.of()));
  }

  public boolean isUnit() {
    return rows.size() == 1 && rows.get(0).isEmpty();
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new RowList(
        getCluster(), Plans.types(this), rows.stream().map(row -> Exprs.map(row, change)).toList());
  }

  @Override
  protected void describe(RelWriter writer) {
    writer.item("rows", rows.size() <= ROWS_EXPLAINED ? rows : rows.size());
  }
}
