package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;

/** Runs its right input for each left row, with values of that row in slots. */
public final class LateralJoin extends PlanNode {
  public final List<Slot> slots;

  /** Over the left row, one for each slot. */
  public final List<RexNode> values;

  /** Over the joined row. */
  public final RexNode condition;

  /** Whether a left row without a match is kept. */
  public final boolean outer;

  public LateralJoin(
      RelNode left,
      RelNode right,
      List<Slot> slots,
      List<RexNode> values,
      RexNode condition,
      boolean outer) {
    super(left.getCluster(), List.of(left, right), Plans.typesAfter(left, Plans.types(right)));
    this.slots = List.copyOf(slots);
    this.values = List.copyOf(values);
    this.condition = condition;
    this.outer = outer;
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new LateralJoin(
        inputs.get(0),
        inputs.get(1),
        slots,
        Exprs.map(values, change),
        change.apply(condition),
        outer);
  }

  @Override
  protected void describe(RelWriter writer) {
    writer
        .item("slots", slots)
        .item("values", values)
        .item("condition", condition)
        .itemIf("outer", true, outer);
  }
}
