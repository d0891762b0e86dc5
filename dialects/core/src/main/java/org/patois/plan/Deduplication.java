package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;

/** Keeps the first row for each value of its keys. */
public final class Deduplication extends PlanNode {
  public final List<Key> keys;

  public Deduplication(RelNode input, List<Key> keys) {
    super(input, Plans.types(input));
    this.keys = List.copyOf(keys);
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new Deduplication(inputs.get(0), Key.map(keys, change));
  }

  @Override
  protected void describe(RelWriter writer) {
    writer.item("keys", keys);
  }
}
