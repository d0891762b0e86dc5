package org.patois.postgresql.datetime;

import java.time.LocalDate;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.postgresql.datetime.Template.Code;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.postgresql.datetime.zone.Zones;

/** The fields that a template found, and the time that they make. Zero means absent. */
final class TemplateFields {
  private final String text;
  private final TimeInput input;
  private final Map<Code, Integer> values = new EnumMap<>(Code.class);
  private boolean isoWeeks;
  private boolean gregorian;
  private boolean twelveHours;
  private int yearDigits;
  private int precision = 6;
  private int offsetSign;
  private @Nullable Zone zone;

  TemplateFields(String text) {
    this.text = text;
    this.input = new TimeInput(text, "timestamp");
  }

  void checkConvention(Code code) {
    switch (code) {
      case IDDD, ID, IW, ISO_YEAR -> isoWeeks = true;
      case DDD,
          DD,
          D,
          MONTH_NAME,
          MONTH_ABBREVIATION,
          MM,
          ROMAN_MONTH,
          WW,
          W,
          YEAR,
          YEAR_WITH_COMMA ->
          gregorian = true;
      default -> {}
    }
    if (isoWeeks && gregorian) {
      throw SqlState.INVALID_DATETIME_FORMAT.error("invalid combination of date conventions");
    }
  }

  void set(Code code, int value, Template.Slot slot) {
    if (get(code) != 0 && get(code) != value) {
      throw SqlState.INVALID_DATETIME_FORMAT.error(
          "conflicting values for \"%s\" field in formatting string", slot.spelling());
    }
    values.put(code, value);
  }

  private int get(Code code) {
    return values.getOrDefault(code, 0);
  }

  private int get(Code code, int absent) {
    return get(code) == 0 ? absent : get(code);
  }

  int toDate() {
    time();
    long days = days();
    if (!Dates.isValid(days)) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error("date out of range: \"%s\"", text);
    }
    return (int) days;
  }

  long toInstant(Zone sessionZone) {
    long time = time();
    Zone chosen =
        offsetSign != 0
            ? Zone.ofOffset(offsetSign * (get(Code.TZH) * 3600 + get(Code.TZM) * 60))
            : zone != null ? zone : sessionZone;
    return Timestamps.round(
        Timestamps.check(Timestamps.toInstant(Timestamps.of(days(), time), chosen)), precision);
  }

  private long time() {
    int seconds = get(Code.SSSS);
    int hour = get(Code.HH24, seconds / 3600);
    if (twelveHours) {
      if (hour < 1 || hour > 12) {
        throw SqlState.INVALID_DATETIME_FORMAT.error(
            "hour \"%d\" is invalid for the 12-hour clock", hour);
      }
      hour = hour % 12 + 12 * get(Code.MERIDIEM);
    }
    int minute = get(Code.MI, seconds / 60 % 60);
    int second = get(Code.SS, seconds % 60);
    long fraction = get(Code.MS) * 1000L + get(Code.US);
    input.requireInRange(
        (hour | minute | second | fraction) >= 0
            && hour < 24
            && minute < 60
            && second < 60
            && fraction < Timestamps.SECOND);
    if ((get(Code.TZH) | get(Code.TZM)) < 0 || get(Code.TZH) > 15 || get(Code.TZM) > 59) {
      throw input.offsetOverflow();
    }
    return ((hour * 60L + minute) * 60 + second) * Timestamps.SECOND + fraction;
  }

  /** The year, where 0 is 1 BC. A century counts only beside a year of one or two digits. */
  private long year() {
    int sign = get(Code.ERA) == 1 ? -1 : 1;
    long century = (long) sign * get(Code.CC);
    if (century == 0 || (get(Code.YEAR) != 0 && yearDigits > 2)) {
      long year = (long) sign * get(Code.YEAR);
      return year < 0 ? year + 1 : year;
    }
    long first = century > 0 ? (century - 1) * 100 + 1 : century * 100 + 1;
    if (get(Code.YEAR) == 0) {
      return first;
    }
    int place = Math.floorMod(get(Code.YEAR) - 1, 100);
    return first + (century > 0 ? place : 99 - place);
  }

  private long days() {
    long year = year();
    boolean hasYear = get(Code.YEAR) != 0 || get(Code.CC) != 0;
    LocalDate base = null;
    if (get(Code.J) != 0) {
      base = Dates.toLocal((long) get(Code.J) - Dates.JULIAN_EPOCH);
      year = base.getYear();
    }
    input.requireInRange(Math.abs(year) < 100_000_000);
    if (isoWeeks && get(Code.WW) != 0) {
      base =
          Dates.toLocal(
              Dates.isoYearStart(year)
                  + (get(Code.WW) - 1L) * 7
                  + (get(Code.D, 2) > 1 ? get(Code.D, 2) - 2 : 6));
    }
    year = base == null ? year : base.getYear();
    int month = get(Code.MM, base == null ? 1 : base.getMonthValue());
    int day =
        get(
            Code.DD,
            get(Code.W) != 0 ? (get(Code.W) - 1) * 7 + 1 : base == null ? 1 : base.getDayOfMonth());
    long dayOfYear = !isoWeeks && get(Code.WW) != 0 ? (get(Code.WW) - 1L) * 7 + 1 : get(Code.DDD);
    if (dayOfYear != 0 && (month <= 1 || day <= 1)) {
      if (year == 0 && get(Code.ERA) == 0) {
        throw SqlState.INVALID_DATETIME_FORMAT.error(
            "cannot calculate day of year without year information");
      }
      if (isoWeeks) {
        return Dates.isoYearStart(year) + dayOfYear - 1;
      }
      LocalDate date = Dates.toLocal(Dates.of(year, 1, dayOfYear));
      input.requireInRange(date.getYear() == year);
      month = month <= 1 ? date.getMonthValue() : month;
      day = day <= 1 ? date.getDayOfMonth() : day;
    }
    input.requireInRange(
        hasYear || base != null
            ? Dates.exists(year, month, day)
            : month >= 1 && month <= 12 && day >= 1 && day <= 31);
    return Dates.of(year, month, day);
  }

  void useTwelveHours() {
    twelveHours = true;
  }

  boolean tryZone(String abbreviation) {
    zone = Zones.byAbbreviation(abbreviation);
    return zone != null;
  }

  void startOffset(boolean negative) {
    offsetSign = negative ? -1 : 1;
  }

  /** Minutes that no hours precede are east of UTC. */
  void continueOffset() {
    offsetSign = offsetSign == 0 ? 1 : offsetSign;
  }

  void setYearDigits(int digits) {
    yearDigits = digits;
  }

  void roundTo(int digits) {
    precision = digits;
  }
}
