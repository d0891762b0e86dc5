package org.patois.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.util.concurrent.Uninterruptibles;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.patois.error.SqlError;
import org.patois.session.Session;

/** A cancellation ends a wait for another system. */
class WaitsTest {
  private final Session session = new Session();

  @Test
  void aStopThatIsLostIsRepeated() {
    CountDownLatch stops = new CountDownLatch(2);
    Waits.Work<Object> work =
        () -> {
          session.cancel("user request");
          Uninterruptibles.awaitUninterruptibly(stops, Duration.ofMinutes(1));
          throw new SQLException("stopped");
        };
    SqlError error =
        assertThrows(SqlError.class, () -> Waits.stoppable(session, stops::countDown, work));
    assertEquals("57014", error.state());
    assertEquals(0, stops.getCount());
  }

  @Test
  void ourInterruptDoesNotOutliveTheWait() {
    boolean wasInterrupted =
        Waits.interruptible(
            session,
            () -> {
              session.cancel("user request");
              return Thread.currentThread().isInterrupted();
            });
    assertTrue(wasInterrupted);
    assertFalse(Thread.currentThread().isInterrupted());
  }

  @Test
  void theOtherSystemsErrorKeepsItsState() {
    Waits.Work<Object> work =
        () -> {
          throw new SQLException("too many clients", "53300");
        };
    assertEquals(
        "53300", assertThrows(SqlError.class, () -> Waits.interruptible(session, work)).state());
  }
}
