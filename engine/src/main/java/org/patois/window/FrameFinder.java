package org.patois.window;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.WindowUse;
import org.patois.syntax.WindowSpec;

/** Finds the frame of each row of a partition. */
final class FrameFinder {
  private final WindowUse.Frame frame;
  private final End start;
  private final End end;
  private final @Nullable Evaluator measure;

  /** One end of the frame; {@code after} is 1 for the one that lies past the frame's last row. */
  private record End(
      WindowSpec.Edge edge,
      int after,
      @Nullable Evaluator offset,
      @Nullable Evaluator threshold,
      boolean reversed) {
    static End of(WindowUse.Bound bound, int after, Function<RexNode, Evaluator> compiler) {
      RexNode offset = bound.offset();
      RexNode threshold = bound.threshold();
      RexNode applied =
          offset == null || threshold == null
              ? null
              : Expr.of(Operation.Control.LET, Exprs.typeOf(threshold), offset, threshold);
      return new End(
          bound.edge(),
          after,
          offset == null ? null : compiler.apply(offset),
          applied == null ? null : compiler.apply(applied),
          bound.reversed());
    }
  }

  FrameFinder(WindowUse.Frame frame, Function<RexNode, Evaluator> compiler) {
    this.frame = frame;
    this.start = End.of(frame.start(), 0, compiler);
    this.end = End.of(frame.end(), 1, compiler);
    this.measure = frame.measure() == null ? null : compiler.apply(frame.measure().value());
  }

  boolean excludes() {
    return frame.exclusion() != WindowSpec.Exclusion.NONE;
  }

  /** For each position, the frame as pairs of a first position and the one past the last. */
  IntFunction<int[]> over(Partition rows, Frame context) {
    @Nullable Object[] measures = new Object[measure == null ? 0 : rows.size()];
    Arrays.setAll(measures, i -> requireNonNull(measure).evaluate(rows.row(i), context));
    IntUnaryOperator from = locator(start, rows, measures, context);
    IntUnaryOperator to = locator(end, rows, measures, context);
    return position -> {
      int first = from.applyAsInt(position);
      return exclude(first, Math.max(first, to.applyAsInt(position)), position, rows);
    };
  }

  private int[] exclude(int first, int last, int position, Partition rows) {
    if (!excludes()) {
      return new int[] {first, last};
    }
    boolean alone = frame.exclusion() == WindowSpec.Exclusion.CURRENT_ROW;
    int kept = frame.exclusion() == WindowSpec.Exclusion.TIES ? 1 : 0;
    int[] ranges = {
      first,
      alone ? position : rows.firstPeer(position),
      position,
      position + kept,
      alone ? position + 1 : rows.afterLastPeer(position),
      last
    };
    Arrays.setAll(ranges, i -> Ints.constrainToRange(ranges[i], first, last));
    return ranges;
  }

  private IntUnaryOperator locator(
      End side, Partition rows, @Nullable Object[] measures, Frame context) {
    if (side.edge == WindowSpec.Edge.UNBOUNDED_PRECEDING
        || side.edge == WindowSpec.Edge.UNBOUNDED_FOLLOWING) {
      return position -> side.after * rows.size();
    }
    Evaluator threshold = side.threshold;
    if (threshold != null) {
      @Nullable Object[] moved = new Object[measures.length];
      Arrays.setAll(
          moved, i -> measures[i] == null ? null : threshold.evaluate(rows.row(i), context));
      return position ->
          measures[position] == null
              ? rows.groupStart(rows.group(position) + side.after)
              : side.reversed
                  ? search(measures[position], moved, side.after)
                  : search(moved[position], measures, side.after);
    }
    long count =
        side.offset == null
            ? 0
            : Math.min(
                Integer.MAX_VALUE,
                (Long) requireNonNull(side.offset.evaluate(Evaluator.NO_ROW, context)));
    long distance = (side.edge == WindowSpec.Edge.PRECEDING ? -count : count) + side.after;
    return frame.unit() == WindowSpec.Unit.ROWS
        ? position -> (int) Longs.constrainToRange(position + distance, 0, rows.size())
        : position -> rows.groupStart(rows.group(position) + distance);
  }

  /** The first position whose measure reaches the threshold or, for the frame's end, passes it. */
  private int search(@Nullable Object threshold, @Nullable Object[] measures, int after) {
    Key key = requireNonNull(frame.measure());
    int low = 0;
    int high = measures.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      Object value = measures[middle];
      int order;
      if (threshold != null || value == null) {
        order = value == null ? key.nullsFirst() ? -1 : 1 : key.compare(value, threshold);
      } else {
        // Without a threshold every number is within the bound, but NaN is no number.
        order = !value.toString().equals("NaN") ? 0 : key.descending() ? -1 : 1;
      }
      if (order < after) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
