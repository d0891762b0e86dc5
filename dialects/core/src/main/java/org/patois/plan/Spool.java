package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;

/**
 * A WITH item. Gives the rows of its first input; those of the second are computed once, as far as
 * any {@link SpoolRead} of the slot asks for them.
 */
public final class Spool extends PlanNode {
  public final Slot slot;

  /** Whether the item changes data, and so must run to its end even if nobody reads it. */
  public final boolean modifies;

  public Spool(RelNode body, RelNode item, Slot slot, boolean modifies) {
    super(body.getCluster(), List.of(body, item), Plans.types(body));
    this.slot = slot;
    this.modifies = modifies;
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new Spool(inputs.get(0), inputs.get(1), slot, modifies);
  }

  @Override
  protected void describe(RelWriter writer) {
    writer.item("name", slot);
  }
}
