package org.patois.cockroachdb.validate;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.cockroachdb.parse.CockroachNodes;
import org.patois.error.SqlState;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.postgresql.parse.Annotation;
import org.patois.postgresql.validate.PostgresExpressions;
import org.patois.syntax.Conditional;
import org.patois.syntax.TypeName;
import org.patois.type.DataType;
import org.patois.typing.Typed;
import org.patois.validate.expression.ConditionalBinder;
import org.patois.validate.expression.ContainerBinder;
import org.patois.validate.expression.ExpressionBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;

/** Validates the forms of expression that only CockroachDB has. */
final class CockroachForms extends ScopedBinder {
  private final ExpressionBinder expressions;

  CockroachForms(Scope scope) {
    super(scope);
    this.expressions = scope.expressions();
  }

  /** Null where the phrase is none of them. */
  @Nullable Typed bind(SqlNode node, @Nullable DataType desired) {
    if (node instanceof CockroachNodes.Ordinal ordinal) {
      return ordinal(ordinal.position());
    } else if (node instanceof Annotation annotation) {
      return PostgresExpressions.annotate(annotation, scope);
    } else if (node instanceof CockroachNodes.LabelledRow row) {
      return labelled(row);
    } else if (node instanceof CockroachNodes.WholeRow row) {
      return expressions.value(row.star());
    } else if (node instanceof CockroachNodes.IsOf test) {
      return isOf(expressions.comparand(test.value()), test.types());
    } else if (!(node instanceof Conditional call)) {
      return null;
    } else {
      return switch (call.keyword()) {
        case "if" -> new ConditionalBinder(scope).searched(call.arguments(), "IF", desired);
        case "ifnull" -> new ConditionalBinder(scope).coalesce(call.arguments(), "IFNULL", desired);
        case "iferror", "iserror" -> onError(call, desired);
        default -> null;
      };
    }
  }

  /** {@code @n} is the nth column of FROM ("Scalar Expressions", "Column references"). */
  private Typed ordinal(String number) {
    List<Attribute> columns = scope.frame().source().columns();
    Integer position = Ints.tryParse(number);
    if (scope.frame().source().ranges().isEmpty()) {
      throw SqlState.UNDEFINED_COLUMN.error(
          "column reference @%s not allowed in this context", number);
    } else if (position == null || position < 1 || position > columns.size()) {
      throw SqlState.UNDEFINED_COLUMN.error("invalid column ordinal: @%s", number);
    }
    return columns.get(position - 1).value();
  }

  private Typed labelled(CockroachNodes.LabelledRow row) {
    List<Typed> fields = new ContainerBinder(scope).rowFields(row.row());
    List<String> labels = row.labels();
    if (labels.size() != fields.size()) {
      throw SqlState.SYNTAX_ERROR.error(
          "mismatch in tuple definition: %d expressions, %d labels", fields.size(), labels.size());
    }
    for (String label : labels) {
      if (labels.indexOf(label) != labels.lastIndexOf(label)) {
        throw SqlState.SYNTAX_ERROR.error("found duplicate tuple label: \"%s\"", label);
      }
    }
    return typing.row(fields, labels);
  }

  private Typed isOf(Typed value, List<TypeName> types) {
    boolean listed =
        types.stream().anyMatch(type -> typing.settle(value).type().is(typing.type(type)));
    return typing.result(typing.truth(listed), List.of(value));
  }

  private Typed onError(Conditional call, @Nullable DataType desired) {
    boolean test = call.keyword().equals("iserror");
    List<RexNode> parts = new ArrayList<>();
    if (test) {
      parts.add(
          Expr.of(
              Operation.Control.LET,
              typing.bool(),
              expressions.settled(call.arguments().get(0)).rex(),
              typing.truth(false)));
      parts.add(typing.truth(true));
    } else {
      parts.addAll(
          Typed.rexes(
              typing.unify(
                  expressions.values(call.arguments().subList(0, 2), desired),
                  "IFERROR",
                  desired)));
    }
    for (SqlNode state : Util.skip(call.arguments(), test ? 1 : 2)) {
      parts.add(typing.require(expressions.value(state), typing.text(), "IFERROR").rex());
    }
    RexNode attempt = Expr.of(Operation.Control.TRY, Exprs.typeOf(parts.get(0)), parts);
    // The rules would take a bare TRY of a condition for a copy of theirs, and look inside it.
    return Typed.of(
        Exprs.typeOf(attempt).equals(typing.bool()) ? Exprs.not(Exprs.not(attempt)) : attempt);
  }
}
