package org.patois.stock;

import com.google.common.base.Stopwatch;
import java.lang.ref.WeakReference;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.DataContext;
import org.jspecify.annotations.Nullable;
import org.patois.host.RowEnumerator;
import org.patois.session.Session;

/**
 * Passes a stock statement's cancellation and timeout on to a session. Calcite only sets a flag.
 */
final class CancelWatch implements Runnable {
  private static final Executor SOON =
      CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS, Runnable::run);

  /** Weak, so that the watch ends when a result is abandoned. */
  private final WeakReference<RowEnumerator> rows;

  private final Session session;
  private final AtomicBoolean cancelled;
  private final @Nullable Long timeoutMillis;
  private final Stopwatch elapsed = Stopwatch.createStarted();

  private CancelWatch(
      RowEnumerator rows, Session session, AtomicBoolean cancelled, @Nullable Long timeoutMillis) {
    this.rows = new WeakReference<>(rows);
    this.session = session;
    this.cancelled = cancelled;
    this.timeoutMillis = timeoutMillis;
  }

  static void start(RowEnumerator rows, Session session, DataContext context) {
    if (context.get(DataContext.Variable.CANCEL_FLAG.camelName) instanceof AtomicBoolean flag) {
      SOON.execute(
          new CancelWatch(
              rows, session, flag, (Long) context.get(DataContext.Variable.TIMEOUT.camelName)));
    }
  }

  @Override
  public void run() {
    RowEnumerator watched = rows.get();
    if (watched == null || watched.isClosed()) {
      return;
    } else if (cancelled.get()) {
      session.cancel("user request");
    } else if (timeoutMillis != null && elapsed.elapsed(TimeUnit.MILLISECONDS) >= timeoutMillis) {
      session.cancel("statement timeout");
    } else {
      SOON.execute(this);
    }
  }
}
