package org.patois.cockroachdb.time;

import com.google.common.collect.Maps;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.time.temporal.WeekFields;
import java.util.List;
import java.util.Locale;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.datetime.JavaTimes;
import org.patois.postgresql.datetime.Timestamps;

/** The directives of C's strftime and strptime, by way of java.time's formatters. */
public final class Strftime {
  private Strftime() {}

  @SqlFunction(
      value = {
        "experimental_strftime(timestamp, text) -> text",
        "experimental_strftime(timestamptz, text) -> text",
        "experimental_strftime(date, text) -> text"
      },
      help = "Formats a time.")
  public static String format(CallSite site, Object value, String format) {
    ZonedInstant instant = TimeConversions.instant(value);
    try {
      ZoneOffset offset =
          ZoneOffset.ofTotalSeconds(Timestamps.offset(instant.micros(), instant.zone()));
      return site.prepare(format, Strftime::compile)
          .format(JavaTimes.toLocalDateTime(instant.local()).atOffset(offset));
    } catch (DateTimeException e) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error("cannot format %s as \"%s\"", instant, format);
    }
  }

  @SqlFunction(
      value = "experimental_strptime(text, text) -> timestamptz",
      help = "Reads a time by a format.")
  public static ZonedInstant parse(CallSite site, String text, String format) {
    try {
      TemporalAccessor read = site.prepare(format, Strftime::compile).parse(text);
      LocalDate date = read.query(TemporalQueries.localDate());
      date =
          date != null
              ? date
              : LocalDate.of(
                  field(read, ChronoField.YEAR, 1900),
                  field(read, ChronoField.MONTH_OF_YEAR, 1),
                  field(read, ChronoField.DAY_OF_MONTH, 1));
      LocalTime time =
          LocalTime.of(
              field(read, ChronoField.HOUR_OF_DAY, field(read, ChronoField.HOUR_OF_AMPM, 0)),
              field(read, ChronoField.MINUTE_OF_HOUR, 0),
              field(read, ChronoField.SECOND_OF_MINUTE, 0),
              field(read, ChronoField.NANO_OF_SECOND, 0));
      return ZonedInstant.utc(
          JavaTimes.fromInstant(
              date.atTime(time)
                  .toInstant(
                      ZoneOffset.ofTotalSeconds(field(read, ChronoField.OFFSET_SECONDS, 0)))));
    } catch (DateTimeException e) {
      throw SqlState.INVALID_DATETIME_FORMAT.error(
          "parse error: \"%s\" does not match \"%s\"", text, format);
    }
  }

  private static int field(TemporalAccessor read, ChronoField field, int absent) {
    return read.isSupported(field) ? read.get(field) : absent;
  }

  private static DateTimeFormatter compile(String format) {
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    for (int i = 0; i < format.length(); i++) {
      if (format.charAt(i) != '%' || i + 1 == format.length()) {
        builder.appendLiteral(format.charAt(i));
        continue;
      }
      char directive = format.charAt(++i);
      switch (directive) {
        case 'f' -> builder.appendFraction(ChronoField.NANO_OF_SECOND, 6, 6, false);
        case 'g' -> builder.appendValueReduced(IsoFields.WEEK_BASED_YEAR, 2, 2, 1969);
        case 'U', 'W' ->
            builder.appendValue(
                WeekFields.of(directive == 'U' ? DayOfWeek.SUNDAY : DayOfWeek.MONDAY, 7)
                    .weekOfYear(),
                2);
        case 'G' -> builder.appendValue(IsoFields.WEEK_BASED_YEAR, 4);
        case 's' -> builder.appendValue(ChronoField.INSTANT_SECONDS);
        case 'u' -> builder.appendValue(ChronoField.DAY_OF_WEEK, 1);
        case 'V' -> builder.appendValue(IsoFields.WEEK_OF_WEEK_BASED_YEAR, 2);
        case 'w' ->
            builder.appendText(
                ChronoField.DAY_OF_WEEK,
                Maps.toMap(List.of(1L, 2L, 3L, 4L, 5L, 6L, 7L), day -> Long.toString(day % 7)));
        case 'y' -> builder.appendValueReduced(ChronoField.YEAR, 2, 2, 1969);
        // A padded field must stand alone, or java.time fails on the number that follows it.
        case 'e', 'k', 'l' -> builder.append(DateTimeFormatter.ofPattern(pattern(directive)));
        default -> builder.appendPattern(pattern(directive));
      }
    }
    return builder.toFormatter(Locale.US).withResolverStyle(ResolverStyle.STRICT);
  }

  private static String pattern(char directive) {
    return switch (directive) {
      case 'a' -> "EEE";
      case 'A' -> "EEEE";
      case 'b', 'h' -> "MMM";
      case 'B' -> "MMMM";
      case 'c' -> "EEE MMM ppd HH:mm:ss uuuu";
      case 'd' -> "dd";
      case 'D', 'x' -> "MM/dd/uu";
      case 'e' -> "ppd";
      case 'F' -> "uuuu-MM-dd";
      case 'H' -> "HH";
      case 'I' -> "hh";
      case 'j' -> "DDD";
      case 'k' -> "ppH";
      case 'l' -> "pph";
      case 'm' -> "MM";
      case 'M' -> "mm";
      case 'n' -> "\n";
      case 'p' -> "a";
      case 'r' -> "hh:mm:ss a";
      case 'R' -> "HH:mm";
      case 'S' -> "ss";
      case 't' -> "\t";
      case 'T', 'X' -> "HH:mm:ss";
      case 'Y' -> "uuuu";
      case 'z' -> "xx";
      case '%' -> "%";
      default -> throw SqlError.unsupported("the directive %" + directive);
    };
  }
}
