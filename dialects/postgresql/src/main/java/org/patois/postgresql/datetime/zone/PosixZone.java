package org.patois.postgresql.datetime.zone;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A zone such as {@code CST6CDT,M3.2.0,M11.1.0}, in which offsets count westward. */
record PosixZone(String name, FixedZone standard, FixedZone summer, Rule start, Rule end)
    implements Zone {
  private static final String NAME = "(<[^>]*>|[^\\d,+<-][^\\d,+-]*)";
  private static final String CLOCK = "([-+]?0*\\d{1,3}(?::[0-5]?\\d){0,2})";
  private static final String RULE =
      ",(M(?:1[0-2]|0?[1-9])\\.[1-5]\\.[0-6]|J?(?:36[0-5]|3[0-5]\\d|[0-2]?\\d?\\d))(?:/"
          + CLOCK
          + ")?";
  private static final Pattern SYNTAX =
      Pattern.compile(NAME + "?" + CLOCK + "(?:" + NAME + CLOCK + "?(?:" + RULE + RULE + ")?)?");

  /** The day and local time of a change. */
  record Rule(String day, int time) {
    long localIn(int year) {
      LocalDate date;
      if (day.startsWith("M")) {
        int[] parts =
            Arrays.stream(day.substring(1).split("\\.", -1)).mapToInt(Integer::parseInt).toArray();
        DayOfWeek weekday = DayOfWeek.SUNDAY.plus(parts[2]);
        date =
            LocalDate.of(year, parts[0], 1)
                .with(TemporalAdjusters.dayOfWeekInMonth(parts[1] == 5 ? -1 : parts[1], weekday));
      } else if (day.startsWith("J")) {
        date =
            LocalDate.of(2001, 1, 1)
                .plusDays(Integer.parseInt(day.substring(1)) - 1L)
                .withYear(year);
      } else {
        date = LocalDate.of(year, 1, 1).plusDays(Integer.parseInt(day));
      }
      return date.toEpochDay() * 86_400 + time;
    }
  }

  static @Nullable Zone parse(String text) {
    Matcher parts = SYNTAX.matcher(text);
    if (!parts.matches()
        || IntStream.of(2, 4, 6, 8)
            .anyMatch(clock -> Math.abs(seconds(parts.group(clock), 0)) >= 168 * 3600)) {
      return null;
    }
    int west = seconds(parts.group(2), 0);
    FixedZone standard = new FixedZone(text, unquote(parts.group(1)), -west);
    if (parts.group(3) == null) {
      return standard;
    }
    boolean ruled = parts.group(5) != null;
    return new PosixZone(
        text,
        standard,
        new FixedZone(text, unquote(parts.group(3)), -seconds(parts.group(4), west - 3600)),
        new Rule(ruled ? parts.group(5) : "M3.2.0", seconds(parts.group(6), 7200)),
        new Rule(ruled ? parts.group(7) : "M11.1.0", seconds(parts.group(8), 7200)));
  }

  private static String unquote(@Nullable String name) {
    return name == null ? "" : name.startsWith("<") ? name.substring(1, name.length() - 1) : name;
  }

  private static int seconds(@Nullable String clock, int absent) {
    if (clock == null) {
      return absent;
    }
    int total = 0;
    int unit = 3600;
    for (String part : clock.split(":", -1)) {
      total += Math.abs(Integer.parseInt(part)) * unit;
      unit /= 60;
    }
    return clock.startsWith("-") ? -total : total;
  }

  private FixedZone inForce(long instant) {
    int year = LocalDate.ofEpochDay(Math.floorDiv(instant + standard.offset(), 86_400)).getYear();
    long from = start.localIn(year) - standard.offset();
    long to = end.localIn(year) - summer.offset();
    return (from < to ? instant >= from && instant < to : instant >= from || instant < to)
        ? summer
        : standard;
  }

  @Override
  public int offsetAt(long instant) {
    return inForce(instant).offset();
  }

  @Override
  public String abbreviationAt(long instant) {
    return inForce(instant).abbreviation();
  }

  @Override
  public boolean isFixed() {
    return false;
  }
}
