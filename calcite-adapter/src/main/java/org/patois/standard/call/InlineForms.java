package org.patois.standard.call;

import java.util.Comparator;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.ExpressionType;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;

/** Writes constants and plain comparisons into Calcite's code, where they need no evaluator. */
final class InlineForms {
  private InlineForms() {}

  /** Takes an expression whose columns stand for the operands. Null if it is of another form. */
  static DialectCall.@Nullable Writer of(RexNode template, Linkage linkage) {
    if (Expr.operationOf(template) instanceof Operation.Compare compare
        && compare.comparison() != Comparison.SAME) {
      DialectCall.Writer left = leaf(((Expr) template).operand(0), linkage);
      DialectCall.Writer right = leaf(((Expr) template).operand(1), linkage);
      return left == null || right == null ? null : comparison(compare, left, right, linkage);
    }
    return leaf(template, linkage);
  }

  private static DialectCall.@Nullable Writer leaf(RexNode node, Linkage linkage) {
    RexNode bare = Exprs.unlabelled(node);
    if (bare instanceof RexInputRef operand) {
      return (arguments, context, result) ->
          Boxes.convert(arguments.get(operand.getIndex()), result);
    }
    Object constant = Exprs.valueOf(bare);
    if (constant == null) {
      return null;
    }
    Expression code = linkage.object(constant, Object.class);
    return (arguments, context, result) -> Boxes.convert(code, result);
  }

  private static DialectCall.Writer comparison(
      Operation.Compare compare,
      DialectCall.Writer left,
      DialectCall.Writer right,
      Linkage linkage) {
    Expression ordering = linkage.object(compare.ordering(), Comparator.class);
    ExpressionType test =
        switch (compare.comparison()) {
          case EQUAL, SAME -> ExpressionType.Equal;
          case NOT_EQUAL -> ExpressionType.NotEqual;
          case LESS -> ExpressionType.LessThan;
          case AT_MOST -> ExpressionType.LessThanOrEqual;
          case GREATER -> ExpressionType.GreaterThan;
          case AT_LEAST -> ExpressionType.GreaterThanOrEqual;
        };
    return (arguments, context, result) -> {
      Expression order =
          Expressions.call(
              ordering,
              "compare",
              left.write(arguments, context, Object.class),
              right.write(arguments, context, Object.class));
      return Boxes.unlessNull(
          arguments,
          Boxes.convert(Expressions.makeBinary(test, order, Expressions.constant(0)), result));
    };
  }
}
