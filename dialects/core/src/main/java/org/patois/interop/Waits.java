package org.patois.interop;

import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;

/** Waits for another system in such a way that a cancellation or a timeout ends the wait. */
public final class Waits {
  private static final Executor SOON =
      CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS, Runnable::run);

  /** Work that may block. */
  public interface Work<T extends @Nullable Object> {
    T run() throws SQLException;
  }

  /** What another thread does to make the work return. */
  public interface Stop {
    void run() throws SQLException;
  }

  private final Stop stop;
  private boolean isOver;

  private Waits(Stop stop) {
    this.stop = stop;
  }

  /** Runs work, and reports its failure as the session's cancellation if there has been one. */
  public static <T extends @Nullable Object> T stoppable(Session session, Stop stop, Work<T> work) {
    Waits wait = new Waits(stop);
    session.onCancel(wait::stopUntilOver);
    try {
      session.checkCancelled();
      return work.run();
    } catch (SQLException e) {
      session.checkCancelled();
      throw Source.error(e);
    } catch (RuntimeException e) {
      session.checkCancelled();
      throw e;
    } finally {
      session.onCancel(null);
      wait.end();
    }
  }

  /** Runs work that may wait for a pool's connection, which only an interrupt can end. */
  public static <T extends @Nullable Object> T interruptible(Session session, Work<T> work) {
    Thread waiter = Thread.currentThread();
    boolean[] interrupted = {false};
    try {
      return stoppable(
          session,
          () -> {
            interrupted[0] = true;
            waiter.interrupt();
          },
          work);
    } finally {
      if (interrupted[0]) {
        // The interrupt was ours, and must not reach the caller's own code.
        Thread.interrupted();
      }
    }
  }

  /** A request to stop is lost if it overtakes the work, so it is repeated. */
  private synchronized void stopUntilOver() {
    if (!isOver) {
      SOON.execute(this::stopUntilOver);
      try {
        stop.run();
      } catch (SQLException e) {
        throw Source.error(e);
      }
    }
  }

  private synchronized void end() {
    isOver = true;
  }
}
