package org.patois.standard.backend;

import java.util.Arrays;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Relation;
import org.patois.standard.Border;
import org.patois.standard.call.Operators;
import org.patois.type.DataType;

/** The border on our own connection: our scans read the tables, and parameters are our values. */
record StoredTables(Operators operators, int parameterCount) implements Border {
  static StoredTables of(RelNode query, Operators operators) {
    int[] count = {0};
    Plans.visit(
        query,
        node -> {
          for (RexNode value : Plans.allExpressions(node)) {
            Exprs.visit(
                value,
                part -> {
                  if (Expr.operationOf(part) instanceof Operation.Parameter parameter) {
                    count[0] = Math.max(count[0], parameter.index() + 1);
                  }
                });
          }
        });
    return new StoredTables(operators, count[0]);
  }

  @Override
  public @Nullable RelNode scan(Relation table) {
    return null;
  }

  @Override
  public RexNode parameter(int index, DataType type) {
    return operators.call(
        "parameter",
        index,
        operators.carrier(type),
        List.of(),
        (none, run) -> run.parameter(index));
  }

  @Override
  public @Nullable Object[] parameters(DataContext context) {
    @Nullable Object[] values = new Object[parameterCount];
    Arrays.setAll(values, operators.linkage.execution(context)::parameter);
    return values;
  }
}
