package org.patois.validate.expression;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.intrinsic.HypotheticalSets;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.SortKey;
import org.patois.type.DataType;
import org.patois.typing.Call;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;
import org.patois.validate.Habit;
import org.patois.validate.scope.Boundary;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;

/** Validates calls of aggregates, and finds the query that each belongs to. */
public final class AggregateBinder extends ScopedBinder {
  /** The routine of a pending GROUPING(...), which picks a constant by the grouping set. */
  public static final String GROUPING = "$choose";

  private static final Set<String> HYPOTHETICAL =
      Set.of("rank", "dense_rank", "percent_rank", "cume_dist");

  AggregateBinder(Scope scope) {
    super(scope);
  }

  Typed call(FunctionCall call, Resolved resolved) {
    requireStar(call, resolved);
    List<Typed> arguments = resolved.arguments();
    binding.rules.calls().checkAggregate(call, scope);
    List<Key> distinct =
        call.clauses().distinct() ? arguments.stream().map(typing::key).toList() : List.of();
    List<Key> order =
        binding.rules.calls().aggregateOrder(call, distinct, keys(call.clauses().order()), scope);
    AggregateUse use =
        new AggregateUse(
            typing.invocation(resolved),
            Typed.rexes(arguments),
            filter(call),
            distinct,
            order,
            List.of());
    return place(use, call.name(), arguments);
  }

  void requireStar(FunctionCall call, Resolved resolved) {
    // The name count_rows means count(*), and so needs no star.
    if (resolved.arguments().isEmpty()
        && !call.clauses().star()
        && !call.name().equals("count_rows")) {
      binding.rules.calls().checkMissingStar(call);
    }
  }

  private List<Key> keys(List<SortKey> order) {
    return order.stream()
        .map(
            key ->
                typing.key(scope.expressions().value(key.value()), key.descending, key.nullsFirst))
        .toList();
  }

  @Nullable RexNode filter(FunctionCall call) {
    SqlNode written = call.clauses().filter();
    RexNode filter = written == null ? null : scope.expressions().condition(written, "FILTER");
    if (filter != null
        && Expr.has(filter, Expr.Trait.AGGREGATE)
        && (call.clauses().over() == null || !binding.has(Habit.AGGREGATES_IN_WINDOW_FILTER))) {
      throw binding.error(Problem.MISPLACED_AGGREGATE, "FILTER", nameOfFirst(List.of(filter)));
    } else if (filter != null && Expr.has(filter, Expr.Trait.WINDOW)) {
      throw binding.error(Problem.MISPLACED_WINDOW, "FILTER", nameOfFirst(List.of(filter)));
    }
    return filter;
  }

  /** The name of the first aggregate or window function in some expressions. */
  public static String nameOfFirst(List<RexNode> expressions) {
    List<String> names = new ArrayList<>();
    expressions.forEach(
        expression ->
            Exprs.visit(
                expression,
                part -> {
                  if (Expr.operationOf(part) instanceof Operation.Pending pending) {
                    names.add(
                        (pending.use() instanceof AggregateUse use
                                ? use.call()
                                : ((WindowBinder.Pending) pending.use()).use().call())
                            .routine()
                            .name());
                  }
                }));
    return names.get(0);
  }

  Typed orderedSet(FunctionCall call, List<Routine> overloads) {
    List<Typed> direct = scope.expressions().values(call.arguments(), null);
    List<Typed> aggregated =
        scope
            .expressions()
            .values(call.clauses().order().stream().map(SortKey::value).toList(), null);
    if (call.clauses().over() != null) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "OVER is not supported for ordered-set aggregate %s", call.name());
    } else if (HYPOTHETICAL.contains(call.name())) {
      return hypothetical(call, direct, aggregated);
    }
    List<Typed> all = Stream.concat(direct.stream(), aggregated.stream()).toList();
    Resolved resolved =
        typing.resolve(new Call(call.name(), false, all, List.of(), false, null), overloads);
    int directCount = resolved.routine().signature().directCount();
    if (directCount < 0) {
      throw SqlState.WRONG_OBJECT_TYPE.error(
          "%s is not an ordered-set aggregate, so it cannot have WITHIN GROUP", call.name());
    } else if (directCount != direct.size()) {
      throw SqlState.UNDEFINED_FUNCTION.error(
          "function %s does not take %d direct arguments", call.name(), direct.size());
    }
    List<Typed> values = resolved.arguments().subList(directCount, all.size());
    List<RexNode> directValues = Typed.rexes(resolved.arguments().subList(0, directCount));
    return place(
        new AggregateUse(
            typing.invocation(resolved),
            Typed.rexes(values),
            filter(call),
            List.of(),
            orderOf(call, values),
            directValues),
        call.name(),
        values);
  }

  private List<Key> orderOf(FunctionCall call, List<Typed> values) {
    List<Key> order = new ArrayList<>();
    for (SortKey key : call.clauses().order()) {
      order.add(typing.key(values.get(order.size()), key.descending, key.nullsFirst));
    }
    return order;
  }

  private Typed hypothetical(FunctionCall call, List<Typed> direct, List<Typed> aggregated) {
    if (direct.size() != aggregated.size()) {
      throw SqlState.UNDEFINED_FUNCTION.error(
          "function %s needs as many direct arguments as ordering columns", call.name());
    }
    List<Typed> given = new ArrayList<>();
    List<Typed> values = new ArrayList<>();
    for (int i = 0; i < direct.size(); i++) {
      List<Typed> pair =
          typing.unify(List.of(aggregated.get(i), direct.get(i)), "WITHIN GROUP", null);
      values.add(pair.get(0).with(typing.derive(pair)));
      given.add(pair.get(1));
    }
    List<Key> order = orderOf(call, values);
    List<RexNode> question =
        List.of(
            Exprs.internal(new HypotheticalSets.Question(call.name(), order)),
            typing.row(given, List.of()).rex());
    DataType result =
        call.name().equals("rank") || call.name().equals("dense_rank")
            ? typing.bigint()
            : typing.real();
    Expr marker = typing.intrinsic("$hypothetical", result);
    return place(
        new AggregateUse(
            (Operation.Invoke) marker.operation(),
            List.of(typing.row(values, List.of()).rex()),
            filter(call),
            List.of(),
            order,
            question),
        call.name(),
        List.of());
  }

  Typed grouping(List<SqlNode> operands) {
    if (operands.size() >= Integer.SIZE) {
      throw SqlState.TOO_MANY_ARGUMENTS.error("GROUPING must have fewer than 32 arguments");
    }
    List<RexNode> arguments =
        operands.stream().map(operand -> scope.expressions().settled(operand).rex()).toList();
    return place(
        AggregateUse.plain(
            (Operation.Invoke) typing.intrinsic(GROUPING, typing.integer()).operation(), arguments),
        "grouping",
        List.of());
  }

  /** An aggregate belongs to the innermost query whose columns it reads, or else to its own. */
  private Typed place(AggregateUse written, String name, List<Typed> arguments) {
    Scope owner = scope;
    AggregateUse use = written;
    AggregateUse moved = written;
    for (Scope outer = scope.parent; outer != null && !readsRow(moved); outer = outer.parent) {
      Boundary boundary = outer.boundary;
      if (boundary != null) {
        moved = moved.map(boundary::release).mapDirect(boundary::release);
      } else if (outer.frame != null && outer.frame.level() == null) {
        break;
      }
      if (boundary != null
          && readsRow(moved)
          && requireNonNull(outer.parent).frame().level() != null) {
        owner = requireNonNull(outer.parent);
        use = moved;
      }
    }
    if (owner != scope && Expr.anyHas(written.direct(), Expr.Trait.READS_ROW)) {
      throw SqlState.GROUPING_ERROR.error(
          "outer-level aggregate cannot contain a lower-level variable in its direct arguments");
    }
    check(use, owner.clause(), name);
    owner.level().addAggregate(use);
    return scope.bringFrom(
        owner,
        typing.result(Expr.of(new Operation.Pending(false, use), use.type()), arguments),
        name);
  }

  private static boolean readsRow(AggregateUse use) {
    return Expr.anyHas(use.expressions(), Expr.Trait.READS_ROW);
  }

  private void check(AggregateUse use, Clause clause, String name) {
    List<RexNode> parts = use.expressions();
    parts.addAll(use.direct());
    if (Expr.anyHas(parts, Expr.Trait.WINDOW)) {
      throw binding.error(Problem.WINDOW_IN_AGGREGATE, nameOfFirst(parts));
    } else if (Expr.anyHas(parts, Expr.Trait.AGGREGATE)) {
      throw binding.error(Problem.NESTED_AGGREGATE, nameOfFirst(parts));
    } else if (Expr.anyHas(parts, Expr.Trait.RETURNS_SET)) {
      throw binding.rules.calls().setInAggregate(binding);
    } else if (!clause.allowsAggregates) {
      throw binding.rules.calls().misplacedAggregate(name, clause, scope);
    }
  }
}
