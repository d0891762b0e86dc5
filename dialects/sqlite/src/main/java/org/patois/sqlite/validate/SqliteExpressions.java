package org.patois.sqlite.validate;

import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.plan.Comparison;
import org.patois.plan.Exprs;
import org.patois.sqlite.parse.Is;
import org.patois.syntax.Collate;
import org.patois.syntax.Literal;
import org.patois.syntax.OperatorCall;
import org.patois.syntax.RowConstructor;
import org.patois.syntax.SubQuery;
import org.patois.type.DataType;
import org.patois.typing.Derivation;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.expression.ExpressionRules;
import org.patois.validate.expression.PredicateBinder;
import org.patois.validate.scope.Scope;

/** SQLite's comparisons, and its IS ("SQL Language Expressions", section 2). */
public class SqliteExpressions implements ExpressionRules {
  @Override
  public Typed bind(SqlNode node, @Nullable DataType desired, Scope scope) {
    return node instanceof Is is ? is(is, scope) : ExpressionRules.super.bind(node, desired, scope);
  }

  private static Typed is(Is is, Scope scope) {
    Typing typing = scope.binding.typing;
    PredicateBinder predicates = new PredicateBinder(scope);
    Typed left =
        isKeyword(is.other()) ? scope.expressions().value(is.value()) : compared(is.value(), scope);
    Typed right = compared(is.other(), scope);
    RexNode test =
        Exprs.valueOf(right.rex()) instanceof Boolean truth
            ? predicates.truthTest(left, truth.toString())
            : Exprs.isNull(right.rex())
                ? predicates.isNull(typing.settle(left).rex())
                : predicates.same(left, right);
    return typing.result(test, List.of(left, right));
  }

  /** Whether IS before this operand is a test of one value. */
  private static boolean isKeyword(SqlNode node) {
    return Literal.is(node, Literal.Kind.NULL)
        || (node instanceof SqlIdentifier name && name.toString().matches("(?i)true|false"));
  }

  @Override
  public Typed comparison(Comparison comparison, OperatorCall call, Scope scope) {
    // SQLite counts the fields of both sides before it looks into a sub-query under COLLATE.
    if ((call.left() instanceof RowConstructor && call.right() instanceof Collate)
        || (call.left() instanceof Collate && call.right() instanceof RowConstructor)) {
      throw scope.binding.error(Problem.ROW_MISUSED);
    }
    Typed left = compared(call.left(), scope);
    Typed right = compared(call.right(), scope);
    RexNode test = new PredicateBinder(scope).compare(comparison, left, right);
    return scope.binding.typing.result(test, List.of(left, right));
  }

  /** Comparison operators see no collations in a row sub-query, though BETWEEN and IN do. */
  private static Typed compared(SqlNode node, Scope scope) {
    Typed operand = scope.expressions().comparand(node);
    List<Typed> fields = operand.fields();
    return fields != null && SubQuery.isScalar(node)
        ? operand.withFields(fields.stream().map(field -> field.with(Derivation.NONE)).toList())
        : operand;
  }

  @Override
  public RexNode compareField(Comparison test, Typed left, Typed right, int index, Scope scope) {
    if (left.type().isRow()) {
      throw scope.binding.error(Problem.ROW_MISUSED);
    }
    return ExpressionRules.super.compareField(test, left, right, index, scope);
  }
}
