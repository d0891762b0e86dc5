package org.patois.standard;

import org.apache.calcite.DataContext;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Relation;
import org.patois.type.DataType;

/** Where a standard plan gets its tables and parameters. */
public interface Border {
  /** The host's own plan for all the columns of a table; null if our operator reads it. */
  @Nullable RelNode scan(Relation table);

  /** A parameter, as a value of the dialect. */
  RexNode parameter(int index, DataType type);

  int parameterCount();

  /** The values of all the parameters in one run, as the dialect holds them. */
  @Nullable Object[] parameters(DataContext context);
}
