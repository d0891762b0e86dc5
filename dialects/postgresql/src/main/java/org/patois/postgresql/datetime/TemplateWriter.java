package org.patois.postgresql.datetime;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import com.google.common.math.LongMath;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.postgresql.datetime.Template.Code;
import org.patois.postgresql.datetime.Template.Slot;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.session.Session;

/** to_char of timestamps and intervals. An interval's fields may be negative or zero. */
public final class TemplateWriter {
  private static final String HELP = "Formats by a template.";

  private final boolean interval;
  private final int year;
  private final int month;
  private final int day;
  private final long time;
  private int offset;
  private String abbreviation = "";

  private TemplateWriter(boolean interval, int year, int month, int day, long time) {
    this.interval = interval;
    this.year = year;
    this.month = month;
    this.day = day;
    this.time = time;
  }

  private static TemplateWriter of(long local) {
    LocalDate date = Timestamps.date(local);
    return new TemplateWriter(
        false, date.getYear(), date.getMonthValue(), date.getDayOfMonth(), Timestamps.time(local));
  }

  @SqlFunction(
      value = "to_char(timestamp, text) -> text",
      help = HELP,
      volatility = Volatility.STABLE)
  public static @Nullable String ofTimestamp(CallSite site, long timestamp, String template) {
    return Timestamps.isFinite(timestamp) ? of(timestamp).write(site, template) : null;
  }

  @SqlFunction(value = "to_char(timestamptz, text) -> text", help = HELP)
  public static @Nullable String ofInstant(
      Session session, CallSite site, long instant, String template) {
    if (!Timestamps.isFinite(instant)) {
      return null;
    }
    Zone zone = TimeSettings.zone(session);
    TemplateWriter writer = of(Timestamps.toLocal(instant, zone));
    writer.offset = Timestamps.offset(instant, zone);
    writer.abbreviation = zone.abbreviationAt(Timestamps.unixSeconds(instant));
    return writer.write(site, template);
  }

  @SqlFunction(
      value = "to_char(interval, text) -> text",
      help = HELP,
      volatility = Volatility.STABLE)
  public static @Nullable String ofInterval(CallSite site, Interval span, String template) {
    return span.isFinite()
        ? new TemplateWriter(
                true, span.months() / 12, span.months() % 12, span.days(), span.micros())
            .write(site, template)
        : null;
  }

  private @Nullable String write(CallSite site, String template) {
    StringBuilder text = new StringBuilder();
    for (Template.Item item : site.prepare(template, Template::compile)) {
      if (item instanceof Slot slot) {
        text.append(
            slot.code().isNumber() ? withOrdinal(number(slot), slot.ordinal()) : word(slot));
      } else {
        text.append(((Template.Literal) item).text());
      }
    }
    return template.isEmpty() ? null : text.toString();
  }

  private void needDate() {
    if (interval) {
      throw SqlState.INVALID_DATETIME_FORMAT.error(
          "invalid format specification for an interval value");
    }
  }

  /** An interval's month 0 or less counts back from January. */
  private long days() {
    return Dates.of(
        (long) year + Math.floorDiv(month - 1, 12), Math.floorMod(month - 1, 12) + 1, day);
  }

  private String word(Slot slot) {
    Code code = slot.code();
    boolean afternoon = time / Timestamps.HOUR % 24 >= 12;
    if (code != Code.MERIDIEM
        && code != Code.MERIDIEM_DOTTED
        && code != Code.ROMAN_MONTH
        && code != Code.FX) {
      needDate();
    }
    String text =
        switch (code) {
          case ERA -> year > 0 ? "AD" : "BC";
          case ERA_DOTTED -> year > 0 ? "A.D." : "B.C.";
          case MERIDIEM -> afternoon ? "PM" : "AM";
          case MERIDIEM_DOTTED -> afternoon ? "P.M." : "A.M.";
          case DAY_NAME -> padded(TimeText.WEEKDAYS.get(Dates.weekday(days())), slot);
          case DAY_ABBREVIATION -> TimeText.WEEKDAYS.get(Dates.weekday(days())).substring(0, 3);
          case MONTH_NAME -> padded(TimeText.MONTHS.get(month - 1), slot);
          case MONTH_ABBREVIATION -> TimeText.MONTHS.get(month - 1).substring(0, 3);
          case ROMAN_MONTH ->
              month == 0 && year == 0 ? "" : Strings.padEnd(romanMonth(), slot.fill() ? 0 : 4, ' ');
          case TZH -> (offset < 0 ? "-" : "+") + TimeText.digits(Math.abs(offset) / 3600, 2);
          case TZM -> TimeText.digits(Math.abs(offset) / 60 % 60, 2);
          case TZ -> abbreviation;
          case OF ->
              (offset < 0 ? "-" : "+")
                  + TimeText.digits(Math.abs(offset) / 3600, slot.fill() ? 1 : 2)
                  + (offset % 3600 == 0
                      ? ""
                      : ":" + TimeText.digits(Math.abs(offset) / 60 % 60, 2));
          default -> "";
        };
    if (Ascii.isLowerCase(slot.spelling().charAt(0))) {
      return Ascii.toLowerCase(text);
    }
    return Ascii.isLowerCase(slot.spelling().charAt(1)) ? text : Ascii.toUpperCase(text);
  }

  private static String padded(String name, Slot slot) {
    return slot.fill() || slot.translated() ? name : Strings.padEnd(name, 9, ' ');
  }

  private String romanMonth() {
    return Template.ROMAN_MONTHS.get(
        month > 0 ? month - 1 : month < 0 ? month + 12 : year > 0 ? 11 : 0);
  }

  private String number(Slot slot) {
    long hour = time / Timestamps.HOUR;
    long dayOfYear = interval ? (year * 12L + month) * 30 + day : days() - Dates.of(year, 1, 0);
    return switch (slot.code()) {
      case CC -> padAfterSign(interval ? year / 100 : Extraction.countFromOne(year, 100), 2, slot);
      case DDD -> pad(dayOfYear, 3, slot);
      case DD -> pad(day, 2, slot);
      case D, ID -> {
        needDate();
        yield Integer.toString(Dates.weekday(slot.code() == Code.D ? days() : days() - 1) + 1);
      }
      case FF, MS, US ->
          zeros(
              time % Timestamps.SECOND / LongMath.pow(10, 6 - slot.fractionDigits()),
              slot.fractionDigits());
      case HH24 -> padAfterSign(hour, 2, slot);
      case HH12 ->
          padAfterSign(hour % 12 == 0 ? 12 : hour % 12, hour < 0 && hour % 12 == 0 ? 3 : 2, slot);
      case IDDD -> pad(days() - Dates.isoYearStart(isoYear()) + 1, 3, slot);
      case IW -> pad((days() - Dates.isoYearStart(isoYear())) / 7 + 1, 2, slot);
      case ISO_YEAR -> year(isoYear(), slot);
      case J -> Long.toString(days() + Dates.JULIAN_EPOCH);
      case MI -> padAfterSign(time / Timestamps.MINUTE % 60, 2, slot);
      case MM -> padAfterSign(month, 2, slot);
      case Q -> month == 0 ? "" : Integer.toString((month - 1) / 3 + 1);
      case SSSS -> Long.toString(time / Timestamps.SECOND);
      case SS -> padAfterSign(time / Timestamps.SECOND % 60, 2, slot);
      case WW -> pad((dayOfYear - 1) / 7 + 1, 2, slot);
      case W -> Integer.toString((day - 1) / 7 + 1);
      case YEAR_WITH_COMMA -> shown(year) / 1000 + "," + zeros(shown(year) % 1000, 3);
      default -> year(year, slot);
    };
  }

  private int isoYear() {
    long days = days();
    return days < Dates.isoYearStart(year)
        ? year - 1
        : days < Dates.isoYearStart(year + 1L) ? year : year + 1;
  }

  private int shown(int anyYear) {
    return interval ? anyYear : Dates.yearOfEra(anyYear);
  }

  private String year(int anyYear, Slot slot) {
    int digits = slot.spelling().length();
    return padAfterSign(
        digits == 4 ? shown(anyYear) : shown(anyYear) % LongMath.pow(10, digits), digits, slot);
  }

  /** Pads to a width that includes the sign. */
  private static String zeros(long value, int width) {
    return TimeText.digits(value, value < 0 ? width - 1 : width);
  }

  private static String pad(long value, int width, Slot slot) {
    return zeros(value, slot.fill() ? 1 : width);
  }

  private static String padAfterSign(long value, int digits, Slot slot) {
    return TimeText.digits(value, slot.fill() ? 1 : digits);
  }

  private static String withOrdinal(String number, String suffix) {
    if (suffix.isEmpty() || number.isEmpty()) {
      return number;
    }
    int last = number.charAt(number.length() - 1) - '0';
    String ending =
        last > 3 || number.startsWith("1", number.length() - 2)
            ? "th"
            : List.of("th", "st", "nd", "rd").get(last);
    return number + (suffix.equals("TH") ? Ascii.toUpperCase(ending) : ending);
  }
}
