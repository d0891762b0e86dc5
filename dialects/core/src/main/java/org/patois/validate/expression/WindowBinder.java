package org.patois.validate.expression;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.plan.Expr;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.WindowUse;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.SortKey;
import org.patois.syntax.WindowSpec;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;

/** Validates calls over windows. */
public final class WindowBinder extends ScopedBinder {
  /** A call and its window, until the query's other clauses are planned. */
  public record Pending(List<Key> partition, List<Key> order, WindowUse use) {
    public Pending map(UnaryOperator<RexNode> change) {
      return new Pending(Key.map(partition, change), Key.map(order, change), use.map(change));
    }

    public List<List<Key>> window() {
      return List.of(partition, order);
    }
  }

  public WindowBinder(Scope scope) {
    super(scope);
  }

  Typed call(FunctionCall call, Resolved resolved) {
    WindowSpec over = call.clauses().over();
    if (over == null) {
      throw binding.error(Problem.MISSING_OVER, call.name());
    }
    checkClauses(call, resolved);
    List<RexNode> arguments = Typed.rexes(resolved.arguments());
    if (Expr.anyHas(arguments, Expr.Trait.WINDOW)) {
      throw binding.error(Problem.NESTED_WINDOW, AggregateBinder.nameOfFirst(arguments));
    } else if (Expr.anyHas(arguments, Expr.Trait.RETURNS_SET)) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "window function calls cannot contain set-returning function calls");
    }
    WindowSpec window = resolve(over, scope.level().windows());
    ExpressionBinder expressions = scope.in(Clause.WINDOW).withoutAliases().expressions();
    List<Key> partition =
        expressions.values(window.partition(), null).stream().map(typing::key).toList();
    List<Typed> sorted =
        expressions.values(window.order().stream().map(SortKey::value).toList(), null);
    List<Key> order = new ArrayList<>();
    for (SortKey key : window.order()) {
      order.add(typing.key(sorted.get(order.size()), key.descending, key.nullsFirst));
    }
    boolean framed = binding.rules.calls().keepsFrame(call, resolved.routine());
    WindowUse.Frame frame =
        frame(window.frame() == null ? WindowSpec.Frame.DEFAULT : window.frame(), sorted, order);
    Resolved computed = typing.overFrame(resolved, frame);
    WindowUse use =
        new WindowUse(
            typing.invocation(computed),
            Typed.rexes(computed.arguments()),
            new AggregateBinder(scope).filter(call),
            framed ? frame : frame(WindowSpec.Frame.DEFAULT, sorted, order));
    return typing.result(
        Expr.of(new Operation.Pending(true, new Pending(partition, order, use)), computed.result()),
        resolved.arguments());
  }

  private void checkClauses(FunctionCall call, Resolved resolved) {
    if (binding.has(Habit.WINDOW_IN_DEFINITION_IS_NESTED) && scope.clause() == Clause.WINDOW) {
      throw binding.error(Problem.NESTED_WINDOW, call.name());
    } else if (!scope.clause().allowsWindows) {
      throw binding.error(Problem.MISPLACED_WINDOW, scope.clause().description, call.name());
    } else if (call.clauses().distinct()) {
      throw binding.error(Problem.DISTINCT_WINDOW);
    } else if (!call.clauses().order().isEmpty()) {
      throw binding.error(Problem.ORDERED_WINDOW, call.name());
    } else if (resolved.routine().isAggregate()) {
      new AggregateBinder(scope).requireStar(call, resolved);
    } else if (call.clauses().filter() != null) {
      throw binding.error(Problem.FILTERED_WINDOW);
    }
  }

  /** Adds a window of the WINDOW clause, which may build on those before it. */
  public void declare(WindowSpec window) {
    List<WindowSpec> known = scope.level().windows();
    boolean lazy = binding.has(Habit.LAZY_WINDOW_CLAUSE);
    if (!lazy && known.stream().anyMatch(other -> other.name().equals(window.name()))) {
      throw Binding.at(
          window,
          SqlState.WINDOWING_ERROR.error("window \"%s\" is already defined", window.name()));
    }
    scope
        .level()
        .declareWindow(
            lazy && known.isEmpty()
                ? window
                : Binding.within(window, () -> resolve(window, known)));
  }

  /** The keys of the WINDOW clause, which are validated even if no call uses them. */
  public List<RexNode> declaredKeys() {
    List<SqlNode> keys = new ArrayList<>();
    for (WindowSpec window :
        binding.has(Habit.LAZY_WINDOW_CLAUSE)
            ? List.<WindowSpec>of()
            : Lists.reverse(scope.level().windows())) {
      window.order().forEach(key -> keys.add(key.value()));
      keys.addAll(window.partition());
    }
    return keys.stream()
        .map(key -> typing.key(scope.in(Clause.WINDOW).expressions().value(key)).value())
        .toList();
  }

  private WindowSpec resolve(WindowSpec window, List<WindowSpec> known) {
    String name = window.base();
    if (name == null) {
      return window;
    }
    WindowSpec base =
        known.stream()
            .filter(other -> binding.profile.sameName(other.name(), name))
            .findFirst()
            .orElseThrow(() -> binding.error(Problem.NO_SUCH_WINDOW, name));
    if (window.reference) {
      return base;
    } else if (!window.partition().isEmpty()) {
      throw binding.error(Problem.WINDOW_PARTITION_OVERRIDE, name);
    } else if (!window.order().isEmpty() && !base.order().isEmpty()) {
      throw binding.error(Problem.WINDOW_ORDER_OVERRIDE, name);
    } else if (base.frame() != null) {
      throw binding.error(Problem.WINDOW_FRAME_OVERRIDE, name);
    }
    return window.completed(
        base.partition(), window.order().isEmpty() ? base.order() : window.order(), window.frame());
  }

  private WindowUse.Frame frame(WindowSpec.Frame frame, List<Typed> sorted, List<Key> order) {
    if (frame.unit() == WindowSpec.Unit.GROUPS
        && order.isEmpty()
        && !binding.has(Habit.GROUPS_FRAME_NEEDS_NO_ORDER)) {
      throw SqlState.WINDOWING_ERROR.error("GROUPS mode requires an ORDER BY clause");
    }
    Key measure = null;
    List<WindowUse.Bound> bounds = new ArrayList<>();
    for (WindowSpec.Bound bound : List.of(frame.start(), frame.end())) {
      String side = bounds.isEmpty() ? "starting" : "ending";
      SqlNode offset = bound.offset();
      if (offset == null) {
        bounds.add(new WindowUse.Bound(bound.edge(), null, null));
      } else if (frame.unit() != WindowSpec.Unit.RANGE) {
        bounds.add(
            new WindowUse.Bound(
                bound.edge(),
                typing.frameRows(offset(offset, frame.unit()), side, frame.unit().name()),
                null));
      } else if (order.size() != 1) {
        throw binding.error(Problem.RANGE_NEEDS_ONE_KEY);
      } else {
        Key key = order.get(0);
        boolean preceding = bound.edge() == WindowSpec.Edge.PRECEDING;
        boolean reversed = preceding && binding.has(Habit.PRECEDING_ADDS_TO_OTHER_ROWS);
        boolean subtract = (preceding && !reversed) != key.descending();
        Typing.RangeOffset range =
            typing.frameRange(
                typing.settle(sorted.get(0)), offset(offset, frame.unit()), side, subtract);
        measure = typing.key(range.measure(), key.descending(), key.nullsFirst());
        bounds.add(new WindowUse.Bound(bound.edge(), range.offset(), range.threshold(), reversed));
      }
    }
    return new WindowUse.Frame(
        frame.unit(), bounds.get(0), bounds.get(1), frame.exclusion(), measure);
  }

  private Typed offset(SqlNode offset, WindowSpec.Unit unit) {
    Typed value = binding.rules.calls().frameOffset(offset, scope.in(Clause.FRAME));
    if (Expr.has(value.rex(), Expr.Trait.READS_ROW)) {
      throw Binding.at(
          offset,
          SqlState.INVALID_COLUMN_REFERENCE.error(
              "argument of %s must not contain variables", unit));
    }
    return value;
  }
}
