package org.patois.validate.expression;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Operation;
import org.patois.session.Session;
import org.patois.syntax.Form;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Phrase;
import org.patois.syntax.TypeName;
import org.patois.type.DataType;
import org.patois.typing.Derivation;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;

/** Validates an expression in a scope, handing each kind of form to its own binder. */
public final class ExpressionBinder extends ScopedBinder {
  public ExpressionBinder(Scope scope) {
    super(scope);
  }

  public Typed value(SqlNode node) {
    return value(node, null);
  }

  /** Validates with a wish for the type, which the result need not fulfil. */
  public Typed value(SqlNode node, @Nullable DataType desired) {
    Session.checkRunning();
    try {
      if (node instanceof SqlIdentifier name) {
        return new NameBinder(scope).column(name).value();
      }
      return node instanceof Phrase phrase
          ? SubQueryBinder.shared(phrase, phrase(phrase, desired), scope)
          : binding.rules.expressions().bind(node, desired, scope);
    } catch (SqlError e) {
      throw Binding.at(node, e);
    }
  }

  public List<Typed> values(List<? extends SqlNode> nodes, @Nullable DataType desired) {
    List<Typed> values = new ArrayList<>(nodes.size());
    for (SqlNode node : nodes) {
      values.add(value(node, desired));
    }
    return values;
  }

  /** Validates one of several values that will be unified; the first to have a type desires it. */
  Typed alike(SqlNode node, List<Typed> earlier, @Nullable DataType desired) {
    Typed leader =
        binding.has(Habit.TYPES_BY_DESIRE)
            ? Iterables.find(earlier, value -> !value.isUntyped(), null)
            : null;
    return value(node, leader == null ? desired : leader.type());
  }

  public List<Typed> alike(List<SqlNode> nodes, @Nullable DataType desired) {
    List<Typed> values = new ArrayList<>(nodes.size());
    Typed leader = null;
    for (SqlNode node : nodes) {
      Typed value = alike(node, leader == null ? List.of() : List.of(leader), desired);
      leader = leader == null && !value.isUntyped() ? value : leader;
      values.add(value);
    }
    return values;
  }

  /** As {@link #value}, where a sub-query may also give a whole row. */
  public Typed operand(SqlNode node) {
    return Form.of(node) == Form.SUBQUERY ? rowQuery(node, null) : value(node);
  }

  /** An operand of a test, which may be a row sub-query only if the engine takes one as a value. */
  public Typed comparand(SqlNode node) {
    return comparand(node, null);
  }

  private Typed comparand(SqlNode node, @Nullable DataType desired) {
    return Form.of(node) == Form.SUBQUERY && binding.has(Habit.ROW_SUBQUERIES_ARE_VALUES)
        ? rowQuery(node, desired)
        : value(node, desired);
  }

  private Typed rowQuery(SqlNode node, @Nullable DataType desired) {
    return Binding.within(
        node, () -> new SubQueryBinder(scope).row(((Phrase) node).get(0), desired));
  }

  /** The right operand of an operator. A literal or a name has no use for a desired type. */
  public Typed rightOperand(String symbol, Typed left, SqlNode node) {
    return comparand(
        node,
        node instanceof Phrase phrase
                && phrase.form() != Form.NUMBER
                && phrase.form() != Form.STRING
            ? typing.desiredArgument(symbol, List.of(left), 2)
            : null);
  }

  /** What a value is compared with. After a row constructor, a sub-query gives a row. */
  public Typed counterpart(String symbol, Typed left, SqlNode node) {
    if (binding.has(Habit.ROW_SUBQUERIES_ARE_VALUES)
        || left.fields() == null
        || Form.of(node) != Form.SUBQUERY) {
      return rightOperand(symbol, left, node);
    }
    Typed row = rowQuery(node, null);
    List<Typed> fields = row.fields();
    // No COLLATE stays explicit outside its query.
    return fields == null
        ? typing.row(List.of(row), List.of())
        : row.withFields(
            fields.stream()
                .map(
                    field ->
                        field.derivation().isExplicit()
                            ? field.with(Derivation.implicit(field.collation()))
                            : field)
                .toList());
  }

  public Typed settled(SqlNode node) {
    Typed value = value(node);
    return Binding.within(node, () -> typing.settle(value));
  }

  public RexNode condition(SqlNode node, String construct) {
    Typed value = value(node, typing.bool());
    return Binding.within(node, () -> typing.condition(value, construct));
  }

  private Typed phrase(Phrase phrase, @Nullable DataType desired) {
    return switch (phrase.form()) {
      case NUMBER, STRING, BITS, BYTES, BOOLEAN, NULL ->
          typing.literal(phrase.form(), phrase.word());
      case PARAMETER -> new NameBinder(scope).parameter(Integer.parseInt(phrase.word()) - 1);

      case STAR -> wholeRow(phrase);
      case OPERATOR -> operator(phrase, desired);
      case AND, OR, NOT -> logical(phrase);
      case IS_NULL, IS_NOT_NULL, IS_TRUTH, IS_DISTINCT, BETWEEN, IN_LIST, IN_QUERY, ANY, ALL ->
          new PredicateBinder(scope).bind(phrase);
      case CAST -> cast(phrase.get(0), (TypeName) phrase.get(1));

      case COLLATE -> typing.collate(value(phrase.get(0)), phrase.word());
      case CASE, SIMPLE_CASE, CONDITIONAL -> new ConditionalBinder(scope).bind(phrase, desired);
      case FUNCTION -> new CallBinder(scope).call((FunctionCall) phrase, desired);
      case ARRAY, ROW, FIELD, SUBSCRIPT -> new ContainerBinder(scope).bind(phrase, desired);
      case SUBQUERY -> new SubQueryBinder(scope).scalar(phrase.get(0), desired);
      case EXISTS -> new SubQueryBinder(scope).exists(phrase.get(0));
      case ARRAY_QUERY -> new SubQueryBinder(scope).array(phrase.get(0));

      case ALL_FIELDS -> {
        if (!binding.has(Habit.STAR_IS_ONE_VALUE)) {
          throw SqlState.FEATURE_NOT_SUPPORTED.error(
              "row expansion via \"*\" is not supported here");
        }
        yield value(phrase.get(0));
      }
      case DEFAULT -> throw SqlState.SYNTAX_ERROR.error("DEFAULT is not allowed in this context");
      case NAMED_ARGUMENT, SLICE, ROLLUP, CUBE, GROUPING_SETS ->
          throw binding.error(Problem.UNEXPECTED_TOKEN, phrase.span().text());
      default -> binding.rules.expressions().bind(phrase, desired, scope);
    };
  }

  private Typed wholeRow(Phrase star) {
    List<String> names = ((SqlIdentifier) star.get(0)).names;
    Typed row = new NameBinder(scope).wholeRow(names);
    if (row == null) {
      throw binding.error(Problem.NO_SUCH_STAR_RANGE, String.join(".", names));
    }
    return row;
  }

  private Typed operator(Phrase phrase, @Nullable DataType desired) {
    Comparison comparison = phrase.operandCount() == 2 ? Comparison.of(phrase.word()) : null;
    return comparison == null
        ? binding.rules.expressions().operator(phrase, desired, scope)
        : binding.rules.expressions().comparison(comparison, phrase, scope);
  }

  private Typed logical(Phrase phrase) {
    List<Typed> operands = values(phrase.getOperandList(), typing.bool());
    List<RexNode> conditions = new ArrayList<>();
    for (Typed operand : operands) {
      conditions.add(
          Binding.within(
              phrase.get(conditions.size()),
              () -> typing.condition(operand, phrase.form().name())));
    }
    if (Expr.anyHas(conditions, Expr.Trait.RETURNS_SET)) {
      throw SqlState.DATATYPE_MISMATCH.error("argument of %s must not return a set", phrase.form());
    }
    return typing.result(
        Expr.of(Operation.Control.valueOf(phrase.form().name()), typing.bool(), conditions),
        operands);
  }

  private Typed cast(SqlNode operand, TypeName type) {
    if (operand instanceof Phrase array
        && array.form() == Form.ARRAY
        && typing.type(type).isArray()) {
      return new ContainerBinder(scope).castArray(array, typing.type(type));
    }
    Typed value = value(operand);
    return Binding.within(value.isUntyped() ? operand : type, () -> typing.cast(value, type));
  }
}
