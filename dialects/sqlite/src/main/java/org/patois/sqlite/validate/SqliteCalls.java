package org.patois.sqlite.validate;

import com.google.common.base.Ascii;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.syntax.Condition;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Literal;
import org.patois.syntax.Node;
import org.patois.syntax.Select;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.expression.CallBinder;
import org.patois.validate.expression.CallRules;
import org.patois.validate.expression.ConditionalBinder;
import org.patois.validate.expression.ExpressionBinder;
import org.patois.validate.expression.WindowBinder.Pending;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Scope;

/** SQLite's calls ("SQL Language Expressions", section 15), aggregates and windows. */
public class SqliteCalls implements CallRules {
  /** These are spelled as ordinary functions, but are lazy or mere hints to the planner. */
  private static final Set<String> SPECIAL =
      Set.of("coalesce", "ifnull", "iif", "if", "likely", "unlikely", "likelihood");

  /** The JSON arrows are defined as functions, so quotes can name them. */
  @Override
  public boolean isCallable(String name) {
    return CallRules.super.isCallable(name) || name.startsWith("->");
  }

  @Override
  public @Nullable Typed special(FunctionCall call, Scope scope) {
    String name = Ascii.toLowerCase(call.name());
    if (!SPECIAL.contains(name)) {
      return null;
    }
    Typing typing = scope.binding.typing;
    ExpressionBinder expressions = scope.expressions();
    List<SqlNode> arguments = new ArrayList<>(call.arguments());
    int count = arguments.size();
    boolean hint = name.contains("like");
    if (name.endsWith("likely")
        ? count != 1
        : hint || name.equals("ifnull") ? count != 2 : count < 2) {
      throw SqlState.UNDEFINED_FUNCTION.error(
          "wrong number of arguments to function %s()", call.name());
    } else if (hint) {
      if (count == 2
          && !(Exprs.valueOf(expressions.value(arguments.get(1)).rex()) instanceof Double share
              && share >= 0
              && share <= 1)) {
        throw SqlState.INVALID_PARAMETER_VALUE.error(
            "second argument to likelihood() must be a constant between 0.0 and 1.0");
      }
      Typed value = typing.operator("+", List.of(expressions.value(arguments.get(0))), null);
      return typing.result(value.rex(), List.of(value));
    } else if (!name.endsWith("if")) {
      return new ConditionalBinder(scope).coalesce(arguments, name, null);
    } else if (count % 2 == 0) {
      arguments.add(Literal.of(Literal.Kind.NULL, "", call.span()));
    }
    return new ConditionalBinder(scope).searched(arguments, "CASE", null);
  }

  @Override
  public void checkAggregate(FunctionCall call, Scope scope) {
    call.arguments().forEach(argument -> refuseNested(argument, scope));
    refuseNested(call.clauses().filter(), scope);
    if (Set.of(Clause.WHERE, Clause.JOIN, Clause.FROM_FUNCTION).contains(scope.clause())) {
      scope.level().noteAggregateInCondition(call.name());
    }
    if (call.clauses().distinct() && call.arguments().size() != 1) {
      throw SqlState.GROUPING_ERROR.error("DISTINCT aggregates must have exactly one argument");
    }
  }

  /** An aggregate's arguments may hold no other, not even by an alias or from an outer query. */
  private static void refuseNested(@Nullable SqlNode node, Scope scope) {
    if (node instanceof SqlIdentifier name && name.isSimple()) {
      RexNode value = scope.expressions().value(name).rex();
      if (Expr.has(value, Expr.Trait.AGGREGATE) || Expr.has(value, Expr.Trait.WINDOW)) {
        throw SqlState.GROUPING_ERROR.error(
            "misuse of aliased %s %s",
            Expr.has(value, Expr.Trait.WINDOW) ? "window function" : "aggregate", name.getSimple());
      }
    } else if (node instanceof FunctionCall inner
        && inner.clauses().over() == null
        && new CallBinder(scope)
            .overloads(inner.name()).stream()
                .anyMatch(
                    routine ->
                        routine.isAggregate()
                            && routine.signature().accepts(inner.arguments().size()))) {
      throw scope.binding.error(Problem.NESTED_AGGREGATE, inner.name());
    } else if (node != null && !(node instanceof Condition.InQuery)) {
      Node.subexpressions(node).forEach(operand -> refuseNested(operand, scope));
    }
  }

  /** Under DISTINCT, an aggregate may still be ordered by anything. */
  @Override
  public List<Key> aggregateOrder(
      FunctionCall call, List<Key> distinct, List<Key> order, Scope scope) {
    return order;
  }

  @Override
  public SqlError misplacedAggregate(String name, Clause clause, Scope scope) {
    return clause != Clause.GROUP_BY && clause != scope.clause()
        ? SqlState.GROUPING_ERROR.error("misuse of aggregate: %s()", name)
        : CallRules.super.misplacedAggregate(name, clause, scope);
  }

  /** The functions that do not look at the frame do not check it either. */
  @Override
  public boolean keepsFrame(FunctionCall call, Routine routine) {
    return routine.isAggregate() || call.name().toLowerCase(Locale.ROOT).endsWith("_value");
  }

  /** An offset that is not constant counts as NULL, which is an error once it is used. */
  @Override
  public Typed frameOffset(SqlNode offset, Scope scope) {
    return isConstant(offset)
        ? scope.expressions().value(offset)
        : scope.binding.typing.literal(Literal.Kind.NULL, "");
  }

  private static boolean isConstant(SqlNode node) {
    return Binding.find(
            node,
            part ->
                part instanceof FunctionCall
                    || part instanceof Select
                    || (part instanceof SqlIdentifier name
                        && !name.toString().matches("(?i)true|false")))
        == null;
  }

  @Override
  public List<List<Pending>> windowOrder(List<List<Pending>> windows, List<RexNode> keys) {
    return Lists.reverse(windows);
  }
}
