package org.patois.client;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.GregorianCalendar;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/** Converts for java.sql.Date and its kin. */
public final class LegacyTimes {
  private LegacyTimes() {}

  /**
   * The milliseconds of a java.sql value with these fields, in a zone or the JVM's own. Those
   * classes use the Julian calendar before 1582.
   */
  public static long toMillis(LocalDateTime time, @Nullable ZoneId zone) {
    java.util.Calendar calendar =
        new GregorianCalendar(zone == null ? TimeZone.getDefault() : TimeZone.getTimeZone(zone));
    calendar.clear();
    calendar.set(
        time.getYear(),
        time.getMonthValue() - 1,
        time.getDayOfMonth(),
        time.getHour(),
        time.getMinute(),
        time.getSecond());
    return calendar.getTimeInMillis() + time.getNano() / 1_000_000;
  }
}
