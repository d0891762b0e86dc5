package org.patois.postgresql.datetime;

import com.google.common.math.LongMath;
import java.time.temporal.ChronoField;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.postgresql.datetime.zone.Zones;
import org.patois.session.Session;

/** date_trunc and date_bin. */
public final class Truncation {
  private static final String HELP = "Clears the fields smaller than the one named.";

  private Truncation() {}

  private static Unit unit(CallSite site, String field) {
    return site.prepare(
        field,
        word -> {
          Unit unit = Unit.find(word);
          String type = site.resultType().displayName();
          if (unit == null || unit.compareTo(Unit.DOW) >= 0) {
            throw Unit.unknown(word, type);
          }
          if (unit.compareTo(Unit.MILLENNIUM) > 0) {
            throw Unit.unsupported(word, type);
          }
          return unit;
        });
  }

  @SqlFunction(value = "date_trunc(text, timestamp) -> timestamp", help = HELP)
  public static long ofTimestamp(CallSite site, String field, long timestamp) {
    return Timestamps.isFinite(timestamp)
        ? truncate(unit(site, field), timestamp, Zone.UTC)
        : timestamp;
  }

  @SqlFunction(value = "date_trunc(text, timestamptz) -> timestamptz", help = HELP)
  public static long ofInstant(Session session, CallSite site, String field, long instant) {
    return Timestamps.isFinite(instant)
        ? truncate(unit(site, field), instant, TimeSettings.zone(session))
        : instant;
  }

  @SqlFunction(
      value = "date_trunc(text, timestamptz, text) -> timestamptz",
      help = "Clears the smaller fields of the local time in a zone.")
  public static long ofInstantIn(CallSite site, String field, long instant, String zone) {
    if (!Timestamps.isFinite(instant)) {
      return instant;
    }
    Zone found = Zones.require(zone);
    return truncate(unit(site, field), instant, found);
  }

  /** For a unit up to a millennium. Below a day the offset stays as it is. */
  public static long truncate(Unit unit, long instant, Zone zone) {
    long local = Timestamps.toLocal(instant, zone);
    if (unit.compareTo(Unit.DAY) < 0) {
      return Timestamps.check(instant - Math.floorMod(local, unit.micros()));
    }
    long day = Timestamps.day(local);
    if (unit == Unit.WEEK) {
      day -= Dates.weekday(day - 1);
    } else if (unit != Unit.DAY) {
      // Centuries and millennia start in a year that ends in 1.
      int origin = unit.compareTo(Unit.CENTURY) >= 0 ? 12 : 0;
      long month = Dates.toLocal(day).getLong(ChronoField.PROLEPTIC_MONTH);
      month -= Math.floorMod(month - origin, unit.months());
      day = Dates.of(Math.floorDiv(month, 12), Math.floorMod(month, 12) + 1, 1);
    }
    return Timestamps.check(Timestamps.toInstant(Timestamps.of(day, 0), zone));
  }

  @SqlFunction(value = "date_trunc(text, interval) -> interval", help = HELP)
  public static Interval ofInterval(CallSite site, String field, Interval span) {
    if (!span.isFinite()) {
      return span;
    }
    Unit unit = unit(site, field);
    if (unit == Unit.WEEK) {
      throw Unit.unsupported(field, "interval");
    }
    if (unit.compareTo(Unit.MONTH) >= 0) {
      return new Interval(span.months() - span.months() % unit.months(), 0, 0);
    }
    return new Interval(
        span.months(),
        span.days(),
        unit == Unit.DAY ? 0 : span.micros() - span.micros() % unit.micros());
  }

  @SqlFunction(
      value = {
        "date_bin(interval, timestamp, timestamp) -> timestamp",
        "date_bin(interval, timestamptz, timestamptz) -> timestamptz"
      },
      help = "The start of the bin that holds a time, for bins of a width from an origin.")
  public static long bin(Interval stride, long timestamp, long origin) {
    if (!Timestamps.isFinite(timestamp)) {
      return timestamp;
    }
    if (!Timestamps.isFinite(origin)) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error("origin out of range");
    }
    if (!stride.isFinite()) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error(
          "timestamps cannot be binned into infinite intervals");
    }
    if (stride.months() != 0) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "timestamps cannot be binned into intervals containing months or years");
    }
    if (Math.abs((long) stride.days()) > Long.MAX_VALUE / Timestamps.DAY) {
      throw Interval.outOfRange();
    }
    long width = IntervalArithmetic.addMicros(stride.days() * Timestamps.DAY, stride.micros());
    if (width <= 0) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error("stride must be greater than zero");
    }
    return Timestamps.check(
        LongMath.saturatedSubtract(
            timestamp, Math.floorMod(IntervalArithmetic.subtractMicros(timestamp, origin), width)));
  }
}
