package org.patois.flink.worker;

import java.io.Serializable;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import org.patois.Patois;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/**
 * What all the functions of one statement share, so that every worker has the same dialect, time
 * zone and clock.
 *
 * @param zone null for the dialect's default
 */
public record Origin(Patois patois, @Nullable ZoneId zone, Instant start) implements Serializable {
  public Session newSession(Dialect dialect) {
    Session session = dialect.newSession();
    if (zone != null) {
      dialect.setTimeZone(session, zone);
    }
    session.joinStatement(start);
    return session;
  }
}
