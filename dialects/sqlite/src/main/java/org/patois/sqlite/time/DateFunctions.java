package org.patois.sqlite.time;

import com.google.common.base.Strings;
import java.time.DateTimeException;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.temporal.IsoFields;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.patois.function.SqlFunction;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.sqlite.text.Printf;
import org.patois.sqlite.value.Values;
import org.patois.type.Utf8;

/** Each takes a time value and modifiers, and gives NULL if any of them is not understood. */
public final class DateFunctions {
  private static final Object[] NOW = {"now"};

  /** The zone of the modifiers localtime and utc. SQLite takes it from its process. */
  public static final Setting<Optional<ZoneId>> TIME_ZONE =
      new Setting<>(
          "TimeZone",
          Optional.empty(),
          (text, old) -> Optional.of(zone(text)),
          zone -> zone.orElseGet(ZoneId::systemDefault).getId());

  private DateFunctions() {}

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw Values.error("no such time zone: %s", name);
    }
  }

  private static @Nullable Moment evaluate(Session session, @Nullable Object[] arguments) {
    Moment moment = Moment.of(session, arguments[0]);
    for (int i = 1; i < arguments.length && !moment.failed(); i++) {
      Object modifier = arguments[i];
      if (modifier == null
          || !Modifiers.apply(session, moment, Utf8.beforeNul(Values.toText(modifier)), i == 1)) {
        return null;
      }
    }
    if (!moment.isValid()) {
      return null;
    }
    if (arguments.length == 1) {
      moment.normalizeDate();
    }
    moment.split();
    return moment;
  }

  @SqlFunction(
      value = "date(variadic value) -> text",
      help = "The date as YYYY-MM-DD.",
      safe = true)
  public static @Nullable String date(Session session, @Nullable Object[] arguments) {
    Moment moment = evaluate(session, arguments);
    return moment == null ? null : dateText(moment);
  }

  @SqlFunction(
      value = {"date() -> text", "current_date() -> text"},
      help = "Today's date in UTC.",
      safe = true)
  public static @Nullable String date(Session session) {
    return date(session, NOW);
  }

  @SqlFunction(value = "time(variadic value) -> text", help = "The time as HH:MM:SS.", safe = true)
  public static @Nullable String time(Session session, @Nullable Object[] arguments) {
    Moment moment = evaluate(session, arguments);
    return moment == null ? null : timeText(moment, moment.subsecond());
  }

  @SqlFunction(
      value = {"time() -> text", "current_time() -> text"},
      help = "The time now in UTC.",
      safe = true)
  public static @Nullable String time(Session session) {
    return time(session, NOW);
  }

  @SqlFunction(
      value = "datetime(variadic value) -> text",
      help = "The date and time as YYYY-MM-DD HH:MM:SS.",
      safe = true)
  public static @Nullable String dateTime(Session session, @Nullable Object[] arguments) {
    Moment moment = evaluate(session, arguments);
    return moment == null ? null : dateText(moment) + " " + timeText(moment, moment.subsecond());
  }

  @SqlFunction(
      value = {"datetime() -> text", "current_timestamp() -> text"},
      help = "The date and time now in UTC.",
      safe = true)
  public static @Nullable String dateTime(Session session) {
    return dateTime(session, NOW);
  }

  @SqlFunction(
      value = "julianday(variadic value) -> real",
      help = "The Julian day number.",
      safe = true)
  public static @Nullable Double julianDay(Session session, @Nullable Object[] arguments) {
    Moment moment = evaluate(session, arguments);
    return moment == null ? null : (Double) (moment.julian() / (double) Moment.DAY);
  }

  @SqlFunction(value = "julianday() -> real", help = "The Julian day number now.", safe = true)
  public static @Nullable Double julianDay(Session session) {
    return julianDay(session, NOW);
  }

  @SqlFunction(
      value = "unixepoch(variadic value) -> value",
      help = "Seconds since 1970.",
      safe = true)
  public static @Nullable Object unixEpoch(Session session, @Nullable Object[] arguments) {
    Moment moment = evaluate(session, arguments);
    return moment == null ? null : epochSeconds(moment);
  }

  @SqlFunction(value = "unixepoch() -> value", help = "Seconds since 1970 now.", safe = true)
  public static @Nullable Object unixEpoch(Session session) {
    return unixEpoch(session, NOW);
  }

  private static Object epochSeconds(Moment moment) {
    long millis = moment.julian() - Moment.UNIX_EPOCH;
    return moment.subsecond() ? (Object) (millis / 1000.0) : (Object) Math.floorDiv(millis, 1000);
  }

  @SqlFunction(value = "strftime() -> text", help = "NULL.", safe = true)
  public static @Nullable String format() {
    return null;
  }

  @SqlFunction(value = "strftime(text) -> text", help = "Formats the time now.", safe = true)
  public static @Nullable String format(Session session, String format) {
    return format(session, format, NOW);
  }

  @SqlFunction(
      value = "strftime(text, variadic value) -> text",
      help = "Formats a time.",
      safe = true)
  public static @Nullable String format(
      Session session, String written, @Nullable Object[] arguments) {
    Moment moment = evaluate(session, arguments);
    if (moment == null) {
      return null;
    }
    String format = Utf8.beforeNul(written);
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < format.length(); i++) {
      if (format.charAt(i) != '%') {
        text.append(format.charAt(i));
        continue;
      }
      String field = ++i < format.length() ? field(moment, format.charAt(i)) : null;
      if (field == null) {
        return null;
      }
      text.append(field);
    }
    return text.toString();
  }

  private static @Nullable String field(Moment moment, char letter) {
    int hour12 = moment.hour() > 12 ? moment.hour() - 12 : moment.hour() == 0 ? 12 : moment.hour();
    return switch (letter) {
      case 'd' -> digits(moment.day(), 2);
      case 'e' -> spaced(moment.day());
      case 'f' -> secondsText(moment);
      case 'F' ->
          signed(moment.year(), 4)
              + "-"
              + digits(moment.month(), 2)
              + "-"
              + digits(moment.day(), 2);
      case 'G' -> signed(moment.date().get(IsoFields.WEEK_BASED_YEAR), 4);
      case 'g' -> signed(moment.date().get(IsoFields.WEEK_BASED_YEAR) % 100, 2);
      case 'H' -> digits(moment.hour(), 2);
      case 'k' -> spaced(moment.hour());
      case 'I' -> digits(hour12, 2);
      case 'l' -> spaced(hour12);
      case 'j' -> digits(dayOfYear(moment), 3);
      case 'J' -> Printf.format("%.16g", new Object[] {moment.julian() / (double) Moment.DAY});
      case 'm' -> digits(moment.month(), 2);
      case 'M' -> digits(moment.minute(), 2);
      case 'p' -> moment.hour() >= 12 ? "PM" : "AM";
      case 'P' -> moment.hour() >= 12 ? "pm" : "am";
      case 'R' -> timeText(moment, false).substring(0, 5);
      case 's' ->
          Printf.format(moment.subsecond() ? "%.3f" : "%d", new Object[] {epochSeconds(moment)});
      case 'S' -> digits((int) moment.second(), 2);
      case 'T' -> timeText(moment, false);
      case 'u' -> digits((moment.weekday() + 6) % 7 + 1, 1);
      case 'w' -> digits(moment.weekday(), 1);
      case 'U' -> digits((dayOfYear(moment) + 6 - moment.weekday()) / 7, 2);
      case 'V' -> digits(moment.date().get(IsoFields.WEEK_OF_WEEK_BASED_YEAR), 2);
      case 'W' -> digits((dayOfYear(moment) + 6 - (moment.weekday() + 6) % 7) / 7, 2);
      case 'Y' -> signed(moment.year(), 4);
      case '%' -> "%";
      default -> null;
    };
  }

  private static int dayOfYear(Moment moment) {
    return Month.of(moment.month()).firstDayOfYear(Year.isLeap(moment.year())) + moment.day() - 1;
  }

  @SqlFunction(
      value = "timediff(value, value) -> text",
      help = "The modifier that takes the second time to the first.",
      safe = true)
  public static @Nullable String difference(Session session, Object to, Object from) {
    Moment target = evaluate(session, new Object[] {to});
    Moment start = evaluate(session, new Object[] {from});
    if (target == null || start == null) {
      return null;
    }
    int sign = target.julian() >= start.julian() ? 1 : -1;
    int months = sign * ((target.year() - start.year()) * 12 + target.month() - start.month());
    if (months != 0) {
      start.addMonths(sign * months);
    }
    for (; sign * (target.julian() - start.julian()) < 0 && !start.failed(); months--) {
      start.addMonths(-sign);
    }
    long millis = Math.abs(target.julian() - start.julian());
    Moment rest = new Moment();
    rest.setJulian(Moment.UNIX_EPOCH + millis);
    rest.split();
    return (sign > 0 ? "+" : "-")
        + digits(months / 12, 4)
        + "-"
        + digits(months % 12, 2)
        + "-"
        + digits(rest.day() - 1, 2)
        + " "
        + timeText(rest, true);
  }

  private static String dateText(Moment moment) {
    return (moment.year() < 0 ? "-" : "")
        + digits(Math.abs(moment.year()), 4)
        + "-"
        + digits(moment.month(), 2)
        + "-"
        + digits(moment.day(), 2);
  }

  private static String timeText(Moment moment, boolean subsecond) {
    return digits(moment.hour(), 2)
        + ":"
        + digits(moment.minute(), 2)
        + ":"
        + (subsecond ? secondsText(moment) : digits((int) moment.second(), 2));
  }

  private static String secondsText(Moment moment) {
    int millis = (int) (moment.second() * 1000 + 0.5);
    return digits(millis / 1000, 2) + "." + digits(millis % 1000, 3);
  }

  private static String digits(int value, int width) {
    return Strings.padStart(Integer.toString(value), width, '0');
  }

  private static String signed(int value, int width) {
    return value < 0 ? "-" + digits(-value, width - 1) : digits(value, width);
  }

  private static String spaced(int value) {
    return (value < 10 ? " " : "") + value;
  }
}
