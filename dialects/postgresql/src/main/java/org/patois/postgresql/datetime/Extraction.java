package org.patois.postgresql.datetime;

import com.google.common.base.Ascii;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.postgresql.number.Numeric;
import org.patois.postgresql.number.NumericOperators;
import org.patois.session.Session;
import org.patois.type.DataType;

/** EXTRACT, which is exact, and date_part, which gives the same as a float. */
public final class Extraction {
  private static final String HELP = "A field of a date, time or interval.";

  private Extraction() {}

  @SqlFunction(
      value = {
        "extract(text, date) -> numeric",
        "extract(text, time) -> numeric",
        "extract(text, timetz) -> numeric",
        "extract(text, timestamp) -> numeric",
        "extract(text, interval) -> numeric"
      },
      help = HELP)
  public static @Nullable Numeric extract(CallSite site, String field, Object value) {
    DataType type = site.argumentType(1);
    Unit unit = unit(site, field, type.displayName());
    Numeric result;
    if (value instanceof Interval span) {
      if (!span.isFinite()
          && (unit.isBetween(Unit.MICROSECOND, Unit.MINUTE)
              || unit == Unit.MONTH
              || unit == Unit.QUARTER)) {
        return null;
      }
      result = ofInterval(unit, span);
    } else if (value instanceof Integer date) {
      boolean ofTime =
          unit.compareTo(Unit.HOUR) <= 0 || unit.isBetween(Unit.TIMEZONE, Unit.TIMEZONE_MINUTE);
      if (!ofTime && !Dates.isFinite(date)) {
        return ofInfinity(unit, date);
      }
      result = ofTime ? null : ofDate(unit, date);
    } else if (type.name().equals("timestamp")) {
      return ofTimestamp(unit, (Long) value, null, field, type.displayName());
    } else if (unit.isBetween(Unit.DAY, Unit.JULIAN)
        && !(value instanceof ZonedTime && unit.isBetween(Unit.TIMEZONE, Unit.TIMEZONE_MINUTE))) {
      result = null;
    } else {
      ZonedTime time = value instanceof ZonedTime zoned ? zoned : new ZonedTime((Long) value, 0);
      result =
          unit == Unit.EPOCH
              ? Numeric.of(time.utc(), 6)
              : ofClock(unit, time.micros(), time.offset());
    }
    if (result == null) {
      throw Unit.unsupported(field, type.displayName());
    }
    return result;
  }

  @SqlFunction(value = "extract(text, timestamptz) -> numeric", help = HELP)
  public static @Nullable Numeric extractLocal(
      Session session, CallSite site, String field, long instant) {
    String type = site.argumentType(1).displayName();
    return ofTimestamp(unit(site, field, type), instant, TimeSettings.zone(session), field, type);
  }

  @SqlFunction(
      value = {
        "date_part(text, time) -> float8",
        "date_part(text, timetz) -> float8",
        "date_part(text, timestamp) -> float8",
        "date_part(text, interval) -> float8"
      },
      help = HELP)
  public static @Nullable Double part(CallSite site, String field, Object value) {
    Numeric exact = extract(site, field, value);
    if (exact != null && exact.isFinite() && unit(site, field, "") == Unit.EPOCH) {
      if (value instanceof ZonedTime time) {
        return time.micros() / 1e6 - time.offset();
      } else if (value instanceof Interval span) {
        return span.micros() / 1e6
            + 365.25 * 86_400 * (span.months() / 12)
            + 30.0 * 86_400 * (span.months() % 12)
            + 86_400.0 * span.days();
      }
    }
    return toDouble(site, field, exact);
  }

  @SqlFunction(value = "date_part(text, date) -> float8", help = HELP)
  public static @Nullable Double partOfDate(CallSite site, String field, int date) {
    String type = "timestamp without time zone";
    long midnight = TimeCasts.dateToTimestamp(date);
    return toDouble(site, field, ofTimestamp(unit(site, field, type), midnight, null, field, type));
  }

  @SqlFunction(value = "date_part(text, timestamptz) -> float8", help = HELP)
  public static @Nullable Double partLocal(
      Session session, CallSite site, String field, long instant) {
    return toDouble(site, field, extractLocal(session, site, field, instant));
  }

  /** PostgreSQL adds and divides the parts as floats, which shows in the last digit. */
  private static @Nullable Double toDouble(CallSite site, String field, @Nullable Numeric exact) {
    if (exact == null) {
      return null;
    }
    Unit unit = unit(site, field, "");
    if (exact.isFinite() && unit == Unit.EPOCH) {
      return exact.toBigDecimal().movePointRight(6).doubleValue() / 1e6;
    } else if (exact.isFinite() && unit == Unit.JULIAN) {
      BigDecimal[] parts = exact.toBigDecimal().divideAndRemainder(BigDecimal.ONE);
      long time = Math.round(parts[1].doubleValue() * Timestamps.DAY);
      return parts[0].doubleValue()
          + (time / Timestamps.SECOND + time % Timestamps.SECOND / 1e6) / 86_400;
    } else if (unit != Unit.SECOND && unit != Unit.MILLISECOND) {
      return exact.toDouble();
    }
    long fraction = exact.unscaled() % Timestamps.SECOND;
    return (double) (exact.unscaled() - fraction) / unit.micros()
        + (double) fraction / unit.micros();
  }

  private static Unit unit(CallSite site, String field, String type) {
    Unit unit =
        site.prepare(
                field,
                word ->
                    Optional.ofNullable(
                        word.equalsIgnoreCase("mm") ? Unit.MINUTE : Unit.find(word)))
            .orElse(null);
    if (unit == null) {
      boolean reserved =
          DateWords.SPECIAL.contains(Ascii.toLowerCase(field))
              && (type.startsWith("timestamp") || type.equals("date"));
      throw reserved ? Unit.unsupported(field, type) : Unit.unknown(field, type);
    }
    return unit;
  }

  /** Fields that only grow are infinite; those that cycle are NULL. */
  private static @Nullable Numeric ofInfinity(Unit unit, long sign) {
    boolean grows = unit.isBetween(Unit.YEAR, Unit.MILLENNIUM) || unit.compareTo(Unit.ISOYEAR) >= 0;
    return !grows ? null : sign < 0 ? Numeric.NEGATIVE_INFINITY : Numeric.POSITIVE_INFINITY;
  }

  private static @Nullable Numeric ofTimestamp(
      Unit unit, long value, @Nullable Zone zone, String field, String type) {
    if (!Timestamps.isFinite(value)) {
      return ofInfinity(unit, value);
    }
    if (unit == Unit.EPOCH) {
      BigDecimal seconds =
          BigDecimal.valueOf(value, 6).add(BigDecimal.valueOf(Timestamps.UNIX_SECONDS));
      // Beyond a long of microseconds PostgreSQL divides, which keeps four decimals.
      return Numeric.of(
          seconds.unscaledValue().bitLength() < 64
              ? seconds
              : seconds.setScale(4, RoundingMode.HALF_UP).setScale(6));
    }
    boolean ofZone = unit.isBetween(Unit.TIMEZONE, Unit.TIMEZONE_MINUTE);
    if (ofZone && zone == null) {
      throw Unit.unsupported(field, type);
    }
    int offset = zone == null ? 0 : Timestamps.offset(value, zone);
    long local = value + offset * Timestamps.SECOND;
    if (ofZone || unit.compareTo(Unit.HOUR) <= 0) {
      return ofClock(unit, Timestamps.time(local), offset);
    }
    Numeric result = ofDate(unit, Timestamps.day(local));
    return unit != Unit.JULIAN
        ? result
        : result.add(
            NumericOperators.divide(
                Numeric.of(Timestamps.time(local)), Numeric.of(Timestamps.DAY)));
  }

  private static Numeric ofClock(Unit unit, long time, int offset) {
    return switch (unit) {
      case MICROSECOND -> Numeric.of(time % Timestamps.MINUTE);
      case MILLISECOND -> Numeric.of(time % Timestamps.MINUTE, 3);
      case SECOND -> Numeric.of(time % Timestamps.MINUTE, 6);
      case MINUTE -> Numeric.of(time / Timestamps.MINUTE % 60);
      case HOUR -> Numeric.of(time / Timestamps.HOUR);
      case TIMEZONE_HOUR -> Numeric.of(offset / 3600);
      case TIMEZONE_MINUTE -> Numeric.of(offset / 60 % 60);
      default -> Numeric.of(offset);
    };
  }

  private static Numeric ofDate(Unit unit, int days) {
    LocalDate date = Dates.toLocal(days);
    return Numeric.of(
        switch (unit) {
          case DAY -> date.getDayOfMonth();
          case WEEK -> date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
          case MONTH -> date.getMonthValue();
          case QUARTER -> date.get(IsoFields.QUARTER_OF_YEAR);
          case YEAR -> countFromOne(date.getYear(), 1);
          case DECADE -> Math.floorDiv(date.getYear(), 10);
          case CENTURY -> countFromOne(date.getYear(), 100);
          case MILLENNIUM -> countFromOne(date.getYear(), 1000);
          case DOW -> Dates.weekday(days);
          case DOY -> date.getDayOfYear();
          case ISODOW -> date.getDayOfWeek().getValue();
          case ISOYEAR -> countFromOne(date.get(IsoFields.WEEK_BASED_YEAR), 1);
          case JULIAN -> (long) days + Dates.JULIAN_EPOCH;
          default -> days * 86_400L + Timestamps.UNIX_SECONDS;
        });
  }

  /** The number of the span of years that holds a year. There is no span 0. */
  public static int countFromOne(int year, int span) {
    return Math.floorDiv(year - 1, span) + (year > 0 ? 1 : 0);
  }

  /** Null for a unit that intervals lack. */
  private static @Nullable Numeric ofInterval(Unit unit, Interval span) {
    if (unit == Unit.WEEK || unit.isBetween(Unit.TIMEZONE, Unit.JULIAN)) {
      return null;
    }
    if (!span.isFinite()) {
      return ofInfinity(Unit.EPOCH, span.infinity());
    }
    return switch (unit) {
      case DAY -> Numeric.of(span.days());
      case MONTH -> Numeric.of(span.months() % 12);
      case QUARTER -> Numeric.of(span.months() % 12 / 3 + 1);
      case YEAR, DECADE, CENTURY, MILLENNIUM -> Numeric.of(span.months() / unit.months());
      case EPOCH ->
          Numeric.of(
                  span.months() / 12 * 31_557_600L
                      + (span.months() % 12 * 30L + span.days()) * 86_400)
              .add(Numeric.of(span.micros(), 6));
      default -> ofClock(unit, span.micros(), 0);
    };
  }
}
