package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;

/** Sorts rows into partitions and appends a column for each window function. */
public final class Windowing extends PlanNode {
  public final List<Key> partition;
  public final List<Key> order;
  public final List<WindowUse> uses;

  public Windowing(RelNode input, List<Key> partition, List<Key> order, List<WindowUse> uses) {
    super(input, Plans.typesAfter(input, uses.stream().map(WindowUse::type).toList()));
    this.partition = List.copyOf(partition);
    this.order = List.copyOf(order);
    this.uses = List.copyOf(uses);
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new Windowing(
        inputs.get(0),
        Key.map(partition, change),
        Key.map(order, change),
        uses.stream().map(use -> use.map(change)).toList());
  }

  @Override
  protected void describe(RelWriter writer) {
    writer.item("partition", partition).item("order", order).item("calls", uses);
  }
}
