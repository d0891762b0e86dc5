package org.patois.window;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.aggregate.AggregateFunction;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.eval.Invoker;
import org.patois.function.WindowRow;
import org.patois.plan.Operation;
import org.patois.plan.WindowUse;

/** One window function, or aggregate over a window. */
public final class WindowCall {
  private final Operation.Invoke call;
  private final Evaluator[] arguments;
  private final @Nullable Evaluator filter;
  private final FrameFinder frames;
  private final @Nullable AggregateFunction aggregate;

  public WindowCall(WindowUse use, Function<RexNode, Evaluator> compiler) {
    call = use.call();
    arguments = use.arguments().stream().map(compiler).toArray(Evaluator[]::new);
    filter = use.filter() == null ? null : compiler.apply(use.filter());
    frames = new FrameFinder(use.frame(), compiler);
    aggregate = call.routine().isAggregate() ? new AggregateFunction(call) : null;
  }

  /**
   * For each position, a new array of its frame: pairs of a first position and the one past the
   * last.
   */
  public IntFunction<int[]> frames(Partition rows, Frame context) {
    return frames.over(rows, context);
  }

  /** The result for each position. They must be asked for in order. */
  public IntFunction<@Nullable Object> over(Partition rows, Frame context) {
    List<@Nullable Object @Nullable []> values = new ArrayList<>(rows.size());
    for (int i = 0; i < rows.size(); i++) {
      values.add(
          filter == null || filter.holds(rows.row(i), context)
              ? Evaluator.evaluateAll(arguments, rows.row(i), context)
              : null);
    }
    IntFunction<int[]> frame = frames.over(rows, context);
    if (aggregate != null) {
      MovingAggregate moving = new MovingAggregate(aggregate, values, context.session());
      return position -> moving.over(frame.apply(position));
    }
    int firstWithValue =
        IntStream.range(0, arguments.length == 0 ? 0 : values.size())
            .filter(i -> requireNonNull(values.get(i))[0] != null)
            .findFirst()
            .orElse(values.size());
    Invoker function = Invoker.of(call.routine(), call.site());
    return position ->
        function.call(
            null,
            requireNonNull(values.get(position)),
            context.session(),
            new Row(position, rows, frame.apply(position), values, firstWithValue));
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Row(
      int position,
      Partition rows,
      int[] ranges,
      List<@Nullable Object @Nullable []> values,
      int firstWithValue)
      implements WindowRow {
    @Override
    public int partitionSize() {
      return rows.size();
    }

    @Override
    public int firstPeer() {
      return rows.firstPeer(position);
    }

    @Override
    public int afterLastPeer() {
      return rows.afterLastPeer(position);
    }

    @Override
    public int peerGroup() {
      return rows.group(position);
    }

    @Override
    public int frameSize() {
      return MovingAggregate.size(ranges);
    }

    @Override
    public int framePosition(int index) {
      int range = 0;
      int left = index;
      for (; left >= ranges[range + 1] - ranges[range]; range += 2) {
        left -= ranges[range + 1] - ranges[range];
      }
      return ranges[range] + left;
    }

    @Override
    public @Nullable Object argument(int index, int other) {
      return requireNonNull(values.get(other))[index];
    }
  }
}
