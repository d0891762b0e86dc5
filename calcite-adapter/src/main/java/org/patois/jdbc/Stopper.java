package org.patois.jdbc;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;

/** Passes a statement's cancellation and timeout to its session, only while the statement runs. */
final class Stopper {
  private final Session session;
  private @Nullable Future<?> alarm;
  private boolean running;

  /** Tells a late alarm that its execution is over. */
  private long executions;

  Stopper(Session session) {
    this.session = session;
  }

  /** Takes 0 for no timeout. */
  synchronized void start(int timeoutSeconds) {
    session.clearCancel();
    running = true;
    long execution = ++executions;
    if (timeoutSeconds > 0) {
      alarm = Alarms.TIMER.schedule(() -> timeOut(execution), timeoutSeconds, TimeUnit.SECONDS);
    }
  }

  synchronized void finish() {
    running = false;
    session.clearCancel();
    if (alarm != null) {
      alarm.cancel(false);
      alarm = null;
    }
  }

  private synchronized void timeOut(long execution) {
    if (execution == executions) {
      stop("statement timeout");
    }
  }

  /** Says whether there was anything to stop. */
  synchronized boolean stop(String reason) {
    if (running) {
      session.cancel(reason);
    }
    return running;
  }

  private static final class Alarms {
    static final ScheduledThreadPoolExecutor TIMER =
        new ScheduledThreadPoolExecutor(
            1, new ThreadFactoryBuilder().setDaemon(true).setNameFormat("patois-timeouts").build());

    static {
      TIMER.setRemoveOnCancelPolicy(true);
      TIMER.setKeepAliveTime(10, TimeUnit.SECONDS);
      TIMER.allowCoreThreadTimeOut(true);
    }
  }
}
