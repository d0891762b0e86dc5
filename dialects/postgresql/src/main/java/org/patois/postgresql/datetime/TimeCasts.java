package org.patois.postgresql.datetime;

import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.SqlCast;
import org.patois.function.SqlFunction;
import org.patois.session.Session;

/** Casts among the date and time types. */
public final class TimeCasts {
  private TimeCasts() {}

  /** The midnight of a date, unchecked. */
  static long midnight(int date) {
    return Dates.isFinite(date)
        ? Timestamps.of(date, 0)
        : date < 0 ? Timestamps.NEGATIVE_INFINITY : Timestamps.INFINITY;
  }

  private static long checkForTimestamp(long timestamp) {
    if (!Timestamps.isValid(timestamp)) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error("date out of range for timestamp");
    }
    return timestamp;
  }

  @SqlCast(value = "date -> timestamp", context = CastContext.IMPLICIT)
  public static long dateToTimestamp(int date) {
    return Dates.isFinite(date) ? checkForTimestamp(midnight(date)) : midnight(date);
  }

  @SqlCast(value = "date -> timestamptz", context = CastContext.IMPLICIT)
  public static long dateToInstant(Session session, int date) {
    long local = dateToTimestamp(date);
    return Dates.isFinite(date)
        ? checkForTimestamp(Timestamps.toInstant(local, TimeSettings.zone(session)))
        : local;
  }

  @SqlCast(value = "timestamp -> date", context = CastContext.ASSIGNMENT, safe = true)
  public static int timestampToDate(long timestamp) {
    return Timestamps.isFinite(timestamp)
        ? Timestamps.day(timestamp)
        : timestamp < 0 ? Dates.NEGATIVE_INFINITY : Dates.INFINITY;
  }

  @SqlCast(value = "timestamp -> time", context = CastContext.ASSIGNMENT, safe = true)
  public static @Nullable Long timestampToTime(long timestamp) {
    return Timestamps.isFinite(timestamp) ? (Long) Timestamps.time(timestamp) : null;
  }

  @SqlCast(value = "timestamp -> timestamptz", context = CastContext.IMPLICIT)
  @SqlFunction(value = "timezone(timestamp) -> timestamptz", help = "AT LOCAL.")
  public static long timestampToInstant(Session session, long local) {
    return ZoneConversions.toInstant(local, TimeSettings.zone(session));
  }

  @SqlCast(value = "timestamptz -> timestamp", context = CastContext.ASSIGNMENT)
  @SqlFunction(value = "timezone(timestamptz) -> timestamp", help = "AT LOCAL.")
  public static long instantToTimestamp(Session session, long instant) {
    return ZoneConversions.toLocal(instant, TimeSettings.zone(session));
  }

  private static long local(Session session, long instant) {
    return Timestamps.isFinite(instant)
        ? Timestamps.toLocal(instant, TimeSettings.zone(session))
        : instant;
  }

  @SqlCast(value = "timestamptz -> date", context = CastContext.ASSIGNMENT, safe = true)
  public static int instantToDate(Session session, long instant) {
    return timestampToDate(local(session, instant));
  }

  @SqlCast(value = "timestamptz -> time", context = CastContext.ASSIGNMENT, safe = true)
  public static @Nullable Long instantToTime(Session session, long instant) {
    return timestampToTime(local(session, instant));
  }

  @SqlCast(value = "timestamptz -> timetz", context = CastContext.ASSIGNMENT, safe = true)
  public static @Nullable ZonedTime instantToZonedTime(Session session, long instant) {
    Long time = instantToTime(session, instant);
    return time == null
        ? null
        : new ZonedTime(time, Timestamps.offset(instant, TimeSettings.zone(session)));
  }

  @SqlCast(value = "time -> timetz", context = CastContext.IMPLICIT, safe = true)
  public static ZonedTime timeToZonedTime(Session session, long time) {
    long today = Timestamps.of(ClockFunctions.currentDate(session), time);
    return new ZonedTime(
        time, TimeSettings.zone(session).offsetOfLocal(Timestamps.unixSeconds(today)));
  }

  @SqlCast(value = "timetz -> time", context = CastContext.ASSIGNMENT, safe = true)
  public static long zonedTimeToTime(ZonedTime time) {
    return time.micros();
  }

  @SqlCast(value = "time -> interval", context = CastContext.IMPLICIT, safe = true)
  public static Interval timeToInterval(long time) {
    return new Interval(0, 0, time);
  }

  @SqlCast(value = "interval -> time", context = CastContext.ASSIGNMENT)
  public static long intervalToTime(Interval interval) {
    if (!interval.isFinite()) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error("cannot convert infinite interval to time");
    }
    return Timestamps.time(interval.micros());
  }
}
