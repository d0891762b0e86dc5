package org.patois.postgresql.datetime;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.postgresql.datetime.zone.Zone;

/** The output text of dates and times. */
public final class TimeText {
  public static final List<String> MONTHS =
      List.of(
          "January",
          "February",
          "March",
          "April",
          "May",
          "June",
          "July",
          "August",
          "September",
          "October",
          "November",
          "December");
  public static final List<String> WEEKDAYS =
      List.of("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday");

  private TimeText() {}

  /** At least so many digits, after any minus sign. */
  public static String digits(long value, int width) {
    return (value < 0 ? "-" : "") + Strings.padStart(Long.toString(Math.abs(value)), width, '0');
  }

  /** Seconds, with as many decimals as they need. */
  static String seconds(long micros, int width) {
    long fraction = micros % Timestamps.SECOND;
    return digits(micros / Timestamps.SECOND, width)
        + (fraction == 0 ? "" : "." + CharMatcher.is('0').trimTrailingFrom(digits(fraction, 6)));
  }

  /** Hours, minutes and seconds, without a sign. */
  public static String clock(long micros, int hourWidth) {
    return digits(Math.abs(micros / Timestamps.HOUR), hourWidth)
        + ":"
        + digits(Math.abs(micros / Timestamps.MINUTE % 60), 2)
        + ":"
        + seconds(Math.abs(micros % Timestamps.MINUTE), 2);
  }

  static String infinity(long value) {
    return value < 0 ? "-infinity" : "infinity";
  }

  static String era(LocalDate date) {
    return date.getYear() > 0 ? "" : " BC";
  }

  /** A date without its era. */
  static String date(LocalDate date, DateStyle style) {
    String year = digits(Dates.yearOfEra(date.getYear()), 4);
    String month = digits(date.getMonthValue(), 2);
    String day = digits(date.getDayOfMonth(), 2);
    boolean dayFirst = style.order() == DateStyle.Order.DMY;
    return switch (style.output()) {
      case ISO -> year + "-" + month + "-" + day;
      case SQL -> (dayFirst ? day + "/" + month : month + "/" + day) + "/" + year;
      case POSTGRES -> (dayFirst ? day + "-" + month : month + "-" + day) + "-" + year;
      case GERMAN -> day + "." + month + "." + year;
    };
  }

  /** A finite timestamp; without a zone, it is a local one. */
  public static String timestamp(long value, @Nullable Zone zone, DateStyle style) {
    long local = zone == null ? value : Timestamps.toLocal(value, zone);
    LocalDate date = Timestamps.date(local);
    String clock = clock(Timestamps.time(local), 2);
    String text = date(date, style) + " " + clock;
    if (style.output() == DateStyle.Output.POSTGRES) {
      String month = MONTHS.get(date.getMonthValue() - 1).substring(0, 3);
      String day = digits(date.getDayOfMonth(), 2);
      text =
          String.join(
              " ",
              WEEKDAYS.get(Dates.weekday(Timestamps.day(local))).substring(0, 3),
              style.order() == DateStyle.Order.DMY ? day + " " + month : month + " " + day,
              clock,
              digits(Dates.yearOfEra(date.getYear()), 4));
    }
    if (zone != null) {
      text +=
          style.output() == DateStyle.Output.ISO
              ? Zone.offsetText(Timestamps.offset(value, zone), ":")
              : " " + zone.abbreviationAt(Timestamps.unixSeconds(value));
    }
    return text + era(date);
  }

  /** An offset that always shows its minutes. */
  public static String fullOffset(int offset) {
    return Zone.offsetText(offset, ":") + (offset % 3600 == 0 ? ":00" : "");
  }
}
