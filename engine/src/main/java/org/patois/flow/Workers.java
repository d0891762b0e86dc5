package org.patois.flow;

import com.google.common.base.Throwables;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Frame;
import org.patois.session.Session;

/** Runs one task on the calling thread, and on as many others as can start before it has done. */
final class Workers {
  private final Consumer<Frame> task;
  private final Runnable stop;
  private final Phaser running = new Phaser(1);
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  private Workers(Consumer<Frame> task, Runnable stop) {
    this.task = task;
    this.stop = stop;
  }

  /**
   * Returns when no thread runs the task any more.
   *
   * @param most the number of threads that the work can keep busy
   * @param stop makes the task end soon on all threads, after it has failed on one
   */
  static void run(Run run, int most, Runnable stop, Consumer<Frame> task) {
    Workers workers = new Workers(task, stop);
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    List<Runnable> offers = new ArrayList<>();
    try {
      while (offers.size() + 1 < Math.min(most, run.threads())) {
        Frame frame = run.frame().copy();
        offers.add(() -> workers.help(frame, context));
        HelperPool.offer(Util.last(offers));
      }
    } catch (OutOfMemoryError e) {
      // A helper may have started, and must be waited for.
      workers.fail(e);
    }
    workers.work(run.frame());
    offers.forEach(HelperPool::withdraw);
    // The phaser ends with its last party, and then turns away a helper that comes too late.
    workers.running.awaitAdvance(workers.running.arriveAndDeregister());
    Throwable first = workers.failure.get();
    if (first != null) {
      Throwables.throwIfUnchecked(first);
      throw new IllegalStateException(first);
    }
  }

  private void help(Frame frame, ClassLoader context) {
    if (running.register() >= 0) {
      try {
        Thread.currentThread().setContextClassLoader(context);
        Session.setRunning(frame.session());
        work(frame);
        Session.setRunning(null);
        Thread.currentThread().setContextClassLoader(null);
      } finally {
        running.arriveAndDeregister();
      }
    }
  }

  private void work(Frame frame) {
    try {
      task.accept(frame);
    } catch (Throwable e) {
      fail(e);
    }
  }

  private void fail(Throwable cause) {
    failure.compareAndSet(null, cause);
    stop.run();
  }
}
