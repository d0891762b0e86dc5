package org.patois.interop;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import org.patois.session.Session;

/** What the engines share in converting the Java classes that {@link Kind} names. */
public final class NeutralValues {

  /** Only read, and so safe to share. */
  public static final Session DEFAULT_SETTINGS = new Session();

  private NeutralValues() {}

  /** SQL's spelling of a time; an instant's is that of UTC. */
  public static String text(Temporal time) {
    if (time instanceof Instant instant) {
      return text(LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
    } else if (time instanceof LocalDateTime local) {
      return local.toLocalDate() + " " + text(local.toLocalTime());
    }
    return time instanceof LocalTime
        ? DateTimeFormatter.ISO_LOCAL_TIME.format(time)
        : time.toString();
  }
}
