package org.patois.postgresql.datetime;

import com.google.common.math.LongMath;
import java.time.LocalDate;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.postgresql.datetime.zone.Zones;
import org.patois.session.Session;

/** Moving dates and times, and the distances between them. */
public final class TimeArithmetic {
  private TimeArithmetic() {}

  private static int infinity(long timestamp) {
    return Timestamps.isFinite(timestamp) ? 0 : Long.signum(timestamp);
  }

  /** Adds months, then days, on the zone's calendar; then the time. */
  public static long plus(long start, Interval span, Zone zone) {
    if (!span.isFinite()) {
      if (infinity(start) == -span.infinity()) {
        throw Timestamps.outOfRange();
      }
      return span.infinity() > 0 ? Timestamps.INFINITY : Timestamps.NEGATIVE_INFINITY;
    }
    if (!Timestamps.isFinite(start)) {
      return start;
    }
    long result = start;
    if (span.months() != 0) {
      long local = Timestamps.toLocal(result, zone);
      result = onDay(Dates.of(Timestamps.date(local).plusMonths(span.months())), local, zone);
    }
    if (span.days() != 0) {
      long local = Timestamps.toLocal(result, zone);
      result = onDay((long) Timestamps.day(local) + span.days(), local, zone);
    }
    return Timestamps.check(LongMath.saturatedAdd(result, span.micros()));
  }

  private static long onDay(long day, long local, Zone zone) {
    return Timestamps.check(Timestamps.toInstant(Timestamps.of(day, Timestamps.time(local)), zone));
  }

  @SqlFunction(value = "+(date, int4) -> date", help = "Adds days.")
  public static int datePlusDays(int date, long days) {
    return Dates.isFinite(date) ? Dates.check(LongMath.saturatedAdd(date, days)) : date;
  }

  @SqlFunction(value = "+(int4, date) -> date", help = "Adds days.")
  public static int daysPlusDate(long days, int date) {
    return datePlusDays(date, days);
  }

  @SqlFunction(value = "-(date, int4) -> date", help = "Subtracts days.")
  public static int dateMinusDays(int date, long days) {
    return datePlusDays(date, LongMath.saturatedSubtract(0, days));
  }

  @SqlFunction(value = "-(date, date) -> int4", help = "The days between.")
  public static int dateMinusDate(int a, int b) {
    if (!Dates.isFinite(a) || !Dates.isFinite(b)) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error("cannot subtract infinite dates");
    }
    return a - b;
  }

  @SqlFunction(value = "+(date, interval) -> timestamp", help = "Adds an interval to midnight.")
  public static long datePlus(int date, Interval span) {
    return timestampPlus(TimeCasts.dateToTimestamp(date), span);
  }

  @SqlFunction(value = "+(interval, date) -> timestamp", help = "Adds an interval to midnight.")
  public static long plusDate(Interval span, int date) {
    return datePlus(date, span);
  }

  @SqlFunction(
      value = "-(date, interval) -> timestamp",
      help = "Subtracts an interval from midnight.")
  public static long dateMinus(int date, Interval span) {
    return datePlus(date, IntervalArithmetic.negate(span));
  }

  @SqlFunction(
      value = {"+(date, time) -> timestamp", "timestamp(date, time) -> timestamp"},
      help = "The time on that date.")
  public static long datePlusTime(int date, long time) {
    return datePlus(date, new Interval(0, 0, time));
  }

  @SqlFunction(value = "+(time, date) -> timestamp", help = "The time on that date.")
  public static long timePlusDate(long time, int date) {
    return datePlusTime(date, time);
  }

  @SqlFunction(
      value = "timestamptz(date, time) -> timestamptz",
      help = "The local time on that date.")
  public static long dateAtLocalTime(Session session, int date, long time) {
    return TimeCasts.timestampToInstant(session, datePlusTime(date, time));
  }

  @SqlFunction(
      value = {"+(date, timetz) -> timestamptz", "timestamptz(date, timetz) -> timestamptz"},
      help = "The time on that date.")
  public static long datePlusZonedTime(int date, ZonedTime time) {
    return datePlusTime(date, time.utc());
  }

  @SqlFunction(value = "+(timetz, date) -> timestamptz", help = "The time on that date.")
  public static long zonedTimePlusDate(ZonedTime time, int date) {
    return datePlusZonedTime(date, time);
  }

  @SqlFunction(
      value = "+(time, interval) -> time",
      help = "Adds an interval's time, around the clock.")
  public static long timePlus(long time, Interval span) {
    if (!span.isFinite()) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error("cannot add infinite interval to time");
    }
    return Timestamps.time(time + span.micros());
  }

  @SqlFunction(
      value = "+(interval, time) -> time",
      help = "Adds an interval's time, around the clock.")
  public static long plusTime(Interval span, long time) {
    return timePlus(time, span);
  }

  @SqlFunction(
      value = "-(time, interval) -> time",
      help = "Subtracts an interval's time, around the clock.")
  public static long timeMinus(long time, Interval span) {
    if (!span.isFinite()) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error("cannot subtract infinite interval from time");
    }
    return Timestamps.time(time - span.micros());
  }

  @SqlFunction(value = "-(time, time) -> interval", help = "The time between.", safe = true)
  public static Interval timeMinusTime(long a, long b) {
    return new Interval(0, 0, a - b);
  }

  @SqlFunction(
      value = "+(timetz, interval) -> timetz",
      help = "Adds an interval's time, around the clock.")
  public static ZonedTime zonedTimePlus(ZonedTime time, Interval span) {
    return new ZonedTime(timePlus(time.micros(), span), time.offset());
  }

  @SqlFunction(
      value = "+(interval, timetz) -> timetz",
      help = "Adds an interval's time, around the clock.")
  public static ZonedTime plusZonedTime(Interval span, ZonedTime time) {
    return zonedTimePlus(time, span);
  }

  @SqlFunction(
      value = "-(timetz, interval) -> timetz",
      help = "Subtracts an interval's time, around the clock.")
  public static ZonedTime zonedTimeMinus(ZonedTime time, Interval span) {
    return new ZonedTime(timeMinus(time.micros(), span), time.offset());
  }

  @SqlFunction(value = "+(timestamp, interval) -> timestamp", help = "Adds an interval.")
  public static long timestampPlus(long start, Interval span) {
    return plus(start, span, Zone.UTC);
  }

  @SqlFunction(value = "+(interval, timestamp) -> timestamp", help = "Adds an interval.")
  public static long plusTimestamp(Interval span, long start) {
    return timestampPlus(start, span);
  }

  @SqlFunction(value = "-(timestamp, interval) -> timestamp", help = "Subtracts an interval.")
  public static long timestampMinus(long start, Interval span) {
    return timestampPlus(start, IntervalArithmetic.negate(span));
  }

  @SqlFunction(
      value = {
        "+(timestamptz, interval) -> timestamptz",
        "date_add(timestamptz, interval) -> timestamptz"
      },
      help = "Adds an interval, in the session's zone.")
  public static long instantPlus(Session session, long start, Interval span) {
    return plus(start, span, TimeSettings.zone(session));
  }

  @SqlFunction(
      value = "+(interval, timestamptz) -> timestamptz",
      help = "Adds an interval, in the session's zone.")
  public static long plusInstant(Session session, Interval span, long start) {
    return instantPlus(session, start, span);
  }

  @SqlFunction(
      value = {
        "-(timestamptz, interval) -> timestamptz",
        "date_subtract(timestamptz, interval) -> timestamptz"
      },
      help = "Subtracts an interval, in the session's zone.")
  public static long instantMinus(Session session, long start, Interval span) {
    return instantPlus(session, start, IntervalArithmetic.negate(span));
  }

  @SqlFunction(
      value = "date_add(timestamptz, interval, text) -> timestamptz",
      help = "Adds an interval, in a zone.")
  public static long addInZone(long start, Interval span, String zone) {
    return plus(start, span, Zones.require(zone));
  }

  @SqlFunction(
      value = "date_subtract(timestamptz, interval, text) -> timestamptz",
      help = "Subtracts an interval, in a zone.")
  public static long subtractInZone(long start, Interval span, String zone) {
    return addInZone(start, IntervalArithmetic.negate(span), zone);
  }

  @SqlFunction(
      value = {"-(timestamp, timestamp) -> interval", "-(timestamptz, timestamptz) -> interval"},
      help = "The days and time between.")
  public static Interval between(long a, long b) {
    return Timestamps.isFinite(a) && Timestamps.isFinite(b)
        ? IntervalArithmetic.justifyHours(
            new Interval(0, 0, IntervalArithmetic.subtractMicros(a, b)))
        : IntervalArithmetic.infiniteSum(infinity(a), -infinity(b));
  }

  @SqlFunction(
      value = "age(timestamp, timestamp) -> interval",
      help = "The years, months, days and time between.")
  public static Interval age(long a, long b) {
    return age(a, b, Zone.UTC);
  }

  @SqlFunction(
      value = "age(timestamptz, timestamptz) -> interval",
      help = "The years, months, days and time between.")
  public static Interval ageOfInstants(Session session, long a, long b) {
    return age(a, b, TimeSettings.zone(session));
  }

  @SqlFunction(value = "age(timestamp) -> interval", help = "The age at the start of today.")
  public static Interval ageToday(Session session, long timestamp) {
    return age(TimeCasts.midnight(ClockFunctions.currentDate(session)), timestamp);
  }

  @SqlFunction(value = "age(timestamptz) -> interval", help = "The age at the start of today.")
  public static Interval ageOfInstantToday(Session session, long instant) {
    return ageOfInstants(
        session, TimeCasts.dateToInstant(session, ClockFunctions.currentDate(session)), instant);
  }

  /** Subtracts field by field. Days are borrowed from the month of the earlier time. */
  private static Interval age(long a, long b, Zone zone) {
    if (!Timestamps.isFinite(a) || !Timestamps.isFinite(b)) {
      return between(a, b);
    }
    if (a < b) {
      return IntervalArithmetic.negate(age(b, a, zone));
    }
    long late = Timestamps.toLocal(a, zone);
    long early = Timestamps.toLocal(b, zone);
    LocalDate to = Timestamps.date(late);
    LocalDate from = Timestamps.date(early);
    long time = Timestamps.time(late) - Timestamps.time(early);
    int days = to.getDayOfMonth() - from.getDayOfMonth() - (time < 0 ? 1 : 0);
    int months = (to.getYear() - from.getYear()) * 12 + to.getMonthValue() - from.getMonthValue();
    return new Interval(
        days < 0 ? months - 1 : months,
        days < 0 ? days + from.lengthOfMonth() : days,
        Timestamps.time(time));
  }

  @SqlFunction(
      value = {"isfinite(timestamp) -> bool", "isfinite(timestamptz) -> bool"},
      help = "Whether it is not an infinity.",
      safe = true)
  public static boolean isFinite(long timestamp) {
    return Timestamps.isFinite(timestamp);
  }

  @SqlFunction(
      value = "isfinite(date) -> bool",
      help = "Whether it is not an infinity.",
      safe = true)
  public static boolean isFiniteDate(int date) {
    return Dates.isFinite(date);
  }
}
