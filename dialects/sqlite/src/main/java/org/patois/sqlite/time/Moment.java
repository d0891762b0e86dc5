package org.patois.sqlite.time;

import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;
import org.patois.sqlite.value.SqliteNumbers;
import org.patois.sqlite.value.Values;
import org.patois.type.Utf8;

/**
 * A time under calculation, held as a Julian day, as calendar fields, or both. Fields stay as they
 * were written, such as February 31st, until something needs the Julian day.
 */
final class Moment {
  static final long DAY = 86_400_000;
  static final long UNIX_EPOCH = 210_866_760_000_000L;
  private static final long LAST = 464_269_060_799_999L;
  private static final long EPOCH_DAY = 2_440_588;

  private static final String CLOCK =
      "(\\d\\d):([0-5]\\d)(?::([0-5]\\d)(\\.\\d+)?)?\\s*(?:([zZ])|([-+])(0\\d|1[0-4]):([0-5]\\d))?\\s*";
  private static final Pattern TIME = Pattern.compile(CLOCK);
  private static final Pattern DATE =
      Pattern.compile("(-?\\d{4})-(0[1-9]|1[0-2])-(0[1-9]|[12]\\d|3[01])[\\sT]*");

  /** Milliseconds since noon on November 24th, 4714 BC. */
  private long julian;

  private int year = 2000;
  private int month = 1;
  private int day = 1;
  private int hour;
  private int minute;
  private double second;
  private boolean hasJulian;
  private boolean hasDate;
  private boolean hasTime;

  /** The number given as the time, until a modifier says what it counts. */
  private @Nullable Double raw;

  /** The days by which the date ran past the end of its month. */
  private int overflow;

  /** Whether just a time of day was given, which stands for one on 2000-01-01. */
  private boolean dateless;

  private boolean subsecond;
  private boolean utc;
  private boolean local;
  private boolean failed;

  static Moment of(Session session, @Nullable Object value) {
    Moment moment = new Moment();
    if (value instanceof Number number) {
      moment.setRaw(number.doubleValue());
    } else {
      moment.failed = value == null || !moment.read(session, Utf8.beforeNul(Values.toText(value)));
    }
    return moment;
  }

  private boolean read(Session session, String text) {
    Matcher date = DATE.matcher(text);
    if (date.lookingAt()) {
      year = Integer.parseInt(date.group(1));
      month = Integer.parseInt(date.group(2));
      day = Integer.parseInt(date.group(3));
      hasDate = true;
      noteOverflow();
      return date.end() == text.length() || readTime(text.substring(date.end()));
    }
    subsecond = text.equalsIgnoreCase("subsec") || text.equalsIgnoreCase("subsecond");
    if (subsecond || text.equalsIgnoreCase("now")) {
      setJulian(session.statementStart().toEpochMilli() + UNIX_EPOCH);
      utc = true;
      return true;
    }
    Number number = SqliteNumbers.parseWhole(text);
    if (number != null) {
      setRaw(number.doubleValue());
    }
    dateless = number == null;
    return number != null || readTime(text);
  }

  boolean readTime(String text) {
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      return false;
    }
    hour = Integer.parseInt(time.group(1));
    minute = Integer.parseInt(time.group(2));
    second = time.group(3) == null ? 0 : Integer.parseInt(time.group(3));
    second += time.group(4) == null ? 0 : Math.min(0.999, Double.parseDouble(time.group(4)));
    hasTime = true;
    utc = time.group(5) != null || time.group(6) != null;
    int offset =
        time.group(6) == null
            ? 0
            : Integer.parseInt(time.group(7)) * 60 + Integer.parseInt(time.group(8));
    boolean valid = hour < 24 || (hour == 24 && minute == 0 && second == 0);
    overflow = hour == 24 ? 0 : overflow;
    if (offset != 0 || hour == 24) {
      setJulian(julian() + ("-".equals(time.group(6)) ? offset : -offset) * 60_000L);
    }
    return valid;
  }

  private void setRaw(double number) {
    raw = number;
    if (number >= 0 && number < 5373484.5) {
      setJulian((long) (number * DAY + 0.5));
    }
  }

  void setJulian(long millis) {
    julian = millis;
    hasJulian = true;
    hasDate = false;
    hasTime = false;
  }

  long julian() {
    if (!hasJulian) {
      failed |= year < -4713 || year > 9999 || raw != null;
      long days = failed ? 0 : LocalDate.of(year, month, 1).toEpochDay() + day - 1;
      julian = (days + EPOCH_DAY) * DAY - DAY / 2;
      julian += hasTime ? hour * 3_600_000L + minute * 60_000L + (long) (second * 1000 + 0.5) : 0;
      hasJulian = true;
    }
    return julian;
  }

  boolean isValid() {
    return julian() >= 0 && julian <= LAST && !failed;
  }

  /** Makes the calendar fields current. */
  void split() {
    julian();
    if (!hasDate) {
      failed |= !isValid();
      LocalDate date = failed ? LocalDate.EPOCH : date();
      year = date.getYear();
      month = date.getMonthValue();
      day = date.getDayOfMonth();
      hasDate = true;
    }
    if (!hasTime) {
      int millis = (int) ((julian + DAY / 2) % DAY);
      second = millis % 60_000 / 1000.0;
      minute = millis / 60_000 % 60;
      hour = millis / 3_600_000;
      raw = null;
      hasTime = true;
    }
  }

  LocalDate date() {
    return LocalDate.ofEpochDay((julian() + DAY / 2) / DAY - EPOCH_DAY);
  }

  /** From 0 for Sunday. */
  int weekday() {
    return date().getDayOfWeek().getValue() % 7;
  }

  void addMonths(int months) {
    split();
    int index = month - 1 + months;
    year += Math.floorDiv(index, 12);
    month = Math.floorMod(index, 12) + 1;
    noteOverflow();
    hasJulian = false;
  }

  int daysInMonth() {
    return Month.of(month).length(Year.isLeap(year));
  }

  private void noteOverflow() {
    overflow = Math.max(0, day - daysInMonth());
  }

  /** Takes a number that was given as the time for Julian days or Unix seconds. */
  boolean interpret(String kind) {
    Double number = raw;
    if (number == null) {
      return kind.equals("auto");
    }
    raw = null;
    if (!kind.equals("unixepoch") && (hasJulian || kind.equals("julianday"))) {
      return hasJulian;
    }
    double millis = number * 1000 + UNIX_EPOCH;
    setJulian((long) (millis + 0.5));
    return millis >= 0 && isValid() && (kind.equals("unixepoch") || number <= 253_402_300_799L);
  }

  void changeZone(boolean toLocal, ZoneId zone) {
    if (toLocal ? local : utc) {
      return;
    }
    long given = julian();
    long guess = given;
    // The offset depends on the answer, so close in on it.
    for (int i = 0; !toLocal && i < 4; i++) {
      guess = given - localOffset(zone, guess);
    }
    setJulian(toLocal ? given + localOffset(zone, given) : guess);
    raw = null;
    local = toLocal;
    utc = !toLocal;
  }

  /** Outside 1970 to 2037, SQLite uses the rules of a year near 2000. */
  private static long localOffset(ZoneId zone, long julian) {
    OffsetDateTime time = Instant.ofEpochMilli(julian - UNIX_EPOCH).atOffset(ZoneOffset.UTC);
    int given = time.getYear();
    time = given < 1970 || given > 2037 ? time.withYear(2000 + given % 4) : time;
    return zone.getRules().getOffset(time.toInstant()).getTotalSeconds() * 1000L;
  }

  void moveToEdge(String text, boolean first) {
    boolean end = text.startsWith("end");
    split();
    if (first && dateless) {
      year = 2000;
      month = 1;
      day = 1;
    }
    // SQLite finds the end of a month from the start of the next.
    failed |= text.equals("end of month") && year == 9999 && month == 12;
    if (text.endsWith("year")) {
      month = end ? 12 : 1;
    }
    if (!text.endsWith("day")) {
      day = end ? daysInMonth() : 1;
    }
    hour = end ? 23 : 0;
    minute = end ? 59 : 0;
    second = end ? 59.999 : 0;
    hasJulian = false;
  }

  /** Settles a date such as February 31st: at the end of its month, or in the next. */
  void settleOverflow(boolean floor) {
    setJulian(julian() - (floor ? overflow * DAY : 0));
    overflow = floor ? overflow : 0;
  }

  void forgetOverflow() {
    overflow = 0;
  }

  void showSubseconds() {
    subsecond = true;
  }

  /** Without modifiers, a date such as February 31st is still shown as the day that it means. */
  void normalizeDate() {
    hasDate &= day <= 28;
  }

  int day() {
    return day;
  }

  boolean failed() {
    return failed;
  }

  int hour() {
    return hour;
  }

  int minute() {
    return minute;
  }

  int month() {
    return month;
  }

  double second() {
    return second;
  }

  boolean subsecond() {
    return subsecond;
  }

  int year() {
    return year;
  }
}
