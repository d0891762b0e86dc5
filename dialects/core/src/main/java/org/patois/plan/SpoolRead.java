package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.type.DataType;

/** Reads the rows that a {@link Spool} or {@link Recursion} keeps in a slot. */
public final class SpoolRead extends PlanNode {
  public final Slot slot;

  /** A plan of the same rows, if one is known. It serves estimates, and never runs. */
  public final @Nullable RelNode item;

  public SpoolRead(RelOptCluster cluster, Slot slot, List<DataType> columns) {
    this(cluster, slot, columns, null);
  }

  public SpoolRead(Slot slot, RelNode item) {
    this(item.getCluster(), slot, Plans.types(item), item);
  }

  private SpoolRead(
      RelOptCluster cluster, Slot slot, List<DataType> columns, @Nullable RelNode item) {
    super(cluster, List.of(), columns);
    this.item = item;
    this.slot = slot;
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new SpoolRead(getCluster(), slot, Plans.types(this), item);
  }

  @Override
  protected void describe(RelWriter writer) {
    writer.item("name", slot);
  }
}
