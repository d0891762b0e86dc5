package org.patois.flow;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.patois.aggregate.Accumulator;
import org.patois.aggregate.AggregateFunction;
import org.patois.aggregate.RowCounts;
import org.patois.aggregate.Tally;
import org.patois.batch.Batch;
import org.patois.batch.Columns;
import org.patois.batch.Scratch;
import org.patois.plan.AggregateUse;
import org.patois.plan.WindowUse;
import org.patois.session.Session;
import org.patois.storage.Layout;
import org.patois.storage.Vector;

/**
 * A count, sum or mean of exact numbers over any frame, as the difference of two running totals.
 * Each row of the result is a group of an {@link Accumulator}.
 */
final class FrameSums {
  private final AggregateUse use;
  private final AggregateFunction function;
  private final Object like;

  /** Before each position, and last after all: the sum of the values, and how many they are. */
  private final long[] totals;

  private final int[] counts;

  private FrameSums(AggregateUse use, Object like, long[] totals, int[] counts) {
    this.use = use;
    this.function = new AggregateFunction(use.call());
    this.like = like;
    this.totals = totals;
    this.counts = counts;
  }

  /** Takes the columns that the call reads, in their order. Null if it is of another kind. */
  static @Nullable FrameSums of(WindowUse window, Columns rows) {
    if (!window.call().routine().isAggregate() || window.filter() != null) {
      return null;
    }
    AggregateUse use = AggregateUse.plain(window.call(), window.arguments());
    Tally tally = Tally.of(use);
    int column = use.arguments().isEmpty() ? -1 : KeyFilter.columnOf(use.arguments().get(0));
    Layout layout = column < 0 ? Layout.EMPTY : rows.vector(column).layout();
    boolean sums = tally == Tally.TOTAL && (layout.isWhole() || layout.isDecimal());
    if (!sums && !(tally == Tally.COUNT && (column >= 0 || use.arguments().isEmpty()))) {
      return null;
    }
    long[] totals = new long[rows.size() + 1];
    int[] counts = new int[rows.size() + 1];
    long[] values = new long[Math.min(rows.size(), Batch.CAPACITY)];
    // While the magnitudes add up to a long, no frame's sum overflows on the way.
    long magnitude = 0;
    Scratch scratch = new Scratch();
    for (int part = 0, at = 0; part < rows.parts(); part++) {
      Batch batch = rows.part(part, scratch);
      if (sums) {
        batch.column(column).readLongs(batch.size(), values);
      }
      for (int i = 0; i < batch.size(); i++, at++) {
        boolean present = column < 0 || !batch.column(column).isNull(i);
        long value = present ? values[i] : 0;
        totals[at + 1] = totals[at] + value;
        counts[at + 1] = counts[at] + (present ? 1 : 0);
        magnitude += Math.abs(value);
        if (magnitude < 0 || value == Long.MIN_VALUE) {
          return null;
        }
      }
    }
    return new FrameSums(
        use, layout.isDecimal() ? rows.vector(column).firstDecimal() : 0L, totals, counts);
  }

  /** The results for some rows, given each one's frame as pairs of positions. */
  Vector over(int count, IntFunction<int[]> frames, Session session) {
    RowCounts rows = new RowCounts();
    rows.extend(count);
    Accumulator accumulator = new Accumulator(use, function, rows, session);
    long[] sums = accumulator.totals(like);
    for (int row = 0; row < count; row++) {
      int[] frame = frames.apply(row);
      for (int i = 0; i < frame.length; i += 2) {
        if (frame[i] < frame[i + 1]) {
          sums[row] += totals[frame[i + 1]] - totals[frame[i]];
          rows.rows()[row] += counts[frame[i + 1]] - counts[frame[i]];
        }
      }
    }
    return accumulator.results(0, count);
  }
}
