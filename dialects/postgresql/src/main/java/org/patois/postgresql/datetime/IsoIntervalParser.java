package org.patois.postgresql.datetime;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads ISO 8601 durations: P1Y2M3DT4H, P0001-02-03T04:05:06 and P00010203T040506. */
final class IsoIntervalParser {
  private static final Pattern NUMBER = Pattern.compile("-?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final List<Unit> DATE_UNITS = List.of(Unit.YEAR, Unit.MONTH, Unit.DAY, Unit.WEEK);
  private static final List<Unit> TIME_UNITS = List.of(Unit.HOUR, Unit.MINUTE, Unit.SECOND);

  private final TimeInput input;
  private final IntervalSum sum = new IntervalSum();

  private IsoIntervalParser(TimeInput input) {
    this.input = input;
  }

  static Interval parse(String text, TimeInput input) {
    input.require(text.length() > 1);
    IsoIntervalParser parser = new IsoIntervalParser(input);
    String[] parts = text.substring(1).split("T", -1);
    for (int i = 0; i < parts.length; i++) {
      parser.readPart(parts[i], i == 0);
    }
    return parser.sum.toInterval();
  }

  private void readPart(String text, boolean date) {
    List<Unit> units = date ? DATE_UNITS : TIME_UNITS;
    Matcher number = NUMBER.matcher(text);
    boolean designated = false;
    int place = 0;
    for (int position = 0; position < text.length(); position = number.end() + 1) {
      input.require(number.region(position, text.length()).lookingAt());
      double value = Double.parseDouble(number.group());
      input.require(Double.isFinite(value));
      input.requireInRange(Math.abs(value) <= 1e15);
      boolean last = number.end() == text.length();
      int designator = last ? -1 : (date ? "YMDW" : "HMS").indexOf(text.charAt(number.end()));
      if (designator >= 0 && place == 0) {
        designated = true;
        add(value, units.get(designator));
      } else if (last
          && position == 0
          && text.matches(date ? "-?\\d{8}(\\D.*)?" : "-?\\d{6}(\\D.*)?")) {
        long whole = (long) value;
        sum.add(whole / 10_000, 0, units.get(0));
        sum.add(whole / 100 % 100, 0, units.get(1));
        sum.add(whole % 100, 0, units.get(2));
        sum.add(0, value - whole, date ? Unit.DAY : Unit.MICROSECOND);
      } else {
        input.require(
            !designated
                && (last
                    || (place < 2
                        && text.charAt(number.end()) == (date ? '-' : ':')
                        && number.end() + 1 < text.length())));
        add(value, units.get(place++));
      }
    }
  }

  private void add(double value, Unit unit) {
    sum.add((long) value, value - (long) value, unit);
  }
}
