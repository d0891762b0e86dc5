package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.patois.type.DataType;

/**
 * Runs set-returning calls side by side for each row. Appends their values, NULL where one has run
 * out, and a count from 1.
 */
public final class Expansion extends PlanNode {
  /** Any that returns no set gives one value. */
  public final List<RexNode> calls;

  private final DataType countType;

  public Expansion(RelNode input, List<RexNode> calls, DataType countType) {
    super(input, Plans.typesAfter(input, Exprs.types(calls), countType));
    this.calls = List.copyOf(calls);
    this.countType = countType;
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new Expansion(inputs.get(0), Exprs.map(calls, change), countType);
  }

  @Override
  protected void describe(RelWriter writer) {
    writer.item("calls", calls);
  }
}
