package org.patois.sqlite.client;

import java.text.ParsePosition;
import java.text.SimpleDateFormat;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Date;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import org.patois.client.LegacyTimes;
import org.patois.error.SqlState;
import org.patois.sqlite.value.Values;

/**
 * How sqlite-jdbc stores and reads a Date, Time or Timestamp, for which SQLite has no type.
 *
 * @param storageClass integer for the Unix time, real for the Julian day, or text
 * @param unitMillis the unit of the Unix time
 * @param pattern of {@link SimpleDateFormat}, for text
 */
record SqliteDates(String storageClass, long unitMillis, String pattern) {
  static final SqliteDates DEFAULT = new SqliteDates("integer", 1, "yyyy-MM-dd HH:mm:ss.SSS");

  private static final double JULIAN_DAY_OF_EPOCH = 2440587.5;
  private static final double DAY_MILLIS = 86_400_000;

  SqliteDates storedAs(String other) {
    return new SqliteDates(other, unitMillis, pattern);
  }

  SqliteDates inSeconds(boolean seconds) {
    return new SqliteDates(storageClass, seconds ? 1000 : 1, pattern);
  }

  SqliteDates withPattern(String other) {
    try {
      return new SqliteDates(storageClass, unitMillis, new SimpleDateFormat(other).toPattern());
    } catch (IllegalArgumentException e) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("%s", e.getMessage());
    }
  }

  /** Here and below, a null zone is the JVM's. */
  Object store(Date time, @Nullable TimeZone zone) {
    return switch (storageClass) {
      case "text" -> format(zone).format(time);
      case "real" -> time.getTime() / DAY_MILLIS + JULIAN_DAY_OF_EPOCH;
      default -> time.getTime() / unitMillis;
    };
  }

  /** Text is a local time, a real number a local Julian day, and an integer the Unix time. */
  long millis(Object value, @Nullable TimeZone zone) {
    if (value instanceof String text) {
      Date own = byOwnPattern(text, zone);
      return own != null
          ? own.getTime()
          : LegacyTimes.toMillis(iso(text), zone == null ? null : zone.toZoneId());
    } else if (value instanceof Double day) {
      long local = Math.round((day - JULIAN_DAY_OF_EPOCH) * DAY_MILLIS);
      TimeZone own = zone == null ? TimeZone.getDefault() : zone;
      return local - own.getOffset(local - own.getRawOffset());
    }
    return Values.toInteger(value) * unitMillis;
  }

  LocalDateTime local(Object value) {
    return value instanceof String text && byOwnPattern(text, null) == null
        ? iso(text)
        : new java.sql.Timestamp(millis(value, null)).toLocalDateTime();
  }

  /** Null for text of another form, and under the default pattern, which ISO 8601 covers. */
  private @Nullable Date byOwnPattern(String text, @Nullable TimeZone zone) {
    return pattern.equals(DEFAULT.pattern) ? null : format(zone).parse(text, new ParsePosition(0));
  }

  private SimpleDateFormat format(@Nullable TimeZone zone) {
    SimpleDateFormat format = new SimpleDateFormat(pattern);
    if (zone != null) {
      format.setTimeZone(zone);
    }
    return format;
  }

  private static LocalDateTime iso(String text) {
    return text.contains(":")
        ? LocalDateTime.parse(text.replace(' ', 'T'))
        : LocalDate.parse(text).atStartOfDay();
  }
}
