package org.patois.shell.load;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the ways in which files spell truth, numbers and dates. Each gives null for other text. */
final class Spellings {
  private static final Pattern POINT_NUMBER = number("\\.", ",");
  private static final Pattern COMMA_NUMBER = number(",", "\\.");
  private static final Pattern TIME =
      Pattern.compile(
          "(.*?),?[ T](\\d\\d?):(\\d\\d)(?::(\\d\\d)([.,]\\d{1,9})?)?\\h?([AaPp][Mm])?\\h?(Z|[-+]\\d\\d(?::?\\d\\d)?)?");
  private static final Pattern WITH_UNIT =
      Pattern.compile("-?\\p{Sc}\\h?-?[\\d.,]+|-?[\\d.,]+\\h?(\\p{Sc}|%|\\p{L}{1,3})");
  private static final Pattern CODE = Pattern.compile("\\+[\\d\\h]+|\\d+[eE]\\d+");
  private static final Pattern MEASURE = Pattern.compile("[-\u2212].*|.*[.,].*|.*[eE][-+].*");
  private static final Pattern DOTTED = Pattern.compile("\\d{1,3}(\\.\\d{3}){2,}");
  private static final Pattern ADDRESS =
      Pattern.compile("\\d{1,3}(\\.(1\\d\\d|2[0-4]\\d|25[0-5])){3}");
  private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})([-/.])(\\d\\d?)\\2(\\d\\d?)");
  private static final Pattern YEAR_LAST = Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4})");
  private static final Pattern SHORT_YEAR =
      Pattern.compile(
          "\\d\\d?/\\d\\d?/\\d\\d|\\d\\d?-\\p{Alpha}{3}-\\d\\d|[0-3]\\d\\.[01]\\d\\.\\d\\d");
  private static final DateTimeFormatter NAMED_MONTH =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("[d MMMM uuuu][d MMM uuuu][d-MMM-uuuu][MMMM d, uuuu][MMM d, uuuu]")
          .toFormatter(Locale.ENGLISH)
          .withResolverStyle(ResolverStyle.STRICT);

  private Spellings() {}

  /** A leading zero makes a code, such as a postal one, rather than a number. */
  private static Pattern number(String mark, String grouping) {
    return Pattern.compile(
        "([-+\u2212]?)(0|[1-9]\\d*|[1-9]\\d{0,2}(?:["
            + grouping
            + "'\u2019\\h]\\d{3})+|(?="
            + mark
            + "))(?:"
            + mark
            + "(\\d+))?([eE][-+]?\\d{1,3})?");
  }

  static @Nullable String truth(String cell) {
    return cell.equalsIgnoreCase("true") ? "1" : cell.equalsIgnoreCase("false") ? "0" : null;
  }

  static @Nullable String number(String cell, InputOptions.DecimalMark mark) {
    Matcher parts =
        (mark == InputOptions.DecimalMark.POINT ? POINT_NUMBER : COMMA_NUMBER)
            .matcher(signFirst(cell));
    if (!parts.matches()) {
      return null;
    }
    String text =
        (parts.group(1).isEmpty() || parts.group(1).equals("+") ? "" : "-")
            + (parts.group(2).isEmpty()
                ? "0"
                : CharMatcher.inRange('0', '9').retainFrom(parts.group(2)))
            + (parts.group(3) == null ? "" : "." + parts.group(3));
    return parts.group(4) == null ? text : new BigDecimal(text + parts.group(4)).toPlainString();
  }

  /** Accounts write (12) and 12- for -12, and East Asian keyboards have wide digits. */
  private static String signFirst(String cell) {
    String text = cell.charAt(0) > 0xff00 ? Normalizer.normalize(cell, Normalizer.Form.NFKC) : cell;
    if (text.startsWith("(") && text.endsWith(")")) {
      return "-" + text.substring(1, text.length() - 1);
    }
    return text.endsWith("-") ? "-" + text.substring(0, text.length() - 1) : text;
  }

  /** Whether a number may as well be a phone number or a code: +4420718 or 1E5. */
  static boolean mayBeCode(String number) {
    return CODE.matcher(number).matches();
  }

  /** Whether a number has what no code has: a minus before it, a mark, or a signed exponent. */
  static boolean isMeasure(String number) {
    return MEASURE.matcher(number).matches();
  }

  /** Whether a cell is like 1.200.300, which is a number in some countries and a code in others. */
  static boolean isDotted(String cell) {
    return DOTTED.matcher(cell).matches();
  }

  /** Whether a dotted cell is an IP address. */
  static boolean isAddress(String cell) {
    return ADDRESS.matcher(cell).matches();
  }

  /** Whether a cell is a number with a currency, a percent sign or a short unit. */
  static boolean hasUnit(String cell) {
    return WITH_UNIT.matcher(cell).matches();
  }

  static boolean hasShortYear(String cell) {
    Matcher time = TIME.matcher(cell);
    return SHORT_YEAR.matcher(time.matches() ? time.group(1) : cell).matches();
  }

  /** The cell with a year of four digits, from the hundred years that start with the given one. */
  static String withFullYear(String cell, int century) {
    if (!hasShortYear(cell)) {
      return cell;
    }
    Matcher time = TIME.matcher(cell);
    int end = time.matches() ? time.end(1) : cell.length();
    int year = century + Math.floorMod(Integer.parseInt(cell, end - 2, end, 10) - century, 100);
    return cell.substring(0, end - 2) + year + cell.substring(end);
  }

  /** A date, perhaps with a time after it, and an offset after that; a space comes before each. */
  static @Nullable String moment(String cell, InputOptions.DateOrder order) {
    Matcher time = TIME.matcher(cell);
    try {
      LocalDate date = date(time.matches() ? time.group(1) : cell, order);
      if (date == null || !time.matches()) {
        return date == null ? null : date.toString();
      }
      int hour = Integer.parseInt(time.group(2));
      if (time.group(6) != null) {
        hour =
            ChronoField.CLOCK_HOUR_OF_AMPM.checkValidIntValue(hour) % 12
                + (time.group(6).equalsIgnoreCase("pm") ? 12 : 0);
      }
      LocalTime clock =
          LocalTime.of(
              hour,
              Integer.parseInt(time.group(3)),
              time.group(4) == null ? 0 : Integer.parseInt(time.group(4)));
      return date
          + " "
          + DateTimeFormatter.ISO_LOCAL_TIME.format(clock)
          + Strings.nullToEmpty(time.group(5)).replace(',', '.')
          + (time.group(7) == null
              ? ""
              : " " + ZoneOffset.of(time.group(7)).getId().replace("Z", "+00:00"));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static @Nullable LocalDate date(String text, InputOptions.DateOrder order) {
    Matcher parts = YEAR_FIRST.matcher(text);
    if (parts.matches()) {
      return date(parts, 1, 3, 4);
    }
    parts = YEAR_LAST.matcher(text);
    if (parts.matches()) {
      // No country writes the month first with dots.
      return order == InputOptions.DateOrder.DMY || parts.group(2).equals(".")
          ? date(parts, 4, 3, 1)
          : date(parts, 4, 1, 3);
    }
    return LocalDate.parse(text, NAMED_MONTH);
  }

  private static LocalDate date(Matcher parts, int year, int month, int day) {
    return LocalDate.of(
        Integer.parseInt(parts.group(year)),
        Integer.parseInt(parts.group(month)),
        Integer.parseInt(parts.group(day)));
  }
}
