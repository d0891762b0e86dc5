package org.patois.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/**
 * Reads a table, keeps the rows that pass its filters in turn, and computes its projections. All
 * are over the table's columns, after which comes the row's position, for UPDATE and DELETE.
 */
public final class TableRead extends PlanNode {
  /** Finds the rows by the values of a unique index, instead of reading them all. */
  public record Lookup(String index, List<RexNode> values) {}

  public final Relation relation;
  public final List<RexNode> filters;
  public final List<RexNode> projections;
  public final @Nullable Lookup lookup;

  public TableRead(
      RelOptCluster cluster,
      Relation relation,
      List<RexNode> filters,
      List<RexNode> projections,
      @Nullable Lookup lookup) {
    super(cluster, List.of(), Exprs.types(projections));
    this.relation = relation;
    this.filters = List.copyOf(filters);
    this.projections = List.copyOf(projections);
    this.lookup = lookup;
  }

  public static TableRead whole(RelOptCluster cluster, Relation relation, boolean withPosition) {
    List<RexNode> columns = new ArrayList<>();
    for (DataType type : relation.columnTypes()) {
      columns.add(new RexInputRef(columns.size(), type));
    }
    if (withPosition) {
      columns.add(new RexInputRef(columns.size(), PseudoTypes.ANY));
    }
    return new TableRead(cluster, relation, List.of(), columns, null);
  }

  public TableRead with(List<RexNode> newFilters, List<RexNode> newProjections) {
    return new TableRead(getCluster(), relation, newFilters, newProjections, lookup);
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    Lookup changed =
        lookup == null ? null : new Lookup(lookup.index, Exprs.map(lookup.values, change));
    return new TableRead(
        getCluster(),
        relation,
        Exprs.map(filters, change),
        Exprs.map(projections, change),
        changed);
  }

  @Override
  protected void describe(RelWriter writer) {
    writer.item("table", relation.name());
    if (lookup != null) {
      writer.item("index", lookup.index).item("key", lookup.values);
    }
    writer.itemIf("filters", filters, !filters.isEmpty()).item("projections", projections);
  }
}
