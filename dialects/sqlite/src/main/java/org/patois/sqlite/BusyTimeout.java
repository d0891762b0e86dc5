package org.patois.sqlite;

import com.google.common.primitives.Ints;
import java.time.Duration;
import org.patois.error.SqlState;
import org.patois.session.Limits;
import org.patois.session.Setting;

/** PRAGMA busy_timeout: how long a writer waits for another. */
public final class BusyTimeout {
  public static final Setting<Duration> SETTING =
      new Setting<>(
          "busy_timeout",
          Limits.LOCK_WAIT,
          (text, old) -> parse(text),
          wait -> String.valueOf(wait.toMillis()));

  private BusyTimeout() {}

  private static Duration parse(String text) {
    Integer millis = Ints.tryParse(text);
    if (millis == null) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "busy_timeout must be a number of milliseconds, not \"%s\"", text);
    }
    return Duration.ofMillis(Math.max(0, millis));
  }
}
