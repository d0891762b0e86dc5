package org.patois.validate.expression;

import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.plan.Key;
import org.patois.syntax.FunctionCall;
import org.patois.typing.Call;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.expression.WindowBinder.Pending;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Scope;

/** The steps in which engines' functions, aggregates and windows differ. */
public interface CallRules {
  /** Whether a built-in of this name can be called. Quotes make no function of an operator. */
  default boolean isCallable(String name) {
    return !name.isEmpty() && (Character.isLetter(name.charAt(0)) || name.charAt(0) == '_');
  }

  /** Validates a call that needs more than its arguments' values; null for an ordinary call. */
  default @Nullable Typed special(FunctionCall call, Scope scope) {
    return null;
  }

  /** What else a call may mean once no function fits it; null if nothing. */
  default @Nullable Typed otherMeaning(Call request, Scope scope) {
    return null;
  }

  /** What {@code value.name} means where the value has no such field; null if nothing. */
  default @Nullable Typed computedField(String name, Typed value, SqlNode written, Scope scope) {
    return null;
  }

  /** Judges a call of an aggregate that has neither arguments nor a star. */
  default void checkMissingStar(FunctionCall call) {}

  /** Refuses what the engine does not allow in an aggregate that has no OVER. */
  default void checkAggregate(FunctionCall call, Scope scope) {}

  /** The order in which an aggregate reads, given the keys of its DISTINCT and ORDER BY. */
  default List<Key> aggregateOrder(
      FunctionCall call, List<Key> distinct, List<Key> order, Scope scope) {
    if (!distinct.isEmpty()
        && !order.isEmpty()
        && !call.arguments().stream()
            .map(argument -> scope.expressions().settled(argument).rex())
            .toList()
            .containsAll(Key.values(order))) {
      throw SqlState.INVALID_COLUMN_REFERENCE.error(
          "in an aggregate with DISTINCT, ORDER BY expressions must appear in argument list");
    }
    return order;
  }

  /** The error for a set-returning call within an aggregate. */
  default SqlError setInAggregate(Binding binding) {
    return SqlState.FEATURE_NOT_SUPPORTED.error(
        "aggregate function calls cannot contain set-returning function calls");
  }

  /** The error for an aggregate, written in a scope, that belongs to a clause which allows none. */
  default SqlError misplacedAggregate(String name, Clause clause, Scope scope) {
    return scope.binding.error(
        clause == Clause.GROUP_BY ? Problem.AGGREGATE_IN_GROUP_BY : Problem.MISPLACED_AGGREGATE,
        clause.description,
        name);
  }

  /** Whether a call over a window keeps the frame that was written, and so checks its offsets. */
  default boolean keepsFrame(FunctionCall call, Routine routine) {
    return true;
  }

  /** Validates the offset before PRECEDING or FOLLOWING. */
  default Typed frameOffset(SqlNode offset, Scope scope) {
    return scope.expressions().value(offset);
  }

  /**
   * Orders a query's windows, each given as its calls. A window sorts what the one before it gave,
   * so their order shows among peers and in the result.
   *
   * @param keys what the query's other clauses sort, group or partition by
   */
  default List<List<Pending>> windowOrder(List<List<Pending>> windows, List<RexNode> keys) {
    return windows;
  }
}
