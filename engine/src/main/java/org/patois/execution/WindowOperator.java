package org.patois.execution;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Windowing;
import org.patois.window.Partition;
import org.patois.window.WindowCall;

/** Sorts its input, and computes window functions one partition at a time. */
final class WindowOperator implements Operator {
  private final Operator input;
  private final Keys partition;

  /** The partition's keys, then the order's. */
  private final Keys all;

  private final List<WindowCall> calls;

  WindowOperator(Windowing window, PlanCompiler compiler) {
    input = compiler.compile(window.input());
    partition = new Keys(window.partition, compiler);
    all =
        new Keys(
            Stream.concat(window.partition.stream(), window.order.stream()).toList(), compiler);
    calls = window.uses.stream().map(use -> new WindowCall(use, compiler::evaluator)).toList();
  }

  @Override
  public Rows open(Execution execution) {
    return Rows.later(
        () -> {
          List<@Nullable Object[]> entries =
              input.open(execution).map(row -> all.tagged(row, execution, row)).toList();
          all.sort(entries, execution.session());
          int[] start = {0};
          return Rows.chain(
              () -> {
                int from = start[0];
                while (start[0] < entries.size()
                    && partition.compare(entries.get(from), entries.get(start[0])) == 0) {
                  start[0]++;
                }
                return from == entries.size()
                    ? null
                    : compute(entries.subList(from, start[0]), execution);
              });
        });
  }

  private Rows compute(List<@Nullable Object[]> entries, Execution execution) {
    Partition rows =
        new Partition(
            entries.size(),
            i -> Keys.payload(entries.get(i)),
            i -> all.compare(entries.get(i - 1), entries.get(i)) != 0);
    List<IntFunction<@Nullable Object>> columns =
        calls.stream().map(call -> call.over(rows, execution)).toList();
    int[] next = {0};
    return () -> {
      int position = next[0]++;
      if (position == rows.size()) {
        return null;
      }
      execution.session().checkCancelled();
      @Nullable Object[] source = rows.row(position);
      @Nullable Object[] row = Arrays.copyOf(source, source.length + columns.size());
      for (int i = 0; i < columns.size(); i++) {
        row[source.length + i] = columns.get(i).apply(position);
      }
      return row;
    };
  }
}
