package org.patois.postgresql.datetime;

import com.google.common.base.Strings;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.postgresql.datetime.zone.Zones;
import org.patois.postgresql.input.InputText;
import org.patois.postgresql.number.FloatText;
import org.patois.session.Session;

/** Dates and times made from numbers. */
public final class TimeConstructors {
  /** The seconds from the start of the Gregorian calendar, where UUIDs count from, to 2000. */
  private static final long UUID_SECONDS = 12_219_292_800L + Timestamps.UNIX_SECONDS;

  private TimeConstructors() {}

  /** A negative year is BC. */
  private static long days(int year, int month, int day) {
    long proleptic = year < 0 ? year + 1 : year;
    if (year == 0 || !Dates.exists(proleptic, month, day)) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error(
          "date field value out of range: %d-%02d-%02d", year, month, day);
    }
    long days = Dates.of(proleptic, month, day);
    if (!Dates.isValid(days)) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error(
          "date out of range: %d-%02d-%02d", year, month, day);
    }
    return days;
  }

  @SqlFunction(
      value = "make_date(year int4, month int4, day int4) -> date",
      help = "A date; a negative year is BC.")
  public static int makeDate(int year, int month, int day) {
    return (int) days(year, month, day);
  }

  @SqlFunction(
      value = "make_time(hour int4, min int4, sec float8) -> time",
      help = "A time of day.")
  public static long makeTime(int hour, int minute, double second) {
    double micros = Math.rint(second * Timestamps.SECOND);
    long time = hour * Timestamps.HOUR + minute * Timestamps.MINUTE + (long) micros;
    if (hour < 0
        || minute < 0
        || minute > 59
        || !(micros >= 0 && micros <= Timestamps.MINUTE)
        || time > Timestamps.DAY) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error(
          "time field value out of range: %d:%02d:%s",
          hour, minute, Strings.padStart(FloatText.rounded(second, 6), 2, '0'));
    }
    return time;
  }

  @SqlFunction(
      value =
          "make_timestamp(year int4, month int4, mday int4, hour int4, min int4, sec float8) -> timestamp",
      help = "A timestamp; a negative year is BC.")
  public static long makeTimestamp(
      int year, int month, int day, int hour, int minute, double second) {
    return Timestamps.check(Timestamps.of(days(year, month, day), makeTime(hour, minute, second)));
  }

  @SqlFunction(
      value =
          "make_timestamptz(year int4, month int4, mday int4, hour int4, min int4, sec float8) -> timestamptz",
      help = "An instant, from its fields in the session's zone.")
  public static long makeInstant(
      Session session, int year, int month, int day, int hour, int minute, double second) {
    return TimeCasts.timestampToInstant(
        session, makeTimestamp(year, month, day, hour, minute, second));
  }

  @SqlFunction(
      value =
          "make_timestamptz(year int4, month int4, mday int4, hour int4, min int4, sec float8, timezone text) -> timestamptz",
      volatility = Volatility.STABLE,
      help = "An instant, from its fields in a zone or at an offset.")
  public static long makeInstantIn(
      int year, int month, int day, int hour, int minute, double second, String zone) {
    return ZoneConversions.toInstant(
        makeTimestamp(year, month, day, hour, minute, second), offsetOrZone(zone));
  }

  private static Zone offsetOrZone(String text) {
    if (!text.isEmpty() && InputText.isDigit(text.charAt(0))) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "invalid input syntax for type numeric time zone: \"%s\"", text);
    }
    try {
      return Zone.ofOffset(new TimeInput(text, "time zone").offset(text));
    } catch (SqlError e) {
      if (e.is(SqlState.INVALID_DATETIME_FORMAT)) {
        return Zones.require(text);
      }
      throw SqlState.INVALID_PARAMETER_VALUE.error("numeric time zone \"%s\" out of range", text);
    }
  }

  @SqlFunction(
      value =
          "make_interval(years int4 = 0, months int4 = 0, weeks int4 = 0, days int4 = 0, hours int4 = 0, mins int4 = 0, secs float8 = 0) -> interval",
      help = "An interval.")
  public static Interval makeInterval(
      int years, int months, int weeks, int days, int hours, int minutes, double seconds) {
    if (years * 12L != years * 12 || weeks * 7L != weeks * 7) {
      throw Interval.outOfRange();
    }
    Interval whole = Interval.of(years * 12L + months, weeks * 7L + days, 0);
    double micros = Math.rint(seconds * Timestamps.SECOND);
    if (Double.isFinite(seconds) && Double.isInfinite(micros)) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("value out of range: overflow");
    }
    if (!(micros >= -0x1p63 && micros < 0x1p63)) {
      throw Interval.outOfRange();
    }
    return Interval.of(
        whole.months(),
        whole.days(),
        IntervalArithmetic.addMicros(
            hours * Timestamps.HOUR + minutes * Timestamps.MINUTE, (long) micros));
  }

  @SqlFunction(
      value = "to_timestamp(float8) -> timestamptz",
      help = "The instant some seconds after the start of 1970.")
  public static long fromUnixSeconds(double seconds) {
    if (Double.isNaN(seconds)) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error("timestamp cannot be NaN");
    }
    long micros = (long) Math.rint((seconds - Timestamps.UNIX_SECONDS) * Timestamps.SECOND);
    if (Double.isFinite(seconds) && !Timestamps.isValid(micros)) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error(
          "timestamp out of range: \"%s\"", FloatText.rounded(seconds, 6));
    }
    return micros;
  }

  @SqlFunction(
      value = "uuid_extract_timestamp(uuid) -> timestamptz",
      help = "The time in a UUID of version 1, or NULL.",
      safe = true)
  public static @Nullable Long fromUuid(UUID uuid) {
    return uuid.variant() == 2 && uuid.version() == 1
        ? (Long) (uuid.timestamp() / 10 - UUID_SECONDS * Timestamps.SECOND)
        : null;
  }
}
