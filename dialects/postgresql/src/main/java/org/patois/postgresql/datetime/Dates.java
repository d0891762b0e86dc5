package org.patois.postgresql.datetime;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import org.patois.error.SqlState;

/** A date is a count of days from 2000-01-01. The extremes of int are the infinities. */
public final class Dates {
  public static final int INFINITY = Integer.MAX_VALUE;
  public static final int NEGATIVE_INFINITY = Integer.MIN_VALUE;

  /** The Julian day number of day 0. */
  public static final int JULIAN_EPOCH = 2_451_545;

  /** The days from 1970 to day 0. */
  public static final int UNIX_DAYS = 10_957;

  /** The day after 5874897-12-31. */
  private static final int END = 2_147_483_494 - JULIAN_EPOCH;

  private Dates() {}

  public static boolean isFinite(int date) {
    return date != INFINITY && date != NEGATIVE_INFINITY;
  }

  public static boolean isValid(long days) {
    return days >= -JULIAN_EPOCH && days < END;
  }

  public static int check(long days) {
    if (!isValid(days)) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error("date out of range");
    }
    return (int) days;
  }

  public static LocalDate toLocal(long days) {
    return LocalDate.ofEpochDay(days + UNIX_DAYS);
  }

  public static long of(LocalDate date) {
    return date.toEpochDay() - UNIX_DAYS;
  }

  /** The day, for any year at all; a day past the end of the month runs into the next. */
  static long of(long year, int month, long day) {
    LocalDate inCycle = LocalDate.of(Math.floorMod(year, 400), month, 1);
    return Math.floorDiv(year, 400) * 146_097 + of(inCycle) + day - 1;
  }

  static boolean exists(long year, int month, int day) {
    return month >= 1
        && month <= 12
        && day >= 1
        && day <= Month.of(month).length(Year.isLeap(year));
  }

  /** From 0 for Sunday. */
  public static int weekday(long days) {
    return Math.floorMod(days + 6, 7);
  }

  /** The Monday of the first ISO week of a year. */
  static long isoYearStart(long year) {
    long fourth = of(year, 1, 4);
    return fourth - weekday(fourth - 1);
  }

  /** The year as it is written: there is no year 0, so 0 is 1 BC. */
  static int yearOfEra(int year) {
    return year > 0 ? year : 1 - year;
  }
}
