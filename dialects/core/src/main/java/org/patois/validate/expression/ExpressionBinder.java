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
import org.patois.syntax.ArrayConstructor;
import org.patois.syntax.Case;
import org.patois.syntax.Cast;
import org.patois.syntax.Collate;
import org.patois.syntax.Condition;
import org.patois.syntax.Conditional;
import org.patois.syntax.Default;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Literal;
import org.patois.syntax.Logical;
import org.patois.syntax.Node;
import org.patois.syntax.OperatorCall;
import org.patois.syntax.Placeholder;
import org.patois.syntax.Queries;
import org.patois.syntax.Star;
import org.patois.syntax.SubQuery;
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
  private final @Nullable ExpressionHook hook;

  public ExpressionBinder(Scope scope) {
    super(scope);
    this.hook = binding.hook;
  }

  public Typed value(SqlNode node) {
    return value(node, null);
  }

  /** Validates with a wish for the type, which the result need not fulfil. */
  public Typed value(SqlNode node, @Nullable DataType desired) {
    Session.checkRunning();
    try {
      Typed value = hook == null ? null : hook.bind(node, scope);
      return reported(node, value != null ? value : own(node, desired));
    } catch (SqlError e) {
      throw Binding.at(node, e);
    }
  }

  private Typed own(SqlNode node, @Nullable DataType desired) {
    if (node instanceof SqlIdentifier name) {
      return new NameBinder(scope).column(name).value();
    }
    return node instanceof Literal literal
        ? typing.literal(literal.kind(), literal.content())
        : SubQueryBinder.shared(node, compound(node, desired), scope);
  }

  private Typed reported(SqlNode node, Typed value) {
    if (hook != null) {
      hook.bound(node, value, scope);
    }
    return value;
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
    return SubQuery.isScalar(node) ? rowQuery(node, null) : value(node);
  }

  /** An operand of a test, which may be a row sub-query only if the engine takes one as a value. */
  public Typed comparand(SqlNode node) {
    return comparand(node, null);
  }

  private Typed comparand(SqlNode node, @Nullable DataType desired) {
    return SubQuery.isScalar(node) && binding.has(Habit.ROW_SUBQUERIES_ARE_VALUES)
        ? rowQuery(node, desired)
        : value(node, desired);
  }

  private Typed rowQuery(SqlNode node, @Nullable DataType desired) {
    return Binding.within(
        node,
        () -> reported(node, new SubQueryBinder(scope).row(((SubQuery) node).query(), desired)));
  }

  /** The right operand of an operator. A literal or a name has no use for a desired type. */
  public Typed rightOperand(String symbol, Typed left, SqlNode node) {
    boolean plain =
        node instanceof SqlIdentifier
            || Literal.is(node, Literal.Kind.NUMBER)
            || Literal.is(node, Literal.Kind.STRING);
    return comparand(node, plain ? null : typing.desiredArgument(symbol, List.of(left), 2));
  }

  /** What a value is compared with. After a row constructor, a sub-query gives a row. */
  public Typed counterpart(String symbol, Typed left, SqlNode node) {
    if (binding.has(Habit.ROW_SUBQUERIES_ARE_VALUES)
        || left.fields() == null
        || !SubQuery.isScalar(node)) {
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

  private Typed compound(SqlNode node, @Nullable DataType desired) {
    if (node instanceof OperatorCall call) {
      return operator(call, desired);
    } else if (node instanceof FunctionCall call) {
      return new CallBinder(scope).call(call, desired);
    } else if (node instanceof Placeholder parameter) {
      return new NameBinder(scope).parameter(parameter.getIndex());
    } else if (node instanceof Logical logical) {
      return logical(logical);
    } else if (node instanceof Condition condition && PredicateBinder.binds(condition)) {
      return new PredicateBinder(scope).bind(condition);
    } else if (node instanceof Cast cast) {
      return cast(cast.value(), cast.type());
    } else if (node instanceof Collate collate) {
      return typing.collate(value(collate.value()), collate.collation());
    } else if (node instanceof Case choice) {
      return new ConditionalBinder(scope).choice(choice, desired);
    } else if (node instanceof Conditional conditional) {
      return new ConditionalBinder(scope).bind(conditional, desired);
    } else if (node instanceof SubQuery query) {
      SubQueryBinder binder = new SubQueryBinder(scope);
      return switch (query.getKind()) {
        case EXISTS -> binder.exists(query.query());
        case ARRAY_QUERY_CONSTRUCTOR -> binder.array(query.query());
        default -> binder.scalar(query.query(), desired);
      };
    } else if (node instanceof Star star && !star.qualifier().isEmpty()) {
      return wholeRow(star.qualifier());
    } else if (node instanceof Default) {
      throw SqlState.SYNTAX_ERROR.error("DEFAULT is not allowed in this context");
    } else if (node instanceof FunctionCall.NamedArgument || node instanceof Queries.GroupingSets) {
      throw binding.error(Problem.UNEXPECTED_TOKEN, ((Node) node).text());
    }
    Typed container = new ContainerBinder(scope).bind(node, desired);
    return container != null ? container : binding.rules.expressions().bind(node, desired, scope);
  }

  private Typed wholeRow(List<String> names) {
    Typed row = new NameBinder(scope).wholeRow(names);
    if (row == null) {
      throw binding.error(Problem.NO_SUCH_STAR_RANGE, String.join(".", names));
    }
    return row;
  }

  private Typed operator(OperatorCall call, @Nullable DataType desired) {
    Comparison comparison = call.isPrefix() ? null : Comparison.of(call.symbol());
    return comparison == null
        ? binding.rules.expressions().operator(call, desired, scope)
        : binding.rules.expressions().comparison(comparison, call, scope);
  }

  private Typed logical(Logical logical) {
    List<Typed> operands = values(logical.operands(), typing.bool());
    List<RexNode> conditions = new ArrayList<>();
    for (Typed operand : operands) {
      conditions.add(
          Binding.within(
              logical.operands().get(conditions.size()),
              () -> typing.condition(operand, logical.getKind().name())));
    }
    if (Expr.anyHas(conditions, Expr.Trait.RETURNS_SET)) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "argument of %s must not return a set", logical.getKind());
    }
    return typing.result(
        Expr.of(Operation.Control.valueOf(logical.getKind().name()), typing.bool(), conditions),
        operands);
  }

  private Typed cast(SqlNode operand, TypeName type) {
    if (operand instanceof ArrayConstructor array && typing.type(type).isArray()) {
      return new ContainerBinder(scope).castArray(array, typing.type(type));
    }
    Typed value = value(operand);
    return Binding.within(value.isUntyped() ? operand : type, () -> typing.cast(value, type));
  }
}
