package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** WITH RECURSIVE: the first input's rows, then the second's over the latest rows, until none. */
public final class Recursion extends PlanNode {
  /**
   * How rows feed back.
   *
   * @param distinct null for UNION ALL
   * @param rowByRow whether each step sees one row, from a queue, rather than the whole last round
   * @param priority the order of that queue
   */
  public record Rules(@Nullable List<Key> distinct, boolean rowByRow, List<Key> priority) {}

  public final Slot slot;
  public final Rules rules;

  public Recursion(RelNode seed, RelNode step, Slot slot, Rules rules) {
    super(seed.getCluster(), List.of(seed, step), Plans.types(seed));
    this.slot = slot;
    this.rules = rules;
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new Recursion(inputs.get(0), inputs.get(1), slot, rules);
  }

  @Override
  protected void describe(RelWriter writer) {
    writer.item("name", slot).item("all", rules.distinct == null);
  }
}
