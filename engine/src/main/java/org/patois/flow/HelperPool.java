package org.patois.flow;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The threads that help all queries. One that has done a task waits a moment for the next without
 * sleeping, since a thread that is woken often starts on the core of the one that woke it.
 */
final class HelperPool {
  private static final long STACK_BYTES = 32L << 20;
  private static final int IDLE_SECONDS = 30;
  private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
  private static final Queue<Runnable> OFFERS = new ConcurrentLinkedQueue<>();
  private static final AtomicInteger LINGERING = new AtomicInteger();

  private static final Executor THREADS =
      new ThreadPoolExecutor(
          0,
          Math.max(64, Runtime.getRuntime().availableProcessors()),
          IDLE_SECONDS,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          task -> {
            Thread thread = new Thread(null, task, "patois-worker", STACK_BYTES, false);
            thread.setDaemon(true);
            thread.setContextClassLoader(null);
            return thread;
          },
          new ThreadPoolExecutor.DiscardPolicy());

  private HelperPool() {}

  /** No thread may ever take the task, so it must be withdrawn once it is of no more use. */
  static void offer(Runnable task) {
    OFFERS.add(task);
    if (LINGERING.get() < OFFERS.size()) {
      THREADS.execute(HelperPool::serve);
    }
  }

  static void withdraw(Runnable task) {
    OFFERS.remove(task);
  }

  private static void serve() {
    for (Runnable task = await(); task != null; task = await()) {
      task.run();
    }
  }

  private static @Nullable Runnable await() {
    LINGERING.incrementAndGet();
    long start = System.nanoTime();
    while (OFFERS.isEmpty() && System.nanoTime() - start < LINGER_NANOS) {
      Thread.onSpinWait();
    }
    LINGERING.decrementAndGet();
    return OFFERS.poll();
  }
}
