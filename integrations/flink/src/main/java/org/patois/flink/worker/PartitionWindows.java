package org.patois.flink.worker;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexInputRef;
import org.jspecify.annotations.Nullable;
import org.patois.execution.PlanCompiler;
import org.patois.execution.Rows;
import org.patois.plan.Key;
import org.patois.plan.WindowUse;
import org.patois.window.Partition;
import org.patois.window.WindowCall;

/**
 * Window functions over the gathered rows of one partition, for frames that Flink lacks. Each row
 * comes back with their values.
 *
 * @param ties what orders the rows that are peers
 */
public record PartitionWindows(List<Key> order, List<Key> ties, List<WindowUse> uses)
    implements Program.Work<Program.RowMaker> {
  @Override
  @SuppressWarnings("unchecked")
  public Program.RowMaker compile(PlanCompiler compiler) {
    List<WindowCall> calls =
        uses.stream().map(use -> new WindowCall(use, compiler::warming)).toList();
    Comparator<@Nullable Object[]> peers = comparator(order);
    Comparator<@Nullable Object[]> all = peers.thenComparing(comparator(ties));
    return (gathered, frame) -> {
      List<@Nullable Object[]> rows = (List<@Nullable Object[]>) requireNonNull(gathered[0]);
      if (rows.isEmpty()) {
        return Rows.NONE;
      }
      rows.sort(all);
      Partition partition =
          new Partition(
              rows.size(), rows::get, i -> peers.compare(rows.get(i - 1), rows.get(i)) != 0);
      List<IntFunction<@Nullable Object>> columns =
          calls.stream().map(call -> call.over(partition, frame)).toList();
      return Rows.of(
          () ->
              IntStream.range(0, rows.size())
                  .mapToObj(
                      i ->
                          Rows.concat(
                              rows.get(i), columns.stream().map(of -> of.apply(i)).toArray()))
                  .iterator());
    };
  }

  /** Each key is a column. */
  private static Comparator<@Nullable Object[]> comparator(List<Key> keys) {
    return (a, b) -> {
      int sign = 0;
      for (int i = 0; sign == 0 && i < keys.size(); i++) {
        int column = ((RexInputRef) keys.get(i).value()).getIndex();
        sign = keys.get(i).compare(a[column], b[column]);
      }
      return sign;
    };
  }
}
