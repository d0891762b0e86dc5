package org.patois.planner;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.execution.Operator;
import org.patois.execution.PlanCompiler;
import org.patois.execution.ReadableTable;
import org.patois.execution.Rows;
import org.patois.plan.Plans;
import org.patois.rules.Optimizer;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/**
 * A plan over one of a host's tables that our own reader runs. It is planned anew for each run,
 * with the parameters as constants, since only constants reach the table or its database.
 */
record LateRead(Dialect dialect, String name, RelNode plan, int parameterCount)
    implements ReadableTable {
  @Override
  public List<Column> columns() {
    return List.of();
  }

  @Override
  public List<DataType> columnTypes() {
    return Plans.types(plan);
  }

  @Override
  public Operator reader(List<RexNode> filters, BitSet needed) {
    return execution ->
        Rows.later(
            () -> {
              @Nullable Object[] values = new Object[parameterCount];
              Arrays.setAll(values, execution::parameter);
              Optimizer optimizer = new Optimizer(dialect, execution.session(), true, true);
              RelNode planned = optimizer.optimize(Optimizer.withValues(plan, values));
              return new PlanCompiler(dialect, false).compile(planned).open(execution);
            });
  }
}
