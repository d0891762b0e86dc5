package org.patois.engine;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;

/** Cancels a session's work once its time is up, unless it has ended. */
public final class StatementTimer {
  private final Session session;
  private @Nullable Future<?> alarm;

  /** Tells a late alarm from the one that is set. */
  private long starts;

  private boolean rang;

  public StatementTimer(Session session) {
    this.session = session;
  }

  public synchronized void start(Duration limit) {
    long start = ++starts;
    alarm = Alarms.TIMER.schedule(() -> ring(start), limit.toNanos(), TimeUnit.NANOSECONDS);
  }

  private synchronized void ring(long start) {
    if (alarm != null && start == starts) {
      rang = true;
      session.cancel("statement timeout");
    }
  }

  public synchronized void stop() {
    if (alarm != null) {
      alarm.cancel(false);
      alarm = null;
    }
    if (rang) {
      rang = false;
      session.clearCancel();
    }
  }

  /** Loaded by the first timeout. Its thread ends when it has been idle for a while. */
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
