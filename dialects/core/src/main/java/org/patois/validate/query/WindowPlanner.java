package org.patois.validate.query;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Windowing;
import org.patois.validate.Binding;
import org.patois.validate.expression.WindowBinder;

/** Plans the operators that compute the window calls of a query. */
final class WindowPlanner {
  private WindowPlanner() {}

  /**
   * Adds an operator for each window that the values use, and makes them read its columns.
   *
   * @param keys what the query's other clauses sort, group or partition by, in the order of
   *     validation
   */
  static RelNode plan(RelNode input, List<RexNode> values, List<RexNode> keys, Binding binding) {
    Map<List<List<Key>>, List<WindowBinder.Pending>> windows = new LinkedHashMap<>();
    values.forEach(
        value ->
            Exprs.visit(
                value,
                part -> {
                  if (Expr.operationOf(part) instanceof Operation.Pending pending
                      && pending.use() instanceof WindowBinder.Pending call) {
                    List<WindowBinder.Pending> calls =
                        windows.computeIfAbsent(call.window(), window -> new ArrayList<>());
                    if (!calls.contains(call)) {
                      calls.add(call);
                    }
                  }
                }));
    if (windows.isEmpty()) {
      return input;
    }
    // Sets among the keys are expanded first, and the select list shares their rows.
    List<RexNode> sets =
        windows.keySet().stream()
            .flatMap(List::stream)
            .flatMap(List::stream)
            .map(Key::value)
            .filter(key -> Expr.has(key, Expr.Trait.RETURNS_SET))
            .toList();
    List<RexNode> expanded = new ArrayList<>(sets);
    RelNode plan = SetBinder.plan(binding.typing.windowInput(input), expanded, binding.typing);
    UnaryOperator<RexNode> overSets =
        node ->
            Exprs.replace(
                node, part -> sets.contains(part) ? expanded.get(sets.indexOf(part)) : null);
    Map<Object, RexNode> columns = new HashMap<>();
    for (List<WindowBinder.Pending> calls :
        binding.rules.calls().windowOrder(new ArrayList<>(windows.values()), keys)) {
      int width = Plans.width(plan);
      plan =
          new Windowing(
              plan,
              Key.map(calls.get(0).partition(), overSets),
              Key.map(calls.get(0).order(), overSets),
              calls.stream().map(call -> call.use().map(overSets)).toList());
      for (WindowBinder.Pending call : calls) {
        columns.put(call, Plans.column(plan, width++));
      }
    }
    values.replaceAll(
        value ->
            Exprs.replace(
                overSets.apply(value),
                part ->
                    Expr.operationOf(part) instanceof Operation.Pending pending
                        ? columns.get(pending.use())
                        : null));
    return plan;
  }
}
