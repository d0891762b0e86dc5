package org.patois.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.patois.session.Session;

/**
 * Parsing and planning recurse as deep as a statement nests, which may be more than the caller's
 * stack holds. They go to a thread with a larger one, so that the limit is the same everywhere.
 */
final class DeepStack {
  private static final long STACK_BYTES = 32L << 20;

  /** Shorter text seldom nests deeply, and is not worth a change of threads. */
  private static final int LONG_TEXT = 1000;

  private DeepStack() {}

  static boolean isLong(String text) {
    return text.length() > LONG_TEXT;
  }

  /** Does work that has no effect unless it succeeds. */
  static <T> T call(boolean likelyDeep, Session session, Supplier<T> work) {
    try {
      return likelyDeep ? elsewhere(session, work) : work.get();
    } catch (StackOverflowError e) {
      if (likelyDeep) {
        throw e;
      }
      return elsewhere(session, work);
    }
  }

  private static <T> T elsewhere(Session session, Supplier<T> work) {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    Supplier<T> task =
        () -> {
          Thread.currentThread().setContextClassLoader(context);
          Session.setRunning(session);
          try {
            return work.get();
          } finally {
            Session.setRunning(null);
            Thread.currentThread().setContextClassLoader(null);
          }
        };
    try {
      return CompletableFuture.supplyAsync(task, Threads.POOL).join();
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw e;
    }
  }

  private static final class Threads {
    static final Executor POOL =
        Executors.newCachedThreadPool(
            task -> {
              Thread thread = new Thread(null, task, "patois-planner", STACK_BYTES);
              thread.setDaemon(true);
              return thread;
            });
  }
}
