package org.patois.jdbc;

import java.time.Duration;
import org.patois.engine.StatementTimer;
import org.patois.session.Session;

/** Passes a statement's cancellation and timeout to its session, only while the statement runs. */
final class Stopper {
  private final Session session;
  private final StatementTimer timer;
  private boolean running;
  private boolean timed;

  Stopper(Session session) {
    this.session = session;
    this.timer = new StatementTimer(session);
  }

  /** Takes 0 for no timeout. */
  synchronized void start(int timeoutSeconds) {
    session.clearCancel();
    running = true;
    timed = timeoutSeconds > 0;
    if (timed) {
      timer.start(Duration.ofSeconds(timeoutSeconds));
    }
  }

  synchronized void finish() {
    running = false;
    if (timed) {
      timer.stop();
    }
    session.clearCancel();
  }

  /** Says whether the statement was running. */
  synchronized boolean stop(String reason) {
    if (running) {
      session.cancel(reason);
    }
    return running;
  }
}
