package org.patois.flow;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Columns;
import org.patois.eval.Frame;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;
import org.patois.plan.WindowUse;
import org.patois.plan.Windowing;
import org.patois.storage.Layout;
import org.patois.storage.Vector;
import org.patois.window.Partition;
import org.patois.window.WindowCall;

/**
 * Computes one window function, for one thread. It moves through the sorted rows in their order.
 */
final class WindowColumn implements WindowPicks.Positions {
  private final Call call;
  private final Input input;
  private final Frame frame;
  private final @Nullable WindowPicks picks;

  /** The current partition. */
  private int start;

  private int end;

  /** For each position in that partition, the frame or else the result. */
  private IntFunction<@Nullable Object> values = position -> null;

  private long rank;

  /**
   * A window function over only the columns that it reads.
   *
   * @param columns which those are
   */
  record Call(WindowUse use, List<Integer> columns, WindowCall general) {
    static Call of(WindowUse use, RelNode input, FlowCompiler compiler) {
      List<RexNode> expressions =
          Plans.expressions(new Windowing(input, List.of(), List.of(), List.of(use)));
      List<Integer> columns = Exprs.columns(expressions).stream().boxed().toList();
      WindowUse narrow = use.map(node -> Exprs.renumber(node, columns::indexOf));
      return new Call(narrow, columns, new WindowCall(narrow, compiler.rows::interpreted));
    }

    /** A frame's offset may be an error even where the frame does not matter. */
    private boolean is(String name) {
      return use.frame().start().offset() == null
          && use.frame().end().offset() == null
          && use.call().routine().builtIn()
          && use.call().routine().name().equals(name);
    }
  }

  /**
   * What a call works on in one run.
   *
   * @param rows its columns, sorted
   * @param partitions where each partition but the first starts, and where the last ends
   * @param peers where a row sorts after the one before
   */
  record Input(Columns rows, BitSet partitions, BitSet peers, @Nullable FrameSums sums) {}

  WindowColumn(Call call, Input input, Frame frame) {
    this.call = call;
    this.input = input;
    this.frame = frame;
    this.picks = WindowPicks.of(call.use, input.rows);
  }

  /** The results from a position on, which starts a partition or follows the last one asked for. */
  Vector next(int from, int count) {
    if (from == 0 || input.partitions.get(from)) {
      end = from;
    }
    FrameSums sums = input.sums;
    if (call.is("row_number") || call.is("rank") || call.is("dense_rank")) {
      return ranks(from, count);
    } else if (sums != null) {
      return sums.over(count, row -> frameAt(from + row), frame.session());
    } else if (picks != null) {
      return picks.over(from, count, this);
    }
    Vector results = new Vector(count);
    for (int row = 0; row < count; row++) {
      frame.session().checkCancelled();
      if (enters(from + row)) {
        values = call.general.over(partition(), frame);
      }
      results.set(row, values.apply(from + row - start));
    }
    return results;
  }

  /** Moves to the partition that starts at a position, if one does. */
  private boolean enters(int position) {
    if (position != end) {
      return false;
    }
    start = position;
    end = input.partitions.nextSetBit(position + 1);
    return true;
  }

  private Partition partition() {
    int first = start;
    return new Partition(
        end - first, at -> input.rows.row(first + at), at -> input.peers.get(first + at));
  }

  @Override
  public int[] partitionAt(int position) {
    enters(position);
    return new int[] {start, end};
  }

  @Override
  public int[] frameAt(int position) {
    if (enters(position)) {
      values = call.general.frames(partition(), frame)::apply;
    }
    int[] ranges = (int[]) requireNonNull(values.apply(position - start));
    for (int i = 0; i < ranges.length; i++) {
      ranges[i] += start;
    }
    return ranges;
  }

  private Vector ranks(int from, int count) {
    boolean dense = call.is("dense_rank");
    boolean heedsTies = !call.is("row_number");
    long[] ranks = new long[count];
    for (int position = from; position < from + count; position++) {
      if (enters(position)) {
        rank = 1;
      } else if (!heedsTies || input.peers.get(position)) {
        rank = dense ? rank + 1 : position - start + 1;
      }
      ranks[position - from] = rank;
    }
    return Vector.of(Layout.LONG, ranks, null, null);
  }
}
