package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;

/** UNION ALL: the rows of each input in turn. The inputs have the same column types. */
public final class Append extends PlanNode {
  public Append(List<RelNode> inputs) {
    super(inputs.get(0).getCluster(), inputs, Plans.types(inputs.get(0)));
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new Append(inputs);
  }

  @Override
  protected void describe(RelWriter writer) {}
}
