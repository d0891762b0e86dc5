package org.patois.interop;

import java.util.TimeZone;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionConfigImpl;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/** The settings that a session takes from a host's connection. */
public final class HostSettings {
  private HostSettings() {}

  /** Only a zone that the connection sets counts, and not the JVM's, which is Calcite's default. */
  public static void takeZone(
      CalciteConnectionConfig connection, Dialect dialect, Session session) {
    if (connection instanceof CalciteConnectionConfigImpl given
        && given.isSet(CalciteConnectionProperty.TIME_ZONE)) {
      dialect.setTimeZone(session, TimeZone.getTimeZone(given.timeZone()).toZoneId());
    }
  }
}
