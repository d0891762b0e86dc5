package org.patois.sqlite.time;

import com.google.common.base.Ascii;
import java.time.ZoneId;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.patois.session.Session;
import org.patois.sqlite.value.SqliteNumbers;

/** Applies the modifiers that follow a time value. */
final class Modifiers {
  private static final Pattern UNITS =
      Pattern.compile("([-+\\d][^\\s:]*)\\s+(second|minute|hour|day|month|year)s?");
  private static final Pattern CALENDAR =
      Pattern.compile(
          "([-+])(\\d{4}|1[0-4]\\d{3})-(0\\d|1[01])-([0-2]\\d|30)(?:\\s(.*))?", Pattern.DOTALL);

  private Modifiers() {}

  /** Returns whether the modifier was one that may stand here. */
  static boolean apply(Session session, Moment moment, String written, boolean first) {
    String text = Ascii.toLowerCase(written);
    switch (text) {
      case "auto", "julianday", "unixepoch" -> {
        return first && moment.interpret(text);
      }
      case "ceiling", "floor" -> moment.settleOverflow(text.equals("floor"));
      case "localtime", "utc" ->
          moment.changeZone(
              text.equals("localtime"),
              session.get(DateFunctions.TIME_ZONE).orElseGet(ZoneId::systemDefault));
      case "subsec", "subsecond" -> moment.showSubseconds();
      case "start of day",
          "start of month",
          "start of year",
          "end of day",
          "end of month",
          "end of year" ->
          moment.moveToEdge(text, first);
      default -> {
        return text.startsWith("weekday ")
            ? moveToWeekday(moment, text.substring(8))
            : shift(moment, text);
      }
    }
    return true;
  }

  /** A minus sign searches backward. */
  private static boolean moveToWeekday(Moment moment, String text) {
    Number number = SqliteNumbers.parseWhole(text);
    if (number == null
        || Math.abs(number.doubleValue()) > 6
        || number.doubleValue() != number.intValue()) {
      return false;
    }
    moment.split();
    int ahead = Math.abs(number.intValue()) - moment.weekday();
    int days = text.strip().startsWith("-") ? -Math.floorMod(-ahead, 7) : Math.floorMod(ahead, 7);
    moment.setJulian(moment.julian() + days * Moment.DAY);
    return true;
  }

  private static boolean shift(Moment moment, String text) {
    int sign = text.startsWith("-") ? -1 : 1;
    Matcher calendar = CALENDAR.matcher(text);
    if (calendar.matches()) {
      moment.addMonths(
          sign * (Integer.parseInt(calendar.group(2)) * 12 + Integer.parseInt(calendar.group(3))));
      moment.setJulian(moment.julian() + sign * Integer.parseInt(calendar.group(4)) * Moment.DAY);
      return calendar.group(5) == null || shiftByClock(moment, calendar.group(5), sign);
    }
    Matcher units = UNITS.matcher(text);
    if (units.matches()) {
      Number amount = SqliteNumbers.parseWhole(units.group(1));
      return amount != null && shiftByUnits(moment, amount.doubleValue(), units.group(2));
    }
    return shiftByClock(moment, sign < 0 || text.startsWith("+") ? text.substring(1) : text, sign);
  }

  private static boolean shiftByClock(Moment moment, String text, int sign) {
    Moment clock = new Moment();
    if (!clock.readTime(text)) {
      return false;
    }
    moment.setJulian(moment.julian() + sign * ((clock.julian() - Moment.DAY / 2) % Moment.DAY));
    return true;
  }

  private static boolean shiftByUnits(Moment moment, double amount, String unit) {
    int seconds =
        switch (unit) {
          case "second" -> 1;
          case "minute" -> 60;
          case "hour" -> 3600;
          case "day" -> 86_400;
          case "month" -> 30 * 86_400;
          default -> 365 * 86_400;
        };
    boolean calendar = seconds > 86_400;
    if (Math.abs(amount)
        >= (!calendar ? 4.6427e14 / seconds : unit.equals("month") ? 176_546 : 14_713)) {
      return false;
    }
    moment.forgetOverflow();
    if (calendar) {
      moment.addMonths((int) amount * (unit.equals("month") ? 1 : 12));
    }
    double rest = calendar ? amount - (int) amount : amount;
    moment.setJulian(moment.julian() + (long) (rest * 1000 * seconds + (amount < 0 ? -0.5 : 0.5)));
    return true;
  }
}
