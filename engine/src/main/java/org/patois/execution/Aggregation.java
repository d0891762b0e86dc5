package org.patois.execution;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.aggregate.AggregateFunction;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.plan.AggregateUse;
import org.patois.plan.Key;
import org.patois.session.Session;

/** One aggregate of a GROUP BY, with its FILTER, DISTINCT and ORDER BY. */
public final class Aggregation {
  private final AggregateFunction function;
  private final Evaluator[] arguments;
  private final Evaluator[] direct;
  private final @Nullable Evaluator filter;
  private final List<Key> distinct;
  private final Keys order;

  /** The state of a group whose rows must be sifted or sorted before the function sees them. */
  private static final class Gathered {
    final Set<Object> seen = new HashSet<>();
    final List<@Nullable Object[]> entries = new ArrayList<>();
  }

  public Aggregation(AggregateUse use, PlanCompiler compiler) {
    function = new AggregateFunction(use.call());
    arguments = compiler.evaluators(use.arguments());
    direct = compiler.evaluators(use.direct());
    filter = compiler.optional(use.filter());
    distinct = use.distinct();
    order = new Keys(use.order(), compiler);
  }

  public Object start(Session session) {
    return distinct.isEmpty() && order.keys.isEmpty() ? function.start(session) : new Gathered();
  }

  public void add(Object state, @Nullable Object[] row, Frame frame) {
    if (filter != null && !filter.holds(row, frame)) {
      return;
    }
    @Nullable Object[] values = Evaluator.evaluateAll(arguments, row, frame);
    if (!(state instanceof Gathered gathered)) {
      function.add(state, values, frame.session());
    } else if (distinct.isEmpty() || gathered.seen.add(Key.hash(distinct, values))) {
      gathered.entries.add(order.tagged(row, frame, values));
    }
  }

  /** The result for the group whose keys start a row. */
  public @Nullable Object finish(Object state, @Nullable Object[] keys, Frame frame) {
    Session session = frame.session();
    Object total = state instanceof Gathered ? function.start(session) : state;
    if (state instanceof Gathered gathered) {
      order.sort(gathered.entries, session);
      gathered.entries.forEach(entry -> function.add(total, Keys.payload(entry), session));
    }
    return function.result(total, Evaluator.evaluateAll(direct, keys, frame), session);
  }
}
