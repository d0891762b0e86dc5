package org.patois.postgresql.datetime;

import com.google.common.base.Ascii;
import com.google.common.math.LongMath;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.postgresql.datetime.zone.Zone;

/**
 * A timestamp is a count of microseconds from 2000-01-01, in UTC if it has a time zone. The
 * extremes of long are the infinities.
 */
public final class Timestamps {
  public static final long INFINITY = Long.MAX_VALUE;
  public static final long NEGATIVE_INFINITY = Long.MIN_VALUE;
  public static final long SECOND = 1_000_000;
  public static final long MINUTE = 60 * SECOND;
  public static final long HOUR = 60 * MINUTE;
  public static final long DAY = 24 * HOUR;

  /** The seconds from 1970 to timestamp 0. */
  public static final long UNIX_SECONDS = Dates.UNIX_DAYS * 86_400L;

  static final long FIRST = -Dates.JULIAN_EPOCH * DAY;

  /** The start of the year 294277. */
  static final long END = 9_223_371_331_200_000_000L;

  private Timestamps() {}

  public static boolean isFinite(long timestamp) {
    return timestamp != INFINITY && timestamp != NEGATIVE_INFINITY;
  }

  /** The last or the first finite timestamp. */
  public static long extreme(boolean last) {
    return last ? END - 1 : FIRST;
  }

  static boolean isValid(long timestamp) {
    return timestamp >= FIRST && timestamp < END;
  }

  public static long check(long timestamp) {
    if (!isValid(timestamp)) {
      throw outOfRange();
    }
    return timestamp;
  }

  static SqlError outOfRange() {
    return SqlState.DATETIME_FIELD_OVERFLOW.error("timestamp out of range");
  }

  /** Unchecked, but a value too large for a long comes out as an invalid one. */
  public static long of(long days, long time) {
    return Math.abs(days) > END / DAY + 2
        ? Long.signum(days) * (INFINITY - 1)
        : LongMath.saturatedAdd(days * DAY, time);
  }

  public static long of(Instant instant) {
    long seconds = instant.getEpochSecond() - UNIX_SECONDS;
    return of(
        Math.floorDiv(seconds, 86_400),
        Math.floorMod(seconds, 86_400) * SECOND + instant.getNano() / 1000);
  }

  public static int day(long timestamp) {
    return (int) Math.floorDiv(timestamp, DAY);
  }

  public static LocalDate date(long timestamp) {
    return Dates.toLocal(day(timestamp));
  }

  public static long time(long timestamp) {
    return Math.floorMod(timestamp, DAY);
  }

  public static long unixSeconds(long timestamp) {
    return Math.floorDiv(timestamp, SECOND) + UNIX_SECONDS;
  }

  public static int offset(long instant, Zone zone) {
    return zone.offsetAt(unixSeconds(instant));
  }

  /** The local time of a finite instant, which may lie just outside the valid range. */
  public static long toLocal(long instant, Zone zone) {
    return instant + offset(instant, zone) * SECOND;
  }

  /** The instant of a finite local time, unchecked. */
  public static long toInstant(long local, Zone zone) {
    return LongMath.saturatedSubtract(local, zone.offsetOfLocal(unixSeconds(local)) * SECOND);
  }

  /** Rounds microseconds to some decimals of a second, half away from zero. */
  public static long round(long micros, int precision) {
    long unit = LongMath.pow(10, 6 - precision);
    return LongMath.saturatedAdd(micros, micros < 0 ? -(unit / 2) : unit / 2) / unit * unit;
  }

  /** Checks the modifier of a time type; as in PostgreSQL, more than six means six. */
  public static List<Integer> checkPrecision(String typeName, List<Integer> modifiers) {
    if (modifiers.size() != 1) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("invalid type modifier");
    }
    if (modifiers.get(0) < 0) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "%s(%d) precision must not be negative", Ascii.toUpperCase(typeName), modifiers.get(0));
    }
    return List.of(Math.min(6, modifiers.get(0)));
  }
}
