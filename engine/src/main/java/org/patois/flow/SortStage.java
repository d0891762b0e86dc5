package org.patois.flow;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.patois.batch.Batch;
import org.patois.batch.Columns;
import org.patois.batch.Sorted;
import org.patois.batch.Threads;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.plan.Sorting;

/** Sorts rows, or finds the first of them. */
final class SortStage implements Stage {
  private final Stage input;
  private final List<Key> keys;
  private final Projector projector;
  private final TopCount top;
  private final int width;

  SortStage(Sorting sort, FlowCompiler compiler) {
    input = compiler.stage(sort.input());
    keys = sort.keys;
    projector = Projector.appending(sort.input(), Key.values(keys), compiler);
    top = new TopCount(sort, compiler.rows::interpreted);
    width = Plans.width(sort);
  }

  @Override
  public Flow open(Run run, List<KeyFilter> filters) {
    int most = Ints.saturatedCast(top.evaluate(run.frame()));
    List<Batch> copies = new ArrayList<>();
    input
        .open(run, top.isAbsent() ? filters : List.of())
        .then(projector.open(run))
        .fold(frame -> new Candidates(most), Candidates::add)
        .forEach(candidates -> copies.addAll(candidates.copies));
    Columns rows = Columns.of(copies, width + keys.size(), run);
    int[] order = new Sorted(rows, keys, run).order();
    return Flow.of(run, Source.of(rows, order, Math.min(most, order.length)))
        .then(frame -> batch -> batch.columns(0, width));
  }

  /** The rows that may be among the first. When enough have gathered, the others are dropped. */
  private final class Candidates {
    private final int wanted;
    private final List<Batch> copies = new ArrayList<>();
    private long count;

    /** Drops what does not come before the last wanted row so far, once there is such a row. */
    private UnaryOperator<Batch> sieve = UnaryOperator.identity();

    Candidates(int wanted) {
      this.wanted = Math.max(1, wanted);
    }

    void add(Batch batch) {
      Batch kept = sieve.apply(batch);
      if (kept.size() > 0) {
        copies.add(kept.copy());
        count += kept.size();
      }
      if (count >= 2L * wanted + Batch.CAPACITY / 4) {
        trim();
      }
    }

    private void trim() {
      Columns rows = Columns.of(copies, width + keys.size(), Threads.ONE);
      int[] order = new Sorted(rows, keys, Threads.ONE).order();
      sieve = RowTest.all(List.of(new Cutoff(keys, rows.row(order[wanted - 1]))));
      copies.clear();
      for (int from = 0; from < wanted; from += Batch.CAPACITY) {
        int[] some = Arrays.copyOfRange(order, from, Math.min(wanted, from + Batch.CAPACITY));
        copies.add(rows.at(some, some.length, false).copy());
      }
      count = wanted;
    }
  }
}
