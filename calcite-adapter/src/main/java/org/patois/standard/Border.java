package org.patois.standard;

import org.apache.calcite.DataContext;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.interop.TextTrust;
import org.patois.plan.Relation;
import org.patois.type.DataType;

/** Where a standard plan gets its tables and parameters. */
public interface Border {
  /** The host's own plan for all the columns of a table; null if our operator reads it. */
  @Nullable RelNode scan(Relation table);

  /** A table with the rows of a dialect plan, if our own reader is to run all of that plan. */
  default @Nullable Relation ownRead(RelNode plan) {
    return null;
  }

  /** Whether rules may send parts of the plan to a database, which compares text in its own way. */
  default boolean readsDatabase() {
    return false;
  }

  /** Whether the plan may go to an adapter, which takes only standard operators. */
  default boolean feedsAdapter() {
    return false;
  }

  /**
   * Whether nobody but Calcite's own operators will see the plan, so that speed decides its form.
   */
  default boolean isOnlyRun() {
    return false;
  }

  /** How those who may get a column from the host's plan compare its text. */
  default TextTrust textTrust(Relation table, int column) {
    return TextTrust.EXACT;
  }

  /** A parameter, as a value of the dialect. */
  RexNode parameter(int index, DataType type);

  int parameterCount();

  /** The values of all the parameters in one run, as the dialect holds them. */
  @Nullable Object[] parameters(DataContext context);
}
