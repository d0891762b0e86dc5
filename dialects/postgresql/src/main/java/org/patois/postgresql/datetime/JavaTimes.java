package org.patois.postgresql.datetime;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.patois.client.LegacyTimes;
import org.patois.error.SqlState;

/** Converts to and from java.time as pgjdbc does: MAX and MIN are the infinities, and 24:00. */
public final class JavaTimes {
  /** The milliseconds that stand for the infinities in a java.sql value. */
  public static final long LEGACY_INFINITY = 9_223_372_036_825_200_000L;

  public static final long LEGACY_NEGATIVE_INFINITY = -9_223_372_036_832_400_000L;

  private JavaTimes() {}

  public static LocalDate toLocalDate(int date) {
    return Dates.isFinite(date) ? Dates.toLocal(date) : date < 0 ? LocalDate.MIN : LocalDate.MAX;
  }

  public static int fromLocalDate(LocalDate date) {
    return date.equals(LocalDate.MAX)
        ? Dates.INFINITY
        : date.equals(LocalDate.MIN) ? Dates.NEGATIVE_INFINITY : Dates.check(Dates.of(date));
  }

  public static LocalTime toLocalTime(long time) {
    return time == Timestamps.DAY ? LocalTime.MAX : LocalTime.ofNanoOfDay(time * 1000);
  }

  public static long fromLocalTime(LocalTime time) {
    return (time.toNanoOfDay() + 500) / 1000;
  }

  public static OffsetTime toOffsetTime(ZonedTime time) {
    if (Math.abs(time.offset()) > ZoneOffset.MAX.getTotalSeconds()) {
      throw SqlState.INVALID_TIME_ZONE_DISPLACEMENT.error("time zone displacement out of range");
    }
    return toLocalTime(time.micros()).atOffset(ZoneOffset.ofTotalSeconds(time.offset()));
  }

  public static ZonedTime fromOffsetTime(OffsetTime time) {
    return new ZonedTime(fromLocalTime(time.toLocalTime()), time.getOffset().getTotalSeconds());
  }

  public static LocalDateTime toLocalDateTime(long timestamp) {
    if (!Timestamps.isFinite(timestamp)) {
      return timestamp < 0 ? LocalDateTime.MIN : LocalDateTime.MAX;
    }
    return Timestamps.date(timestamp).atTime(toLocalTime(Timestamps.time(timestamp)));
  }

  public static long fromLocalDateTime(LocalDateTime time) {
    if (time.equals(LocalDateTime.MAX) || time.equals(LocalDateTime.MIN)) {
      return time.getYear() < 0 ? Timestamps.NEGATIVE_INFINITY : Timestamps.INFINITY;
    }
    return Timestamps.check(
        Timestamps.of(Dates.of(time.toLocalDate()), fromLocalTime(time.toLocalTime())));
  }

  /** A timestamptz, in UTC. */
  public static OffsetDateTime toOffsetDateTime(long instant) {
    if (!Timestamps.isFinite(instant)) {
      return instant < 0 ? OffsetDateTime.MIN : OffsetDateTime.MAX;
    }
    return toLocalDateTime(instant).atOffset(ZoneOffset.UTC);
  }

  public static long fromOffsetDateTime(OffsetDateTime time) {
    if (time.equals(OffsetDateTime.MAX) || time.equals(OffsetDateTime.MIN)) {
      return fromLocalDateTime(time.toLocalDateTime());
    }
    return fromInstant(time.toInstant());
  }

  public static long fromInstant(Instant instant) {
    return Timestamps.check(Timestamps.of(instant) + (instant.getNano() % 1000 >= 500 ? 1 : 0));
  }

  /** As {@link LegacyTimes#toMillis}, with pgjdbc's numbers for the infinities. */
  public static long toLegacyMillis(LocalDateTime time, @Nullable ZoneId zone) {
    if (Math.abs(time.getYear()) == Year.MAX_VALUE) {
      return time.getYear() < 0 ? LEGACY_NEGATIVE_INFINITY : LEGACY_INFINITY;
    }
    return LegacyTimes.toMillis(time, zone);
  }
}
