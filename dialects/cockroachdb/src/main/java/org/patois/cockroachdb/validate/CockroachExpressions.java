package org.patois.cockroachdb.validate;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Comparison;
import org.patois.plan.Exprs;
import org.patois.syntax.ArrayConstructor;
import org.patois.syntax.OperatorCall;
import org.patois.type.DataType;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.expression.ContainerBinder;
import org.patois.validate.expression.ExpressionBinder;
import org.patois.validate.expression.ExpressionRules;
import org.patois.validate.expression.Once;
import org.patois.validate.expression.PredicateBinder;
import org.patois.validate.scope.Scope;

/** CockroachDB's operators, tuples and arrays (the manual's page "Scalar Expressions"). */
public class CockroachExpressions implements ExpressionRules {
  @Override
  public Typed bind(SqlNode node, @Nullable DataType desired, Scope scope) {
    Typed own = new CockroachForms(scope).bind(node, desired);
    return own != null ? own : ExpressionRules.super.bind(node, desired, scope);
  }

  /** The left operand decides which type is desired of the right one. */
  @Override
  public Typed operator(OperatorCall call, @Nullable DataType desired, Scope scope) {
    if (call.isPrefix()) {
      return ExpressionRules.super.operator(call, desired, scope);
    }
    Typed left = scope.expressions().comparand(call.left());
    Typed right = scope.expressions().rightOperand(call.symbol(), left, call.right());
    return scope.binding.typing.writtenOperator(call.symbol(), List.of(left, right), desired);
  }

  @Override
  public RexNode compareField(Comparison test, Typed left, Typed right, int index, Scope scope) {
    try {
      return ExpressionRules.super.compareField(test, left, right, index, scope);
    } catch (SqlError e) {
      throw new SqlError(
          e.state(), "tuples are not comparable at index " + (index + 1) + ": " + e.getMessage());
    }
  }

  /** ANY and ALL take a tuple as well as an array ("Multi-valued comparisons"). */
  @Override
  public RexNode quantified(Typed value, String symbol, boolean any, SqlNode right, Scope scope) {
    Typing typing = scope.binding.typing;
    PredicateBinder predicates = new PredicateBinder(scope);
    Typed values = alternatives(value, right, scope.expressions(), typing);
    List<Typed> tuple = typing.fields(values);
    if (tuple == null) {
      return predicates.overArray(value, symbol, any, values);
    }
    UnaryOperator<Typed> test =
        subject -> {
          List<RexNode> tests =
              tuple.stream().map(item -> predicates.test(symbol, subject, item)).toList();
          return Typed.of(any ? Exprs.or(tests) : Exprs.and(tests));
        };
    return tuple.isEmpty() ? typing.truth(!any) : Once.of(typing, value, test).rex();
  }

  /** CockroachDB types the elements of an array constructor together with the left operand. */
  private static Typed alternatives(
      Typed value, SqlNode node, ExpressionBinder expressions, Typing typing) {
    if (!(node instanceof ArrayConstructor array && !array.elements().isEmpty())) {
      return expressions.value(node, typing.settle(value).type().nestedArray());
    }
    List<Typed> items =
        expressions.alike(array.elements(), value.isUntyped() ? null : value.type());
    return typing.row(typing.listItems(value, items), List.of());
  }

  @Override
  public void checkElement(DataType type) {
    if (type.name().equals("jsonb")) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error("arrays of jsonb not allowed");
    }
  }

  @Override
  public @Nullable Typed subscript(Typed container, List<SqlNode> subscripts, Scope scope) {
    boolean slice = ContainerBinder.isSlice(subscripts);
    if (container.type().isArray() && (slice || subscripts.size() > 1)) {
      throw SqlError.unsupported(slice ? "ARRAY slicing" : "multidimensional indexing");
    }
    return null;
  }
}
