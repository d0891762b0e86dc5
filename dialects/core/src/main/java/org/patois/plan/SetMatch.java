package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;

/** INTERSECT or EXCEPT: the rows of the first input that the second has, or lacks. */
public final class SetMatch extends PlanNode {
  public final boolean intersect;

  /** Whether duplicates are counted rather than dropped. */
  public final boolean all;

  public final List<Key> keys;

  public SetMatch(RelNode left, RelNode right, boolean intersect, boolean all, List<Key> keys) {
    super(left.getCluster(), List.of(left, right), Plans.types(left));
    this.intersect = intersect;
    this.all = all;
    this.keys = List.copyOf(keys);
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new SetMatch(inputs.get(0), inputs.get(1), intersect, all, keys);
  }

  @Override
  protected void describe(RelWriter writer) {
    writer.item("operator", (intersect ? "INTERSECT" : "EXCEPT") + (all ? " ALL" : ""));
  }
}
