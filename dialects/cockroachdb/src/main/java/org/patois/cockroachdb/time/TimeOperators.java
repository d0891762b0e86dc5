package org.patois.cockroachdb.time;

import com.google.common.math.LongMath;
import java.util.Iterator;
import org.patois.cockroachdb.number.IntFunctions;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.datetime.Dates;
import org.patois.postgresql.datetime.MixedComparisons;
import org.patois.postgresql.datetime.TimeArithmetic;
import org.patois.postgresql.datetime.TimeSeries;
import org.patois.postgresql.datetime.Timestamps;
import org.patois.session.Session;

/** Moving dates and times, and comparing them across types. */
public final class TimeOperators {
  private TimeOperators() {}

  static int checkDate(long days) {
    if (!Dates.isValid(days)) {
      throw TimeCodecs.dateOutOfRange();
    }
    return (int) days;
  }

  private static Span signed(CallSite site, Span span) {
    return site.name().equals("-") ? SpanOperators.negate(span) : span;
  }

  @SqlFunction(
      value = {
        "=(date, timestamp) -> bool",
        "<>(date, timestamp) -> bool",
        "<(date, timestamp) -> bool",
        "<=(date, timestamp) -> bool",
        ">(date, timestamp) -> bool",
        ">=(date, timestamp) -> bool",
        "=(date, timestamptz) -> bool",
        "<>(date, timestamptz) -> bool",
        "<(date, timestamptz) -> bool",
        "<=(date, timestamptz) -> bool",
        ">(date, timestamptz) -> bool",
        ">=(date, timestamptz) -> bool",
        "=(timestamp, date) -> bool",
        "<>(timestamp, date) -> bool",
        "<(timestamp, date) -> bool",
        "<=(timestamp, date) -> bool",
        ">(timestamp, date) -> bool",
        ">=(timestamp, date) -> bool",
        "=(timestamp, timestamptz) -> bool",
        "<>(timestamp, timestamptz) -> bool",
        "<(timestamp, timestamptz) -> bool",
        "<=(timestamp, timestamptz) -> bool",
        ">(timestamp, timestamptz) -> bool",
        ">=(timestamp, timestamptz) -> bool",
        "=(timestamptz, date) -> bool",
        "<>(timestamptz, date) -> bool",
        "<(timestamptz, date) -> bool",
        "<=(timestamptz, date) -> bool",
        ">(timestamptz, date) -> bool",
        ">=(timestamptz, date) -> bool",
        "=(timestamptz, timestamp) -> bool",
        "<>(timestamptz, timestamp) -> bool",
        "<(timestamptz, timestamp) -> bool",
        "<=(timestamptz, timestamp) -> bool",
        ">(timestamptz, timestamp) -> bool",
        ">=(timestamptz, timestamp) -> bool"
      },
      help = "Compares as points in time.")
  public static boolean compare(Session session, CallSite site, Object a, Object b) {
    return MixedComparisons.holds(site, Long.compare(point(session, a), point(session, b)));
  }

  /** A date or timestamp is on the session's clock. */
  private static long point(Session session, Object value) {
    if (value instanceof Integer date) {
      long midnight = Timestamps.of(date, 0);
      return Math.abs(midnight) == Long.MAX_VALUE - 1
          ? midnight
          : Timestamps.toInstant(midnight, CockroachTimes.zone(session));
    }
    return value instanceof ZonedInstant instant
        ? instant.micros()
        : Timestamps.toInstant((Long) value, CockroachTimes.zone(session));
  }

  @SqlFunction(
      value = {"+(date, int8) -> date", "-(date, int8) -> date"},
      help = "Moves by days.")
  public static int moveDate(CallSite site, int date, long days) {
    return Dates.isFinite(date)
        ? checkDate(
            site.name().equals("-")
                ? LongMath.saturatedSubtract(date, days)
                : LongMath.saturatedAdd(date, days))
        : date;
  }

  @SqlFunction(value = "+(int8, date) -> date", help = "Moves by days.")
  public static int moveDateReversed(CallSite site, long days, int date) {
    return moveDate(site, date, days);
  }

  @SqlFunction(value = "-(date, date) -> int8", help = "The days between.")
  public static long betweenDates(int a, int b) {
    return TimeArithmetic.dateMinusDate(a, b);
  }

  @SqlFunction(
      value = {"+(date, time) -> timestamp", "-(date, time) -> timestamp"},
      help = "Moves from midnight by a time.")
  public static long dateWithTime(CallSite site, int date, long time) {
    return moveTimestamp(site, TimeConversions.midnight(date), new Span(0, 0, time));
  }

  @SqlFunction(value = "+(time, date) -> timestamp", help = "The time on that date.")
  public static long timeWithDate(CallSite site, long time, int date) {
    return dateWithTime(site, date, time);
  }

  @SqlFunction(
      value = {"+(date, interval) -> timestamptz", "-(date, interval) -> timestamptz"},
      help = "Moves from midnight UTC.")
  public static ZonedInstant moveMidnight(CallSite site, int date, Span span) {
    return ZonedInstant.utc(moveTimestamp(site, TimeConversions.midnight(date), span));
  }

  @SqlFunction(value = "+(interval, date) -> timestamptz", help = "Moves from midnight UTC.")
  public static ZonedInstant moveMidnightReversed(CallSite site, Span span, int date) {
    return moveMidnight(site, date, span);
  }

  @SqlFunction(
      value = {"+(time, interval) -> time", "-(time, interval) -> time"},
      help = "Moves around the clock.")
  public static long moveTime(CallSite site, long time, Span span) {
    return Timestamps.time(time + signed(site, span).micros() % Timestamps.DAY);
  }

  @SqlFunction(value = "+(interval, time) -> time", help = "Moves around the clock.")
  public static long moveTimeReversed(CallSite site, Span span, long time) {
    return moveTime(site, time, span);
  }

  @SqlFunction(
      value = {"+(timestamp, interval) -> timestamp", "-(timestamp, interval) -> timestamp"},
      help = "Moves by an interval.")
  public static long moveTimestamp(CallSite site, long timestamp, Span span) {
    return TimeArithmetic.timestampPlus(timestamp, signed(site, span).toInterval());
  }

  @SqlFunction(value = "+(interval, timestamp) -> timestamp", help = "Moves by an interval.")
  public static long moveTimestampReversed(CallSite site, Span span, long timestamp) {
    return moveTimestamp(site, timestamp, span);
  }

  @SqlFunction(
      value = {
        "+(timestamptz, interval) -> timestamptz",
        "-(timestamptz, interval) -> timestamptz"
      },
      help = "Moves by an interval, in the value's own zone.")
  public static ZonedInstant moveInstant(CallSite site, ZonedInstant instant, Span span) {
    return new ZonedInstant(
        TimeArithmetic.plus(instant.micros(), signed(site, span).toInterval(), instant.zone()),
        instant.zone());
  }

  @SqlFunction(
      value = "+(interval, timestamptz) -> timestamptz",
      help = "Moves by an interval, in the value's own zone.")
  public static ZonedInstant moveInstantReversed(CallSite site, Span span, ZonedInstant instant) {
    return moveInstant(site, instant, span);
  }

  @SqlFunction(
      value = {
        "-(time, time) -> interval",
        "-(timestamp, timestamp) -> interval",
        "-(timestamptz, timestamptz) -> interval",
        "age(timestamptz, timestamptz) -> interval"
      },
      help = "The time between, in hours and less.")
  public static Span between(Object a, Object b) {
    return new Span(
        0,
        0,
        a instanceof ZonedInstant instant
            ? IntFunctions.subtract(instant.micros(), ((ZonedInstant) b).micros())
            : IntFunctions.subtract((Long) a, (Long) b));
  }

  @SqlFunction(
      value = {"-(timestamp, timestamptz) -> interval", "-(timestamptz, timestamp) -> interval"},
      help = "The time between, on the session's clock.")
  public static Span betweenMixed(Session session, Object a, Object b) {
    return between(
        a instanceof ZonedInstant instant
            ? (Object) TimeConversions.instantToTimestamp(session, instant)
            : a,
        b instanceof ZonedInstant instant
            ? (Object) TimeConversions.instantToTimestamp(session, instant)
            : b);
  }

  @SqlFunction(
      value = "generate_series(timestamp, timestamp, interval) -> setof timestamp",
      help = "Timestamps from start to stop.")
  public static Iterator<Long> series(long start, long stop, Span step) {
    if (step.equals(Span.ZERO)) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("step cannot be 0");
    }
    return TimeSeries.ofTimestamps(start, stop, step.toInterval());
  }
}
