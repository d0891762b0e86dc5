package org.patois.flow;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.Columns;
import org.patois.batch.Range;
import org.patois.batch.Scratch;
import org.patois.batch.Sorted;
import org.patois.batch.Threads;
import org.patois.plan.Comparison;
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
    private final Scratch values = new Scratch();
    private final UnaryOperator<Batch> sieve = RowTest.all(List.of(this::select));
    private long count;

    /** The first key of the last wanted row so far; null until there is such a row. */
    private @Nullable Column worst;

    Candidates(int wanted) {
      this.wanted = Math.max(1, wanted);
    }

    void add(Batch batch) {
      Batch kept = worst == null ? batch : sieve.apply(batch);
      if (kept.size() > 0) {
        copies.add(kept.copy());
        count += kept.size();
      }
      if (count >= 2L * wanted + Batch.CAPACITY / 4) {
        trim();
      }
    }

    private int select(Batch batch, Scratch rows) {
      Key key = keys.get(0);
      Column column = batch.column(width);
      Object bound = requireNonNull(worst).get(0);
      int[] listed = rows.ints(batch.size());
      Comparison notAfter = key.descending() ? Comparison.AT_LEAST : Comparison.AT_MOST;
      Range range =
          bound == null || (column.mayBeNull() && key.nullsFirst())
              ? null
              : Range.of(column, notAfter, bound, key.ordering());
      if (range != null) {
        return range.select(column, batch.size(), listed, values);
      }
      int kept = 0;
      for (int i = 0; i < batch.size(); i++) {
        listed[kept] = i;
        kept += key.compare(column.get(i), bound) <= 0 ? 1 : 0;
      }
      return kept;
    }

    private void trim() {
      Columns rows = Columns.of(copies, width + keys.size(), Threads.ONE);
      int[] order = new Sorted(rows, keys, Threads.ONE).order();
      worst = Column.constant(rows.vector(width).get(order[wanted - 1]));
      copies.clear();
      for (int from = 0; from < wanted; from += Batch.CAPACITY) {
        int[] some = Arrays.copyOfRange(order, from, Math.min(wanted, from + Batch.CAPACITY));
        copies.add(rows.at(some, some.length, false).copy());
      }
      count = wanted;
    }
  }
}
