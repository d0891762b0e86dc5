package org.patois.cockroachdb.time;

import com.google.common.base.Ascii;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.Arrays;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.datetime.Dates;
import org.patois.postgresql.datetime.Extraction;
import org.patois.postgresql.datetime.Timestamps;
import org.patois.postgresql.datetime.Truncation;
import org.patois.postgresql.datetime.Unit;
import org.patois.session.Session;

/** extract and date_trunc. A TIMESTAMPTZ is taken in its own zone. */
public final class TimeFields {
  private static final String TRUNCATES = "Clears the fields smaller than the one named.";

  private TimeFields() {}

  private static SqlError unsupported(String word) {
    return SqlState.INVALID_PARAMETER_VALUE.error(
        "unsupported timespan: %s", Ascii.toLowerCase(word));
  }

  /** Units are spelled in full, and the last one allowed is given. */
  private static Unit unit(CallSite site, String field, Unit last) {
    return site.prepare(
        field,
        written -> {
          String word =
              Ascii.toUpperCase(written)
                  .replace("DAYOFWEEK", "DOW")
                  .replace("DAYOFYEAR", "DOY")
                  .replace("CENTURIES", "CENTURY")
                  .replaceFirst("MILLENNIA$", "MILLENNIUM");
          return Arrays.stream(Unit.values())
              .filter(unit -> word.equals(unit.name()) || word.equals(unit.name() + "S"))
              .filter(unit -> unit.compareTo(last) <= 0 && !unit.name().startsWith("TIMEZONE"))
              .findAny()
              .orElseThrow(() -> unsupported(written));
        });
  }

  @SqlFunction(value = "extract(text, time) -> int8", help = "A field of a time.")
  public static long ofTime(CallSite site, String field, long time) {
    return field.equalsIgnoreCase("epoch")
        ? time / Timestamps.SECOND
        : ofClock(unit(site, field, Unit.HOUR), time);
  }

  /** Milliseconds and microseconds leave out the whole seconds. */
  private static long ofClock(Unit unit, long time) {
    return unit.compareTo(Unit.SECOND) < 0
        ? time % Timestamps.SECOND / unit.micros()
        : time / unit.micros() % 60;
  }

  @SqlFunction(
      value = {
        "extract(text, timestamp) -> int8",
        "extract(text, timestamptz) -> int8",
        "extract(text, date) -> int8"
      },
      help = "A field of a date or timestamp.")
  public static long ofTimestamp(Session session, CallSite site, String field, Object value) {
    ZonedInstant instant =
        value instanceof Integer day
            ? TimeConversions.dateToInstant(session, day)
            : TimeConversions.instant(value);
    Unit unit = unit(site, field, Unit.EPOCH);
    LocalDate date = Timestamps.date(instant.local());
    return switch (unit) {
      case MILLENNIUM -> Extraction.countFromOne(date.getYear(), 1000);
      case CENTURY -> Extraction.countFromOne(date.getYear(), 100);
      case DECADE -> Math.floorDiv(date.getYear(), 10);
      case YEAR -> date.getYear();
      case ISOYEAR -> date.get(IsoFields.WEEK_BASED_YEAR);
      case QUARTER -> date.get(IsoFields.QUARTER_OF_YEAR);
      case MONTH -> date.getMonthValue();
      case WEEK -> date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
      case DAY -> date.getDayOfMonth();
      case DOW -> date.getDayOfWeek().getValue() % 7;
      case ISODOW -> date.getDayOfWeek().getValue();
      case DOY -> date.getDayOfYear();
      case JULIAN -> Dates.of(date) + Dates.JULIAN_EPOCH;
      case EPOCH -> Timestamps.unixSeconds(instant.micros());
      default -> ofClock(unit, Timestamps.time(instant.local()));
    };
  }

  @SqlFunction(
      value = "extract_duration(text, interval) -> int8",
      help = "The time of an interval, without its days and months, in a unit.")
  public static long ofSpan(CallSite site, String field, Span span) {
    return span.micros() / unit(site, field, Unit.HOUR).micros();
  }

  @SqlFunction(value = "date_trunc(text, time) -> interval", help = TRUNCATES)
  public static Span truncateTime(CallSite site, String field, long time) {
    return new Span(0, 0, time - time % unit(site, field, Unit.HOUR).micros());
  }

  @SqlFunction(value = "date_trunc(text, timestamp) -> timestamp", help = TRUNCATES)
  public static long truncateTimestamp(CallSite site, String field, long timestamp) {
    return truncate(site, field, ZonedInstant.utc(timestamp)).micros();
  }

  @SqlFunction(value = "date_trunc(text, date) -> timestamptz", help = TRUNCATES)
  public static ZonedInstant truncateDate(Session session, CallSite site, String field, int date) {
    return truncate(site, field, TimeConversions.dateToInstant(session, date));
  }

  /** A week starts on Sunday. */
  @SqlFunction(value = "date_trunc(text, timestamptz) -> timestamptz", help = TRUNCATES)
  public static ZonedInstant truncate(CallSite site, String field, ZonedInstant instant) {
    Unit unit = unit(site, field, Unit.MILLENNIUM);
    long day = Timestamps.day(instant.local());
    return unit == Unit.WEEK
        ? ZonedInstant.ofLocal(Timestamps.of(day - Dates.weekday(day), 0), instant.zone())
        : new ZonedInstant(
            Truncation.truncate(unit, instant.micros(), instant.zone()), instant.zone());
  }
}
