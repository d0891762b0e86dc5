package org.patois.validate.expression;

import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.typing.Typed;
import org.patois.validate.scope.Scope;

/** Takes part in the validation of each expression, on behalf of a host. */
public interface ExpressionHook {
  /** Validates a node in the dialect's place; null leaves it to the dialect. */
  default @Nullable Typed bind(SqlNode node, Scope scope) {
    return null;
  }

  /** Hears of each node that has been validated. */
  default void bound(SqlNode node, Typed value, Scope scope) {}
}
