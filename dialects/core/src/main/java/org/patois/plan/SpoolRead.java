package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.patois.type.DataType;

/** Reads the rows that a {@link Spool} or {@link Recursion} keeps in a slot. */
public final class SpoolRead extends PlanNode {
  public final Slot slot;

  public SpoolRead(RelOptCluster cluster, Slot slot, List<DataType> columns) {
    super(cluster, List.of(), columns);
    this.slot = slot;
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new SpoolRead(getCluster(), slot, Plans.types(this));
  }

  @Override
  protected void describe(RelWriter writer) {
    writer.item("name", slot);
  }
}
