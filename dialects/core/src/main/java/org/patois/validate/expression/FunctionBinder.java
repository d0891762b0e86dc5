package org.patois.validate.expression;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.FunctionUse;
import org.patois.catalog.UserFunction;
import org.patois.function.Signature;
import org.patois.function.Volatility;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Limit;
import org.patois.plan.LockRows;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Slot;
import org.patois.plan.TableRead;
import org.patois.syntax.Definition;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Analyzer;
import org.patois.validate.Binding;
import org.patois.validate.definition.FunctionBody;
import org.patois.validate.query.Query;
import org.patois.validate.scope.Boundary;
import org.patois.validate.scope.Clause;

/**
 * Validates calls of functions written in SQL. A body of one query is written in; any other is left
 * to the connection, which runs its statements at each call.
 */
public final class FunctionBinder {
  private final Binding binding;
  private final Typing typing;
  private final Resolved call;
  private final UserFunction function;
  private final boolean set;

  FunctionBinder(Binding binding, Resolved call) {
    this.binding = binding;
    this.typing = binding.typing;
    this.call = call;
    this.function =
        binding.namespace().functions(call.routine().name()).stream()
            .filter(own -> own.routine() == call.routine())
            .findFirst()
            .orElseThrow();
    this.set = call.routine().signature().returnsSet();
  }

  public static Typed fallback(Binding binding, SqlNode expression, DataType type) {
    Typed value = binding.root().over(Clause.DEFAULT).expressions().value(expression);
    return binding.typing.require(value, type, "DEFAULT");
  }

  /** In FROM, a lone named output gives its name to the column, as the field of a row does. */
  Typed bind(boolean inFrom) {
    binding.environment.dependencies().add(function.identity());
    List<Typed> arguments = arguments();
    List<Definition.Parameter> outputs = function.source().outputs();
    String name = inFrom && outputs.size() == 1 ? outputs.get(0).name() : null;
    DataType result =
        name == null || call.result().isRow()
            ? call.result()
            : DataType.record(List.of(new Field(name, call.result())));
    List<RexNode> values = Typed.rexes(arguments);
    FunctionUse use =
        new FunctionUse(
            function, Exprs.types(values), typing.derive(arguments).collation(), result);
    RexNode inline = isOneQuery() ? inlined(use, values) : null;
    RexNode value = inline != null ? inline : statements(use, values);
    return typing.result(set ? typing.intrinsic("$each", result, value) : value, arguments);
  }

  private List<Typed> arguments() {
    List<Definition.Parameter> inputs = function.source().inputs();
    List<Typed> given = call.arguments();
    List<Typed> arguments = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      Definition.Parameter input = inputs.get(i);
      Typed argument = given.get(i);
      DataType type = input.variadic() ? argument.type().array() : argument.type();
      if (Exprs.valueOf(argument.rex()) instanceof Signature.Parameter) {
        argument = fallback(binding, requireNonNull(input.fallback()), type);
      } else if (input.variadic() && !call.spread()) {
        List<Typed> rest = given.subList(i, given.size());
        argument = typing.result(typing.intrinsic("$array", type, Typed.rexes(rest)), rest);
      }
      arguments.add(argument);
    }
    return arguments;
  }

  private boolean isOneQuery() {
    return function.source().body().size() == 1
        && !changesRows(function)
        && !binding.isInside(function);
  }

  private static boolean changesRows(UserFunction function) {
    return function.source().body().stream().anyMatch(Analyzer::modifies);
  }

  private RexNode statements(FunctionUse use, List<RexNode> arguments) {
    List<RexNode> operands = new ArrayList<>(arguments);
    operands.add(0, Exprs.internal(use));
    return typing.intrinsic("$call", set ? use.result().nestedArray() : use.result(), operands);
  }

  /** Like calls share a plan, so that GROUP BY and DISTINCT find them equal. */
  private @Nullable RexNode inlined(FunctionUse use, List<RexNode> arguments) {
    if (Expr.anyHas(arguments, Expr.Trait.VOLATILE)) {
      return expand(use, arguments);
    }
    RexNode known = binding.shareCall(List.of(use, arguments), () -> expand(use, arguments));
    // Volatile expressions are told apart by identity.
    return known instanceof Expr call
        ? Expr.of(call.operation(), call.dataType(), call.getOperands())
        : known;
  }

  /** The body as an expression or a sub-query; null where neither would do what the call does. */
  private @Nullable RexNode expand(FunctionUse use, List<RexNode> arguments) {
    Boundary boundary = new Boundary(false);
    FunctionBody body = new FunctionBody(binding, use);
    Query query = body.query(arguments, boundary);
    boolean discardsRows =
        use.result() == PseudoTypes.VOID
            && (set || !Plans.types(query.plan()).equals(List.of(PseudoTypes.VOID)));
    if (discardsRows || needsOwnSnapshot(query.plan()) || LockRows.isIn(query.plan())) {
      return null;
    }
    RexNode result = body.result(query);
    RexNode plain = set ? null : expression(query.plan(), result, arguments, boundary);
    if (plain != null) {
      return plain;
    }
    RelNode plan = Plans.project(query.plan(), List.of(result));
    // Every argument is evaluated, whether or not the body uses it.
    List<RexNode> inside = Exprs.map(arguments, argument -> boundary.capture(argument, "argument"));
    if (function.routine().strict() && !inside.isEmpty()) {
      plan = withoutRowsIfNull(plan, inside);
    }
    Operation.SubQuery subQuery =
        new Operation.SubQuery(
            set ? Operation.Reduction.ARRAY : Operation.Reduction.FIRST,
            plan,
            boundary.slots(),
            List.of(),
            !Plans.has(plan, Expr.Trait.VOLATILE));
    return Expr.of(subQuery, set ? use.result().nestedArray() : use.result(), boundary.values());
  }

  /** The value of a body without FROM, if writing the arguments into it repeats no work. */
  private @Nullable RexNode expression(
      RelNode plan, RexNode result, List<RexNode> arguments, Boundary boundary) {
    if (!(plan instanceof Project select
            && select.getInput() instanceof RowList unit
            && unit.isUnit())
        || Expr.anyHas(arguments, Expr.Trait.VOLATILE)
        || Expr.anyHas(arguments, Expr.Trait.RETURNS_SET)) {
      return null;
    }
    RexNode value = Exprs.substitute(result, select.getProjects());
    boolean strict = function.routine().strict() && !arguments.isEmpty();
    boolean immutable = function.routine().volatility() == Volatility.IMMUTABLE;
    Set<Slot> read = new HashSet<>();
    boolean[] fits = {
      !Expr.has(value, Expr.Trait.VOLATILE) && !Expr.has(value, Expr.Trait.SUB_QUERY)
    };
    Exprs.visit(
        value,
        part -> {
          if (Expr.operationOf(part) instanceof Operation.Variable argument) {
            fits[0] &=
                (read.add(argument.slot()) && !strict)
                    || Exprs.isTrivial(
                        boundary.values().get(boundary.slots().indexOf(argument.slot())));
          } else if (Expr.operationOf(part) instanceof Operation.Invoke inner) {
            // An index or a generated column takes the function at its word.
            fits[0] &= !immutable || inner.routine().volatility() == Volatility.IMMUTABLE;
          }
        });
    // An argument that the body does not use must still be checked against GROUP BY.
    if (!fits[0]
        || !arguments.stream()
            .allMatch(argument -> Exprs.isConstant(argument) || isRead(argument, read, boundary))) {
      return null;
    }
    RexNode written = boundary.release(value);
    DataType type = Exprs.typeOf(written);
    return strict
        ? Expr.of(
            Operation.Control.CASE, type, anyNull(arguments), Exprs.constant(null, type), written)
        : written;
  }

  private static boolean isRead(RexNode argument, Set<Slot> read, Boundary boundary) {
    int index = boundary.values().indexOf(argument);
    return index >= 0 && read.contains(boundary.slots().get(index));
  }

  private RexNode anyNull(List<RexNode> arguments) {
    return Exprs.or(
        Exprs.map(
            arguments, argument -> Expr.of(Operation.Control.IS_NULL, typing.bool(), argument)));
  }

  /** A volatile function sees the rows that its caller, or an earlier call, has changed. */
  private boolean needsOwnSnapshot(RelNode plan) {
    return function.routine().volatility() == Volatility.VOLATILE
        && Plans.contains(plan, TableRead.class::isInstance)
        && (binding.mayModify()
            || binding.namespace().all(UserFunction.class).stream()
                .anyMatch(FunctionBinder::changesRows));
  }

  private RelNode withoutRowsIfNull(RelNode plan, List<RexNode> arguments) {
    DataType count = typing.bigint();
    RexNode limit =
        Expr.of(
            Operation.Control.CASE,
            count,
            anyNull(arguments),
            Exprs.constant(0L, count),
            Exprs.constant(null, count));
    return new Limit(plan, null, limit, List.of());
  }
}
