package org.patois.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.Columns;
import org.patois.batch.Scratch;
import org.patois.batch.Sorted;
import org.patois.eval.Frame;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.plan.Windowing;
import org.patois.session.Session;

/** Sorts its input and computes window functions. Each part has whole partitions. */
final class WindowStage implements Stage {
  private final Stage input;
  private final int width;
  private final List<Key> keys = new ArrayList<>();
  private final List<Key> partitionKeys;
  private final Projector projector;
  private final List<WindowColumn.Call> calls;

  WindowStage(Windowing window, FlowCompiler compiler) {
    input = compiler.stage(window.input());
    width = Plans.width(window.input());
    partitionKeys = window.partition;
    keys.addAll(window.partition);
    keys.addAll(window.order);
    projector = Projector.appending(window.input(), Key.values(keys), compiler);
    calls =
        window.uses.stream()
            .map(use -> WindowColumn.Call.of(use, window.input(), compiler))
            .toList();
  }

  @Override
  public Flow open(Run run, List<KeyFilter> filters) {
    List<KeyFilter> passed =
        KeyFilter.move(
            filters,
            i -> partitionKeys.stream().anyMatch(key -> KeyFilter.columnOf(key) == i) ? i : -1);
    List<Batch> copies = input.open(run, passed).then(projector.open(run)).copies();
    Columns rows = Columns.of(copies, width + keys.size(), run);
    Sorted sorted = new Sorted(rows, keys, run);
    BitSet partitions = sorted.changes(partitionKeys.size());
    BitSet peers = sorted.changes(keys.size());
    partitions.set(rows.size());
    List<WindowColumn.Input> inputs = new ArrayList<>();
    for (WindowColumn.Call call : calls) {
      Columns read = rows.rearranged(call.columns(), sorted.order(), run);
      inputs.add(new WindowColumn.Input(read, partitions, peers, FrameSums.of(call.use(), read)));
    }
    List<Integer> ends = new ArrayList<>(List.of(0));
    while (Util.last(ends) < rows.size()) {
      ends.add(partitions.nextSetBit(Math.min(rows.size(), Util.last(ends) + Batch.CAPACITY / 2)));
    }
    Function<Frame, Source.Reader> readers =
        frame -> {
          Cursor cursor = new Cursor(rows, sorted.order(), inputs, frame);
          return new Source.Reader(part -> cursor.seek(ends.get(part), ends.get(part + 1)), cursor);
        };
    return Flow.of(run, new Source(ends.size() - 1, readers));
  }

  private final class Cursor implements Batches {
    private final Columns rows;
    private final int[] order;
    private final Session session;
    private final Scratch listed = new Scratch();
    private final List<WindowColumn> columns = new ArrayList<>();
    private int position;
    private int end;

    Cursor(Columns rows, int[] order, List<WindowColumn.Input> inputs, Frame frame) {
      this.rows = rows;
      this.order = order;
      this.session = frame.session();
      calls.forEach(call -> columns.add(new WindowColumn(call, inputs.get(columns.size()), frame)));
    }

    void seek(int from, int to) {
      position = from;
      end = to;
    }

    @Override
    public @Nullable Batch next() {
      session.checkCancelled();
      int count = Math.min(Batch.CAPACITY, end - position);
      if (count == 0) {
        return null;
      }
      System.arraycopy(order, position, listed.ints(count), 0, count);
      Column[] results = new Column[columns.size()];
      Arrays.setAll(results, i -> Column.of(columns.get(i).next(position, count)));
      position += count;
      return rows.at(listed.ints(count), count, false).columns(0, width).with(results);
    }
  }
}
