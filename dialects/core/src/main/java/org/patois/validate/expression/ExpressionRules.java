package org.patois.validate.expression;

import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.plan.Comparison;
import org.patois.syntax.OperatorCall;
import org.patois.type.DataType;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.scope.Scope;

/** The steps in which engines' operators, tests, arrays and rows differ. */
public interface ExpressionRules {
  /** Validates a node that the shared binders do not know: a form of the engine's own. */
  default Typed bind(SqlNode node, @Nullable DataType desired, Scope scope) {
    throw SqlError.unsupported("the expression " + node);
  }

  /** Validates an operator that is not a comparison. */
  default Typed operator(OperatorCall call, @Nullable DataType desired, Scope scope) {
    List<Typed> operands = scope.expressions().values(call.operands(), null);
    return scope.binding.typing.writtenOperator(call.symbol(), operands, desired);
  }

  /** Validates {@code =}, {@code <} and their kin. */
  default Typed comparison(Comparison comparison, OperatorCall call, Scope scope) {
    Typed left = scope.expressions().comparand(call.left());
    Typed right = scope.expressions().counterpart(call.symbol(), left, call.right());
    RexNode test = new PredicateBinder(scope).compare(comparison, left, right);
    return scope.binding.typing.result(test, List.of(left, right));
  }

  /** Compares the fields that two rows have at an index from 0. */
  default RexNode compareField(Comparison test, Typed left, Typed right, int index, Scope scope) {
    return new PredicateBinder(scope).compare(test, left, right);
  }

  /** An operand as IN, ANY and ALL see it. */
  default Typed member(SqlNode written, Typed value, Typing typing) {
    return value;
  }

  /** Validates ANY or ALL whose right side is not a query. */
  default RexNode quantified(Typed value, String symbol, boolean any, SqlNode right, Scope scope) {
    Typed array = scope.expressions().value(right);
    return new PredicateBinder(scope).overArray(value, symbol, any, array);
  }

  /** What each WHEN of a simple CASE is compared with. */
  default Typed caseSubject(Typed written, Typing typing) {
    return written;
  }

  /** Refuses a type of which no array may be built. */
  default void checkElement(DataType type) {}

  /** The part that subscripts select; null leaves them to the shared rule for arrays. */
  default @Nullable Typed subscript(Typed container, List<SqlNode> subscripts, Scope scope) {
    return null;
  }

  /** A container with such a part replaced; null leaves it to the shared rule for arrays. */
  default @Nullable Typed withSubscript(
      Typed container, List<SqlNode> subscripts, RexNode part, Scope scope) {
    return null;
  }
}
