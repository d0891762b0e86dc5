package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;
import org.patois.plan.PlanNode;
import org.patois.plan.Recursion;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;

/** WITH items and recursion. */
final class WithOperators {
  private WithOperators() {}

  static Operator compile(PlanNode node, PlanCompiler compiler) {
    if (node instanceof SpoolRead read) {
      int cell = compiler.cells.of(read.slot);
      return execution -> ((RowBuffer) requireNonNull(execution.get(cell))).reader();
    }
    compiler.plainPlans.enter(node);
    Operator first = compiler.compile(node.getInput(0));
    // Its readers may stop early.
    Operator second = compiler.compileAnew(node.getInput(1), node instanceof Spool);
    if (node instanceof Recursion recursion) {
      List<Key> distinct = recursion.rules.distinct();
      Step step =
          new Step(
              second,
              compiler.cells.of(recursion.slot),
              recursion.rules.rowByRow(),
              distinct == null ? null : new Keys(distinct, compiler),
              new Keys(recursion.rules.priority(), compiler));
      return execution -> new Rounds(first.open(execution), step, execution);
    }
    Spool spool = (Spool) node;
    int cell = compiler.cells.of(spool.slot);
    return execution -> {
      RowBuffer buffer = new RowBuffer(new ArrayList<>(), restartable(second, execution));
      execution.set(cell, buffer);
      if (spool.modifies) {
        execution.changes().beforeEnd(buffer::grow);
      }
      return first.open(execution);
    };
  }

  /** A reader's spent budget may unwind an item, which then starts again for the next reader. */
  private static Rows restartable(Operator item, Execution execution) {
    return new Rows() {
      private @Nullable Rows rows;
      private long given;

      @Override
      public @Nullable Object @Nullable [] next() {
        Rows current = rows;
        rows = null;
        if (current == null) {
          current = item.open(execution).skip(given, execution.session());
        }
        @Nullable Object[] row = current.next();
        rows = current;
        given++;
        return row;
      }
    };
  }

  private record Step(
      Operator operator, int cell, boolean rowByRow, @Nullable Keys distinct, Keys priority) {}

  /** A recursion, which computes no more than is asked of it, so it may well be endless. */
  private static final class Rounds implements Rows {
    private final Step step;
    private final Execution execution;
    private final Set<Object> seen = new HashSet<>();
    private final Queue<@Nullable Object[]> queue;
    private Rows current;
    private List<@Nullable Object[]> latest = new ArrayList<>();
    private long arrivals;

    Rounds(Rows seed, Step step, Execution execution) {
      this.step = step;
      this.execution = execution;
      this.current = fresh(seed);
      Comparator<@Nullable Object[]> byKeys = step.priority::compare;
      this.queue =
          step.priority.keys.isEmpty()
              ? new ArrayDeque<>()
              : new PriorityQueue<>(byKeys.thenComparing(entry -> (Long) Keys.payload(entry)[0]));
    }

    private Rows fresh(Rows rows) {
      Keys distinct = step.distinct;
      return distinct == null ? rows : rows.filter(row -> seen.add(distinct.hash(row, execution)));
    }

    private void startRound() {
      execution.set(step.cell, new RowBuffer(latest, null));
      latest = new ArrayList<>();
      current = fresh(step.operator.open(execution));
    }

    @Override
    public @Nullable Object @Nullable [] next() {
      execution.session().checkCancelled();
      @Nullable Object[] row = step.rowByRow ? dequeue() : current.next();
      if (row == null && !latest.isEmpty()) {
        startRound();
        row = current.next();
      }
      if (row != null) {
        latest.add(row);
      }
      return row;
    }

    private @Nullable Object @Nullable [] dequeue() {
      if (!latest.isEmpty()) {
        startRound();
      }
      current.forEach(
          row -> queue.add(step.priority.tagged(row, execution, new Object[] {arrivals++, row})));
      @Nullable Object[] entry = queue.poll();
      return entry == null ? null : Keys.payload(Keys.payload(entry));
    }
  }
}
