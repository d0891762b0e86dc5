package org.patois.execution;

import java.util.Iterator;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.flow.FlowPlan;

/** Runs a plan as a flow, which is compiled for the tables as its first run finds them. */
final class FlowOperator implements Operator {
  private final RelNode plan;
  private final Flows flows;
  private @Nullable FlowPlan compiled;

  FlowOperator(RelNode plan, Flows flows) {
    this.plan = plan;
    this.flows = flows;
  }

  @Override
  public Rows open(Execution execution) {
    Iterator<@Nullable Object[]> rows = compiled(execution).rows(execution);
    return Rows.of(() -> rows);
  }

  private synchronized FlowPlan compiled(Execution execution) {
    if (compiled == null) {
      compiled = flows.compile(plan, execution);
    }
    return compiled;
  }
}
