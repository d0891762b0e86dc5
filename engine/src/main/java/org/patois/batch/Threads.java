package org.patois.batch;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs tasks that do not depend on each other, perhaps side by side. */
public interface Threads {
  Threads ONE = (count, rows, task) -> IntStream.range(0, count).forEach(task);

  /** Takes the number of rows that the tasks have in all, by which it tells whether threads pay. */
  void forEach(int count, long rows, IntConsumer task);

  /** Work on the rows from one up to another. */
  interface RangeTask {
    void run(int from, int to);
  }

  /** Splits some rows into ranges. */
  default void forRanges(int rows, RangeTask task) {
    int each = 2 * Batch.CAPACITY;
    forEach(
        (rows + each - 1) / each, rows, i -> task.run(i * each, Math.min(rows, (i + 1) * each)));
  }
}
