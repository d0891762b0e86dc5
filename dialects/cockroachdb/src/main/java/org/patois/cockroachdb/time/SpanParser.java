package org.patois.cockroachdb.time;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.patois.cockroachdb.number.Decimal;
import org.patois.cockroachdb.number.NumberConversions;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.postgresql.datetime.Timestamps;
import org.patois.postgresql.datetime.Unit;

/** Reads an interval: a bare number, ISO 8601, the SQL standard's form, or numbers with units. */
final class SpanParser {
  private static final String NUMBER = "[-+]?(?:\\d+\\.?\\d*|\\.\\d+)";
  private static final String CLOCK = "[-+]?\\d+:\\d*(?::\\d*)?(?:\\.\\d*)?";
  private static final Pattern STANDARD =
      Pattern.compile(
          "(?:([-+]?)(\\d+)-(\\d+)(?:\\s+|$))?(?:(?:([-+]?\\d+)\\s+)?("
              + CLOCK
              + ")|("
              + NUMBER
              + "))?");
  private static final Pattern QUANTITY =
      Pattern.compile("\\s*(?:(" + CLOCK + ")|(" + NUMBER + ")\\s*(\\p{L}*))\\s*");
  private static final Pattern ISO_QUANTITY = Pattern.compile("(T?)([-+]?\\d+)([A-SU-Z])");

  private Span sum = Span.ZERO;

  private SpanParser() {}

  /** A bare number counts the given unit. */
  static Span parse(String text, Unit unit) {
    SpanParser parser = new SpanParser();
    if (text.isBlank() || text.length() > 1000) {
      throw invalid("invalid input syntax");
    }
    if (text.matches(NUMBER + "([eE][-+]?\\d{1,2})?")) {
      BigDecimal count = new BigDecimal(text);
      parser.add(
          unit.compareTo(Unit.DAY) >= 0 ? count.setScale(0, RoundingMode.DOWN) : count, unit);
    } else if (text.startsWith("P")) {
      parser.readIso(text);
    } else if (text.chars().noneMatch(Character::isLetter)) {
      parser.readStandard(text.strip());
    } else {
      parser.readQuantities(text);
    }
    return parser.sum;
  }

  private static SqlError invalid(String reason) {
    return SqlState.INVALID_DATETIME_FORMAT.error(reason);
  }

  /** A fraction spills into the smaller fields. */
  private void add(BigDecimal count, Unit unit) {
    boolean inMonths = unit.compareTo(Unit.MONTH) >= 0;
    boolean inDays = unit == Unit.DAY || unit == Unit.WEEK;
    BigDecimal[] months =
        split(inMonths ? times(count, unit == Unit.YEAR ? 12 : 1) : BigDecimal.ZERO);
    BigDecimal[] days =
        split(inDays ? times(count, unit == Unit.WEEK ? 7 : 1) : times(months[1], 30));
    BigDecimal micros =
        inMonths || inDays ? times(days[1], Timestamps.DAY) : times(count, unit.micros());
    sum = SpanOperators.add(sum, new Span(whole(months[0]), whole(days[0]), whole(micros)));
  }

  private static BigDecimal times(BigDecimal value, long factor) {
    return value.multiply(BigDecimal.valueOf(factor));
  }

  private static BigDecimal[] split(BigDecimal value) {
    return value.divideAndRemainder(BigDecimal.ONE);
  }

  private static long whole(BigDecimal value) {
    return NumberConversions.decimalToInt(Decimal.of(value));
  }

  /** Two parts are hours and minutes, unless they end in a fraction. */
  private void addClock(String text) {
    String[] parts = text.replaceFirst("^[-+]", "").split(":", -1);
    int first = parts.length == 2 && text.contains(".") ? 1 : 0;
    for (int i = 0; i < parts.length; i++) {
      add(
          new BigDecimal((text.startsWith("-") ? "-0" : "0") + parts[i]),
          List.of(Unit.HOUR, Unit.MINUTE, Unit.SECOND).get(first + i));
    }
  }

  private void readStandard(String text) {
    Matcher parts = STANDARD.matcher(text);
    if (!parts.matches()) {
      throw invalid("invalid input syntax for type interval " + text);
    }
    if (parts.group(2) != null) {
      add(new BigDecimal(parts.group(1) + parts.group(2)), Unit.YEAR);
      add(new BigDecimal(parts.group(1) + parts.group(3)), Unit.MONTH);
    }
    if (parts.group(4) != null) {
      add(new BigDecimal(parts.group(4)), Unit.DAY);
    }
    if (parts.group(5) != null) {
      addClock(parts.group(5));
    } else if (parts.group(6) != null) {
      add(new BigDecimal(parts.group(6)), Unit.SECOND);
    }
  }

  private void readQuantities(String text) {
    Matcher quantity = QUANTITY.matcher(text);
    for (int position = 0; position < text.length(); position = quantity.end()) {
      if (!quantity.region(position, text.length()).lookingAt()) {
        throw invalid("interval: missing number at position " + position + ": \"" + text + "\"");
      }
      if (quantity.group(1) != null) {
        addClock(quantity.group(1));
        continue;
      }
      String word = quantity.group(3);
      Unit unit = word.matches("[µμ]s") ? Unit.MICROSECOND : Unit.find(word);
      if (unit == null || unit == Unit.QUARTER || unit.compareTo(Unit.YEAR) > 0) {
        throw invalid(
            word.isEmpty()
                ? "interval: missing unit at position " + quantity.end() + ": \"" + text + "\""
                : "interval: unknown unit \"" + word + "\" in duration \"" + text + "\"");
      }
      add(new BigDecimal(quantity.group(2)), unit);
    }
  }

  private void readIso(String text) {
    Matcher quantity = ISO_QUANTITY.matcher(text);
    boolean time = false;
    for (int position = 1; position < text.length(); position = quantity.end()) {
      boolean found = quantity.region(position, text.length()).lookingAt();
      time |= found && !quantity.group(1).isEmpty();
      int index = found ? (time ? "HMS" : "YMWD").indexOf(quantity.group(3)) : -1;
      if (index < 0) {
        throw invalid("interval: unknown unit in ISO-8601 duration " + text);
      }
      add(
          new BigDecimal(quantity.group(2)),
          (time
                  ? List.of(Unit.HOUR, Unit.MINUTE, Unit.SECOND)
                  : List.of(Unit.YEAR, Unit.MONTH, Unit.WEEK, Unit.DAY))
              .get(index));
    }
  }
}
