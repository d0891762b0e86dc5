package org.patois.postgresql.datetime;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.patois.postgresql.input.InputText;

/**
 * The fields read so far from a date or time, and the rules that place a bare number among them.
 */
final class DateFields {
  // Each field may be given once.
  static final int YEAR = 1;
  static final int MONTH = 2;
  static final int DAY = 4;
  static final int DATE = YEAR | MONTH | DAY;
  static final int TIME = 8;
  static final int ZONE = 16;
  static final int SUMMER = 32;
  static final int MERIDIEM = 64;
  static final int ERA = 128;
  static final int WEEKDAY = 256;

  private final TimeInput input;
  private final DateStyle.Order order;
  private int given;
  private int year;
  private int month;
  private int day;
  private int dayOfYear;
  private boolean shortYear;
  private boolean exactYear;
  private boolean namedMonth;
  private boolean beforeChrist;
  private boolean afternoon;
  private TimeInput.Clock clock = new TimeInput.Clock(0, 0, 0);

  DateFields(TimeInput input, DateStyle.Order order) {
    this.input = input;
    this.order = order;
  }

  void claim(int fields) {
    input.require((given & fields) == 0);
    given |= fields;
  }

  boolean has(int fields) {
    return (given & fields) == fields;
  }

  boolean hasAny(int fields) {
    return (given & fields) != 0;
  }

  void setDate(long days) {
    claim(DATE);
    LocalDate date = Dates.toLocal(days);
    year = date.getYear();
    month = date.getMonthValue();
    day = date.getDayOfMonth();
    exactYear = true;
  }

  void setTime(long micros) {
    setClock(
        new TimeInput.Clock(
            micros / Timestamps.HOUR, micros / Timestamps.MINUTE % 60, micros % Timestamps.MINUTE));
  }

  void setClock(TimeInput.Clock read) {
    claim(TIME);
    clock = read;
  }

  /** A number that was taken for the month turns out to be the day. */
  void nameMonth(int number) {
    boolean wasDay = has(MONTH) && !namedMonth && !has(DAY) && month >= 1 && month <= 31;
    day = wasDay ? month : day;
    claim(wasDay ? DAY : MONTH);
    month = number;
    namedMonth = true;
  }

  /** Reads a date whose parts are joined by punctuation. A month's name is placed first. */
  void readJoined(String token) {
    List<String> numbers = new ArrayList<>();
    boolean named = false;
    int end = 0;
    while (end < token.length()) {
      int start = end;
      while (start < token.length() && !Character.isLetterOrDigit(token.charAt(start))) {
        start++;
      }
      input.require(start < token.length());
      boolean word = TimeInput.isLetter(token.charAt(start));
      end = start;
      while (end < token.length()
          && (word
              ? TimeInput.isLetter(token.charAt(end))
              : InputText.isDigit(token.charAt(end)))) {
        end++;
      }
      String part = token.substring(start, end++);
      if (word) {
        month = DateWords.month(part);
        input.require(month > 0);
        claim(MONTH);
        named = true;
      } else {
        numbers.add(part);
      }
    }
    for (String number : numbers) {
      place(number, named);
    }
    input.require((given & ~ZONE) == DATE);
  }

  void readNumber(String token) {
    place(token, namedMonth);
  }

  private void place(String token, boolean named) {
    int end = TimeInput.endOfInteger(token, 0);
    input.require(end > 0);
    int value = input.intValue(token.substring(0, end));
    boolean wide = token.length() >= 3;
    if (has(DATE)) {
      readPacked(token, false);
      return;
    }
    if (end < token.length()) {
      clock =
          new TimeInput.Clock(
              clock.hour(),
              clock.minute(),
              clock.micros() / Timestamps.SECOND * Timestamps.SECOND
                  + input.fractionMicros(token.substring(end)));
    }
    if (token.length() == 3 && (given & DATE) == YEAR && value >= 1 && value <= 366) {
      claim(MONTH | DAY);
      dayOfYear = value;
      return;
    }
    boolean yearFirst = wide || order == DateStyle.Order.YMD;
    int field =
        switch (given & DATE) {
          case 0 -> yearFirst ? YEAR : order == DateStyle.Order.DMY ? DAY : MONTH;
          case YEAR, DAY -> MONTH;
          case MONTH -> named && yearFirst ? YEAR : DAY;
          case YEAR | MONTH -> DAY;
          case MONTH | DAY -> YEAR;
          default -> throw input.malformed();
        };
    claim(field);
    if (field == MONTH) {
      month = value;
    } else if (field == DAY && !(named && wide && shortYear)) {
      day = value;
    } else {
      day = field == DAY ? year : day;
      year = value;
      shortYear = !wide;
    }
  }

  /** Reads digits that run together: yymmdd with a year of any length, hhmmss or hhmm. */
  void readPacked(String token, boolean mayBeDate) {
    int dot = token.indexOf('.');
    String digits = dot < 0 ? token : token.substring(0, dot);
    int length = digits.length();
    if (mayBeDate && dot < 0 && !has(DATE) && length >= 6) {
      claim(DATE);
      day = input.intValue(digits.substring(length - 2));
      month = input.intValue(digits.substring(length - 4, length - 2));
      year = input.intValue(digits.substring(0, length - 4));
      shortYear = length == 6;
      return;
    }
    input.require(length == 4 || length == 6);
    long micros =
        input.intValue(digits.substring(4)) * Timestamps.SECOND
            + input.fractionMicros(token.substring(length));
    setClock(
        new TimeInput.Clock(
            input.intValue(digits.substring(0, 2)),
            input.intValue(digits.substring(2, 4)),
            micros));
  }

  /** Checks the fields that were given, and settles the year and the hour. */
  void validate() {
    if (has(YEAR) && !exactYear) {
      input.requireInRange(year > 0 || (shortYear && !beforeChrist));
      year = beforeChrist ? 1 - year : !shortYear ? year : year + (year < 70 ? 2000 : 1900);
    }
    if (dayOfYear == 0) {
      input.requireInRange(!has(MONTH) || (month >= 1 && month <= 12));
      input.requireInRange(!has(DAY) || (day >= 1 && day <= 31));
      input.requireInRange(!has(DATE) || Dates.exists(year, month, day));
    }
    if (has(MERIDIEM)) {
      input.requireInRange(clock.hour() <= 12);
      clock =
          new TimeInput.Clock(
              clock.hour() % 12 + (afternoon ? 12 : 0), clock.minute(), clock.micros());
    }
  }

  void checkTimeOfDay() {
    input.requireInRange(
        clock.hour() <= 24
            && clock.minute() < 60
            && clock.micros() <= Timestamps.MINUTE
            && time() <= Timestamps.DAY);
  }

  long days() {
    return dayOfYear > 0 ? Dates.of(year, 1, dayOfYear) : Dates.of(year, month, day);
  }

  long time() {
    return clock.hour() * Timestamps.HOUR + clock.minute() * Timestamps.MINUTE + clock.micros();
  }

  void setMeridiem(boolean pm) {
    afternoon = pm;
  }

  void setEra(boolean bc) {
    beforeChrist = bc;
  }
}
