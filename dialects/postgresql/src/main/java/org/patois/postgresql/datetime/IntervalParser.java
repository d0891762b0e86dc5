package org.patois.postgresql.datetime;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.postgresql.datetime.TimeInput.Shape;
import org.patois.postgresql.datetime.TimeInput.Token;

/** Reads an interval from its end, since a unit follows its number. */
final class IntervalParser {
  private final TimeInput input;
  private final int fieldMask;
  private final IntervalSum sum = new IntervalSum();
  private final Set<Unit> seen = EnumSet.noneOf(Unit.class);

  /** The unit of the next number to the left; null where none may stand. */
  private @Nullable Unit unit;

  private boolean awaitsNumber;
  private boolean allNegative;

  private IntervalParser(TimeInput input, int fieldMask) {
    this.input = input;
    this.fieldMask = fieldMask;
    this.unit =
        List.of(Unit.YEAR, Unit.MONTH, Unit.DAY, Unit.HOUR, Unit.MINUTE, Unit.SECOND)
            .get(31 - Integer.numberOfLeadingZeros(fieldMask));
  }

  /** In the standard style, a lone leading minus applies to every field. */
  static Interval parse(String text, int fieldMask, boolean standard) {
    TimeInput input = new TimeInput(text, "interval");
    try {
      return text.startsWith("P")
          ? IsoIntervalParser.parse(text, input)
          : new IntervalParser(input, fieldMask).read(standard);
    } catch (ArithmeticException e) {
      throw input.overflow();
    }
  }

  private Interval read(boolean standard) {
    List<Token> tokens = new ArrayList<>(input.tokens(256));
    input.require(!tokens.isEmpty());
    String last = tokens.get(tokens.size() - 1).text();
    allNegative =
        standard
            && tokens.get(0).text().startsWith("-")
            && tokens.stream()
                .skip(1)
                .noneMatch(token -> "+-".indexOf(token.text().charAt(0)) >= 0);
    if (tokens.size() == 1 && last.matches("[-+]?infinity")) {
      return Interval.infinite(last.startsWith("-") ? -1 : 1);
    }
    if (last.equals("ago")) {
      tokens.remove(tokens.size() - 1);
      unit = null;
    }
    Lists.reverse(tokens).forEach(this::read);
    input.require(!seen.isEmpty() && !awaitsNumber);
    if (last.equals("ago")) {
      sum.negate();
    }
    return sum.toInterval();
  }

  private void read(Token token) {
    String text = token.text();
    if (token.shape() == Shape.WORD) {
      input.require(!awaitsNumber);
      if (!DateWords.isNoise(text)) {
        unit = text.equals("mm") ? Unit.MINUTE : Unit.find(text);
        input.require(unit != null);
        awaitsNumber = true;
      }
      return;
    }
    awaitsNumber = false;
    if (token.shape() == Shape.CLOCK) {
      readClock(text, false);
    } else if (token.shape() == Shape.SIGNED && text.contains(":")) {
      try {
        readClock(text.substring(1), text.startsWith("-"));
      } catch (SqlError | ArithmeticException e) {
        throw input.malformed();
      }
    } else {
      readNumber(text);
    }
  }

  private void claim(Unit... units) {
    for (Unit claimed : units) {
      input.require(seen.add(claimed));
    }
  }

  private void readClock(String text, boolean negative) {
    TimeInput.Clock clock =
        input.clock(text, fieldMask == (IntervalCodec.MINUTE | IntervalCodec.SECOND));
    long micros =
        Math.addExact(
            Math.multiplyExact(clock.hour(), Timestamps.HOUR),
            clock.minute() * Timestamps.MINUTE + clock.micros());
    sum.setClock(negative || allNegative ? -micros : micros);
    claim(Unit.HOUR, Unit.MINUTE, Unit.SECOND, Unit.MILLISECOND, Unit.MICROSECOND);
    unit = Unit.DAY;
  }

  private void readNumber(String text) {
    int end = TimeInput.endOfInteger(text, 0);
    long whole = input.longValue(text.substring(0, end));
    int sign = text.startsWith("-") ? -1 : 1;
    double fraction = 0;
    if (text.startsWith("-", end)) {
      int monthsEnd = TimeInput.endOfInteger(text, end + 1);
      int months = input.intValue(text.substring(end + 1, monthsEnd));
      input.requireInRange(months >= 0 && months < 12);
      input.require(monthsEnd == text.length());
      whole = Math.addExact(Math.multiplyExact(whole, 12), sign * months);
      unit = Unit.MONTH;
    } else {
      fraction = sign * input.fraction(text.substring(end));
    }
    if (unit == null || unit == Unit.QUARTER || unit.compareTo(Unit.MILLENNIUM) > 0) {
      throw input.malformed();
    }
    sum.add(
        allNegative && whole > 0 ? -whole : whole,
        allNegative ? -Math.abs(fraction) : fraction,
        unit);
    claim(unit);
    if (unit == Unit.SECOND && fraction != 0) {
      claim(Unit.MILLISECOND, Unit.MICROSECOND);
    }
    unit = unit == Unit.HOUR ? Unit.DAY : unit;
  }
}
