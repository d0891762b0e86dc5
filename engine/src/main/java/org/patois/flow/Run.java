package org.patois.flow;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.patois.batch.Threads;
import org.patois.eval.Frame;

/**
 * One run of a {@link FlowPlan}.
 *
 * @param frame that of the statement's own thread
 * @param mostChunks how many chunks of a table are read; all, unless the run is only for show
 */
record Run(Frame frame, int threads, int mostChunks) implements Threads {
  /** Work on fewer rows is done before another thread has woken. */
  private static final int FEW_ROWS = 8_000;

  @Override
  public void forEach(int count, long rows, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    Workers.run(
        this,
        rows < FEW_ROWS ? 1 : count,
        () -> next.set(count),
        frame -> {
          for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
            task.accept(i);
          }
        });
  }
}
