package org.patois.flink.worker;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.aggregate.AggregateFunction;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.execution.Aggregation;
import org.patois.execution.PlanCompiler;
import org.patois.plan.AggregateUse;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.session.Session;

/** One aggregate of the dialect, in a form whose states merge and can be written as bytes. */
public final class Fold {
  private final Evaluator[] filter;
  private final Evaluator[] values;
  private final Aggregation aggregation;
  private final AggregateFunction function;
  private final boolean keepsRows;

  /**
   * The work of an aggregate.
   *
   * @param keepsRows whether the state counts each different row, and the aggregate runs only when
   *     its result is asked for. That serves for any aggregate, and can take rows back
   * @param witnesses further values that tell rows apart, so that several aggregates that keep rows
   *     have the same ones in the same order
   */
  public record Of(AggregateUse use, boolean keepsRows, List<RexNode> witnesses)
      implements Program.Work<Fold> {
    @Override
    public Fold compile(PlanCompiler compiler) {
      return new Fold(this, compiler);
    }
  }

  private Fold(Of work, PlanCompiler compiler) {
    AggregateUse use = work.use;
    List<RexNode> all = new ArrayList<>(use.arguments());
    all.addAll(Key.values(use.order()));
    List<RexNode> places = new ArrayList<>();
    all.forEach(value -> places.add(new RexInputRef(places.size(), value.getType())));
    Iterator<RexNode> next = places.iterator();
    AggregateUse overValues =
        new AggregateUse(
            use.call(),
            Exprs.map(use.arguments(), argument -> next.next()),
            null,
            use.distinct(),
            Key.map(use.order(), key -> next.next()),
            use.direct());
    all.addAll(work.witnesses);
    this.filter = Program.evaluators(Stream.ofNullable(use.filter()).toList(), compiler);
    this.values = Program.evaluators(all, compiler);
    this.aggregation = new Aggregation(overValues, compiler);
    this.function = new AggregateFunction(use.call());
    this.keepsRows = work.keepsRows;
  }

  Object start(Session session) {
    return keepsRows ? new LinkedHashMap<String, Long>() : aggregation.start(session);
  }

  /** Takes a row in or, with a count of -1, back. */
  void add(Object state, @Nullable Object[] row, int count, Task<?> task) {
    if (!Evaluator.allHold(filter, row, task.frame)) {
      return;
    }
    @Nullable Object[] evaluated = Evaluator.evaluateAll(values, row, task.frame);
    if (keepsRows) {
      count(state, new String(task.wire.packValue(evaluated), StandardCharsets.ISO_8859_1), count);
    } else if (count > 0) {
      aggregation.add(state, evaluated, task.frame);
    } else {
      throw SqlError.unsupported("taking a row back from an aggregate over insertions");
    }
  }

  void merge(Object state, Object later, Session session) {
    if (keepsRows) {
      counts(later).forEach((row, count) -> count(state, row, count));
    } else {
      function.merge(state, later, session);
    }
  }

  @Nullable Object finish(Object state, Task<?> task) {
    Object total = keepsRows ? aggregation.start(task.frame.session()) : state;
    if (keepsRows) {
      counts(state)
          .forEach(
              (bytes, count) -> {
                Object row = task.wire.unpackValue(bytes.getBytes(StandardCharsets.ISO_8859_1));
                for (long i = 0; i < count; i++) {
                  aggregation.add(total, (Object[]) row, task.frame);
                }
              });
    }
    return aggregation.finish(total, Evaluator.NO_ROW, task.frame);
  }

  /** The key is a row's bytes, one to a character. */
  @SuppressWarnings("unchecked")
  private static Map<String, Long> counts(Object state) {
    return (Map<String, Long>) state;
  }

  private static void count(Object state, String row, long change) {
    counts(state).merge(row, change, (a, b) -> a + b == 0 ? null : a + b);
  }
}
