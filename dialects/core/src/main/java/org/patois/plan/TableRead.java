package org.patois.plan;

import com.google.common.base.Joiner;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/**
 * Reads a table, keeps the rows that pass its filters in turn, and computes its projections. All
 * are over the table's columns, after which comes the row's position, for UPDATE and DELETE.
 */
public final class TableRead extends PlanNode {
  public final Relation relation;
  public final List<RexNode> filters;
  public final List<RexNode> projections;

  /** The ways to read fewer rows than all. A copy with other expressions has none. */
  public final List<IndexPath> paths;

  /** The slots of the {@link IndexWalk}s that may pick the rows to read. */
  public final List<Slot> pickers;

  private TableRead(
      RelOptCluster cluster,
      Relation relation,
      List<RexNode> filters,
      List<RexNode> projections,
      List<IndexPath> paths,
      List<Slot> pickers) {
    super(cluster, List.of(), Exprs.types(projections));
    this.relation = relation;
    this.filters = List.copyOf(filters);
    this.projections = List.copyOf(projections);
    this.paths = List.copyOf(paths);
    this.pickers = List.copyOf(pickers);
  }

  public static TableRead whole(RelOptCluster cluster, Relation relation, boolean withPosition) {
    List<RexNode> columns = new ArrayList<>();
    for (DataType type : relation.columnTypes()) {
      columns.add(new RexInputRef(columns.size(), type));
    }
    if (withPosition) {
      columns.add(new RexInputRef(columns.size(), PseudoTypes.ANY));
    }
    return new TableRead(cluster, relation, List.of(), columns, List.of(), List.of());
  }

  public TableRead with(List<RexNode> newFilters, List<RexNode> newProjections) {
    return new TableRead(getCluster(), relation, newFilters, newProjections, List.of(), List.of());
  }

  public TableRead through(List<IndexPath> newPaths, List<Slot> newPickers) {
    return new TableRead(getCluster(), relation, filters, projections, newPaths, newPickers);
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return with(Exprs.map(filters, change), Exprs.map(projections, change));
  }

  @Override
  protected void describe(RelWriter writer) {
    writer
        .item("table", relation.name())
        .itemIf("index", Joiner.on("; ").join(paths), !paths.isEmpty());
    writer.itemIf("filters", filters, !filters.isEmpty()).item("projections", projections);
  }
}
