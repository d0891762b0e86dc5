package org.patois.cockroachdb.time;

import com.google.common.math.LongMath;
import java.math.BigDecimal;
import org.patois.cockroachdb.number.Decimal;
import org.patois.cockroachdb.number.DecimalFunctions;
import org.patois.cockroachdb.number.NumberConversions;
import org.patois.error.SqlState;
import org.patois.function.SqlCast;
import org.patois.function.SqlFunction;
import org.patois.postgresql.datetime.Dates;
import org.patois.postgresql.datetime.TimeCasts;
import org.patois.postgresql.datetime.Timestamps;
import org.patois.session.Session;
import org.patois.type.ArrayValue;

/** Casts of dates and times. As numbers, dates count days and the rest seconds, from 1970. */
public final class TimeConversions {
  private TimeConversions() {}

  @SqlCast("date -> timestamp")
  public static long midnight(int date) {
    if (!Dates.isFinite(date)) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error(
          "%sinfinity out of range for timestamp", date < 0 ? "-" : "");
    }
    return TimeCasts.dateToTimestamp(date);
  }

  @SqlCast("date -> timestamptz")
  public static ZonedInstant dateToInstant(Session session, int date) {
    return ZonedInstant.ofLocal(midnight(date), CockroachTimes.zone(session));
  }

  @SqlCast("timestamp -> timestamptz")
  public static ZonedInstant timestampToInstant(Session session, long local) {
    return ZonedInstant.utc(ZonedInstant.ofLocal(local, CockroachTimes.zone(session)).micros());
  }

  @SqlCast("timestamptz -> timestamp")
  public static long instantToTimestamp(Session session, ZonedInstant instant) {
    return Timestamps.check(Timestamps.toLocal(instant.micros(), CockroachTimes.zone(session)));
  }

  /** A timestamp is an instant in UTC wherever it is not cast or compared. */
  static ZonedInstant instant(Object value) {
    return value instanceof ZonedInstant instant
        ? instant
        : ZonedInstant.utc(value instanceof Integer date ? midnight(date) : (Long) value);
  }

  @SqlCast(value = "timestamp -> date", safe = true)
  public static int timestampToDate(long timestamp) {
    return Timestamps.day(timestamp);
  }

  /** The day is the session's, whereas the casts to TIME and STRING use the value's own zone. */
  @SqlCast(value = "timestamptz -> date", safe = true)
  public static int instantToDate(Session session, ZonedInstant instant) {
    return Timestamps.day(Timestamps.toLocal(instant.micros(), CockroachTimes.zone(session)));
  }

  @SqlCast(
      value = {"timestamp -> time", "timestamptz -> time", "interval -> time"},
      safe = true)
  public static long toTime(Object value) {
    return Timestamps.time(value instanceof Span span ? span.micros() : instant(value).local());
  }

  @SqlCast(
      value = {"timestamp -> text", "timestamptz -> text"},
      safe = true)
  public static String toText(Object value) {
    return instant(value).toString();
  }

  @SqlCast(value = "time -> interval", safe = true)
  public static Span timeToSpan(long time) {
    return new Span(0, 0, time);
  }

  @SqlCast("int8 -> date")
  public static int intToDate(long days) {
    return TimeOperators.checkDate(LongMath.saturatedSubtract(days, Dates.UNIX_DAYS));
  }

  @SqlCast("int8 -> timestamp")
  public static long intToTimestamp(long seconds) {
    return Timestamps.check(
        LongMath.saturatedMultiply(
            LongMath.saturatedSubtract(seconds, Timestamps.UNIX_SECONDS), Timestamps.SECOND));
  }

  @SqlCast("int8 -> timestamptz")
  public static ZonedInstant intToInstant(long seconds) {
    return ZonedInstant.utc(intToTimestamp(seconds));
  }

  @SqlCast({"int8 -> interval", "float8 -> interval", "numeric -> interval"})
  public static Span numberToSpan(Object number) {
    Decimal seconds = NumberConversions.toDecimal(number);
    if (!seconds.isFinite()) {
      throw Span.outOfRange();
    }
    return Span.ofSeconds(seconds.toBigDecimal());
  }

  @SqlCast({
    "date -> numeric",
    "timestamp -> numeric",
    "timestamptz -> numeric",
    "interval -> numeric"
  })
  public static Decimal toDecimal(Object value) {
    if (value instanceof Integer date) {
      return Decimal.of(
          Dates.isFinite(date)
              ? (long) date + Dates.UNIX_DAYS
              : date < 0 ? Long.MIN_VALUE : Long.MAX_VALUE);
    }
    return Decimal.of(
        value instanceof Span span
            ? span.seconds().setScale(9)
            : BigDecimal.valueOf(instant(value).micros(), 6)
                .add(BigDecimal.valueOf(Timestamps.UNIX_SECONDS)));
  }

  @SqlCast({"date -> float8", "timestamp -> float8", "timestamptz -> float8", "interval -> float8"})
  public static double toFloat(Object value) {
    return toDecimal(value).toDouble();
  }

  @SqlCast({"date -> int8", "timestamp -> int8", "timestamptz -> int8", "interval -> int8"})
  public static long toInt(Object value) {
    Decimal exact = toDecimal(value);
    return NumberConversions.decimalToInt(
        value instanceof Span ? DecimalFunctions.trunc(exact) : DecimalFunctions.floor(exact));
  }

  @SqlFunction(
      value = "timezone(timestamp, text) -> timestamptz",
      help = "The instant of a local time in a zone.")
  public static ZonedInstant fromZone(long local, String zone) {
    return ZonedInstant.utc(ZonedInstant.ofLocal(local, CockroachTimes.findZone(zone)).micros());
  }

  @SqlFunction(
      value = "timezone(timestamptz, text) -> timestamp",
      help = "The local time in a zone.")
  public static long toZone(ZonedInstant instant, String zone) {
    return Timestamps.check(Timestamps.toLocal(instant.micros(), CockroachTimes.findZone(zone)));
  }

  @SqlFunction(value = "timezone(text, timestamp) -> timestamptz", help = "AT TIME ZONE.")
  public static ZonedInstant timestampAt(String zone, long local) {
    return fromZone(local, zone);
  }

  @SqlFunction(value = "timezone(text, timestamptz) -> timestamp", help = "AT TIME ZONE.")
  public static long instantAt(String zone, ZonedInstant instant) {
    return toZone(instant, zone);
  }

  @SqlFunction(
      value = "$in_utc(any) -> any",
      help = "An instant, or an array of them, as it is stored.",
      safe = true)
  public static Object inUtc(Object value) {
    return value instanceof ArrayValue array
        ? array.map(TimeConversions::inUtc)
        : ZonedInstant.utc(((ZonedInstant) value).micros());
  }
}
