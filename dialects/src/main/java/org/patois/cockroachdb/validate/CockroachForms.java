package org.patois.cockroachdb.validate;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.postgresql.validate.PostgresExpressions;
import org.patois.syntax.Phrase;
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
  @Nullable Typed bind(Phrase phrase, @Nullable DataType desired) {
    return switch (phrase.form()) {
      case ORDINAL -> ordinal(phrase.word());
      case ANNOTATE -> PostgresExpressions.annotate(phrase, scope);
      case LABELLED_ROW -> labelled(phrase);
      case WHOLE_ROW -> expressions.value(phrase.get(0));
      case IS_OF -> isOf(expressions.comparand(phrase.get(0)), phrase.from(1));
      case CONDITIONAL ->
          switch (phrase.word()) {
            case "if" ->
                new ConditionalBinder(scope).searched(phrase.getOperandList(), "IF", desired);
            case "ifnull" ->
                new ConditionalBinder(scope).coalesce(phrase.getOperandList(), "IFNULL", desired);
            case "iferror", "iserror" -> onError(phrase, desired);
            default -> null;
          };
      default -> null;
    };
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

  private Typed labelled(Phrase phrase) {
    List<Typed> fields = new ContainerBinder(scope).rowFields((Phrase) phrase.get(0));
    List<String> labels = SqlIdentifier.simpleNames(phrase.from(1));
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

  private Typed isOf(Typed value, List<SqlNode> types) {
    boolean listed =
        types.stream()
            .anyMatch(type -> typing.settle(value).type().is(typing.type((TypeName) type)));
    return typing.result(typing.truth(listed), List.of(value));
  }

  private Typed onError(Phrase phrase, @Nullable DataType desired) {
    boolean test = phrase.word().equals("iserror");
    List<RexNode> parts = new ArrayList<>();
    if (test) {
      parts.add(
          Expr.of(
              Operation.Control.LET,
              typing.bool(),
              expressions.settled(phrase.get(0)).rex(),
              typing.truth(false)));
      parts.add(typing.truth(true));
    } else {
      parts.addAll(
          Typed.rexes(
              typing.unify(
                  expressions.values(phrase.getOperandList().subList(0, 2), desired),
                  "IFERROR",
                  desired)));
    }
    for (SqlNode state : phrase.from(test ? 1 : 2)) {
      parts.add(typing.require(expressions.value(state), typing.text(), "IFERROR").rex());
    }
    return Typed.of(Expr.of(Operation.Control.TRY, Exprs.typeOf(parts.get(0)), parts));
  }
}
