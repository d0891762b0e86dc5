package org.patois.postgresql.validate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.plan.Comparison;
import org.patois.postgresql.parse.Annotation;
import org.patois.syntax.Cast;
import org.patois.syntax.Node;
import org.patois.syntax.OperatorCall;
import org.patois.syntax.RowConstructor;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Call;
import org.patois.typing.Derivation;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.expression.ContainerBinder;
import org.patois.validate.expression.ExpressionRules;
import org.patois.validate.expression.PredicateBinder;
import org.patois.validate.scope.Scope;

/** PostgreSQL's operators on rows, and its subscripts of jsonb. */
public class PostgresExpressions implements ExpressionRules {
  @Override
  public Typed bind(SqlNode node, @Nullable DataType desired, Scope scope) {
    return node instanceof Annotation annotation
        ? annotate(annotation, scope)
        : ExpressionRules.super.bind(node, desired, scope);
  }

  /** PostgreSQL has no {@code value:::type}, but a profile gets it by giving it a precedence. */
  public static Typed annotate(Annotation annotation, Scope scope) {
    Typing typing = scope.binding.typing;
    // An annotation converts nothing, so it does not apply a length or a precision.
    DataType type = typing.type(annotation.type()).base();
    Typed value = scope.expressions().value(annotation.value(), type);
    Typed typed = typing.coerce(value, type, CastContext.IMPLICIT);
    if (typed == null) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "incompatible type annotation for %s as %s, found type: %s",
          annotation.value() instanceof SqlIdentifier name
              ? name
              : ((Node) annotation.value()).text(),
          type,
          typing.nameOf(typing.settle(value).type()));
    }
    return typed;
  }

  @Override
  public Typed operator(OperatorCall call, @Nullable DataType desired, Scope scope) {
    String symbol = call.symbol();
    List<Typed> operands = scope.expressions().values(call.operands(), null);
    if (operands.size() != 2 || operands.stream().anyMatch(value -> value.fields() == null)) {
      return scope.binding.typing.writtenOperator(symbol, operands, desired);
    } else if (symbol.matches("~[<>]=?~")) {
      return Typed.of(compareBytewise(symbol, operands, scope));
    }
    throw notARowComparison(symbol, operands.get(0), operands.get(1), scope.binding);
  }

  /** Rows of text under {@code ~<~} and its like, which order as the collation C does. */
  private static RexNode compareBytewise(String symbol, List<Typed> rows, Scope scope) {
    Typing typing = scope.binding.typing;
    List<List<Typed>> sides = new ArrayList<>();
    for (Typed row : rows) {
      sides.add(
          requireNonNull(typing.fields(row)).stream()
              .map(
                  field ->
                      typing.collate(
                          typing
                              .resolve(Call.operator(symbol, List.of(field, field), null))
                              .arguments()
                              .get(0),
                          "C"))
              .toList());
    }
    return new PredicateBinder(scope)
        .compareRows(
            requireNonNull(Comparison.of(symbol.replace("~", ""))), sides.get(0), sides.get(1));
  }

  /** Any operator between two constructors is looked up for each pair of fields. */
  private static SqlError notARowComparison(
      String symbol, Typed left, Typed right, Binding binding) {
    Typing typing = binding.typing;
    List<Typed> first = requireNonNull(left.fields());
    List<Typed> second = requireNonNull(right.fields());
    if (first.size() != second.size()) {
      return binding.error(Problem.ROW_SIZES_DIFFER);
    }
    for (int i = 0; i < first.size(); i++) {
      DataType type = typing.operator(symbol, List.of(first.get(i), second.get(i)), null).type();
      if (!type.is(typing.bool())) {
        return SqlState.DATATYPE_MISMATCH.error(
            "row comparison operator must yield type boolean, not type %s", type);
      }
    }
    return SqlState.FEATURE_NOT_SUPPORTED.error(
        "could not determine interpretation of row comparison operator %s", symbol);
  }

  /** To IN and ANY, a row constructor is still one after a cast to a composite type. */
  @Override
  public Typed member(SqlNode node, Typed value, Typing typing) {
    List<Field> fields = value.type().fields();
    if (fields == null || !(node instanceof Cast cast && cast.value() instanceof RowConstructor)) {
      return value;
    }
    return value.withFields(
        IntStream.range(0, fields.size()).mapToObj(i -> typing.field(value, i)).toList());
  }

  /** CASE compares a stand-in for its subject: a row is one value, and COLLATE is implicit. */
  @Override
  public Typed caseSubject(Typed subject, Typing typing) {
    Typed value = typing.settle(subject);
    return value
        .with(value.rex())
        .with(
            value.derivation().isExplicit()
                ? Derivation.implicit(value.collation())
                : value.derivation());
  }

  @Override
  public @Nullable Typed subscript(Typed container, List<SqlNode> subscripts, Scope scope) {
    if (!container.type().name().equals("jsonb")) {
      return null;
    }
    Typing typing = scope.binding.typing;
    List<Typed> arguments = new ArrayList<>(List.of(container));
    for (Typed step : jsonSubscripts(subscripts, scope)) {
      arguments.add(typing.require(step, typing.text(), "a subscript"));
    }
    Call call = Call.function("jsonb_extract_path", arguments.toArray(Typed[]::new));
    return typing.invoke(typing.resolve(call));
  }

  @Override
  public @Nullable Typed withSubscript(
      Typed container, List<SqlNode> subscripts, RexNode part, Scope scope) {
    if (!container.type().name().equals("jsonb")) {
      return null;
    }
    List<RexNode> arguments = new ArrayList<>(List.of(container.rex(), part));
    arguments.addAll(Typed.rexes(jsonSubscripts(subscripts, scope)));
    return Typed.of(scope.binding.typing.intrinsic("$set_subscript", container.type(), arguments));
  }

  private static List<Typed> jsonSubscripts(List<SqlNode> subscripts, Scope scope) {
    Typing typing = scope.binding.typing;
    if (ContainerBinder.isSlice(subscripts)) {
      throw SqlState.DATATYPE_MISMATCH.error("jsonb subscript does not support slices");
    }
    List<Typed> steps = new ArrayList<>();
    for (Typed step : scope.expressions().values(subscripts, null)) {
      Typed key = typing.coerce(step, typing.text(), CastContext.IMPLICIT);
      key = key != null ? key : typing.coerce(step, typing.integer(), CastContext.IMPLICIT);
      if (key == null) {
        throw SqlState.DATATYPE_MISMATCH.error("subscript type %s is not supported", step.type());
      }
      steps.add(key);
    }
    return steps;
  }
}
