package org.patois.postgresql.datetime;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.patois.postgresql.input.InputText;

/** The four ways to write a finite interval. */
public enum IntervalStyle {
  POSTGRES,
  POSTGRES_VERBOSE,
  SQL_STANDARD,
  ISO_8601;

  private static final List<String> UNITS = List.of("year", "mon", "day", "hour", "min");
  private static final int SECONDS = 5;

  static IntervalStyle parse(String text) {
    return Arrays.stream(values())
        .filter(style -> style.name().equalsIgnoreCase(text))
        .findAny()
        .orElseThrow(() -> InputText.invalidSetting("IntervalStyle", text));
  }

  public String format(Interval interval) {
    long micros = interval.micros();
    long[] parts = {
      interval.months() / 12,
      interval.months() % 12,
      interval.days(),
      micros / Timestamps.HOUR,
      micros / Timestamps.MINUTE % 60,
      micros % Timestamps.MINUTE
    };
    return switch (this) {
      case POSTGRES -> postgres(parts, micros);
      case POSTGRES_VERBOSE -> verbose(parts);
      case SQL_STANDARD -> standard(interval, parts);
      case ISO_8601 -> iso(parts);
    };
  }

  private static String counted(long count, int unit) {
    return count + " " + UNITS.get(unit) + (count == 1 ? "" : "s");
  }

  private static String postgres(long[] parts, long micros) {
    StringJoiner text = new StringJoiner(" ");
    String plus = "";
    for (int i = 0; i < 3; i++) {
      if (parts[i] != 0) {
        text.add((parts[i] > 0 ? plus : "") + counted(parts[i], i));
        plus = parts[i] < 0 ? "+" : "";
      }
    }
    if (micros != 0 || text.length() == 0) {
      text.add((micros < 0 ? "-" : plus) + TimeText.clock(micros, 2));
    }
    return text.toString();
  }

  private static String verbose(long[] parts) {
    long sign = Long.signum(Arrays.stream(parts).filter(part -> part != 0).findFirst().orElse(0));
    StringBuilder text = new StringBuilder(sign == 0 ? "@ 0" : "@");
    for (int i = 0; i < SECONDS; i++) {
      text.append(parts[i] == 0 ? "" : " " + counted(sign * parts[i], i));
    }
    long seconds = sign * parts[SECONDS];
    if (seconds != 0) {
      text.append(' ')
          .append(signedSeconds(seconds))
          .append(Math.abs(seconds) == Timestamps.SECOND ? " sec" : " secs");
    }
    return text + (sign < 0 ? " ago" : "");
  }

  private static String signedSeconds(long micros) {
    return (micros < 0 ? "-" : "") + TimeText.seconds(Math.abs(micros), 1);
  }

  private static String standard(Interval interval, long[] parts) {
    boolean negative = Arrays.stream(parts).anyMatch(part -> part < 0);
    boolean positive = Arrays.stream(parts).anyMatch(part -> part > 0);
    String months = Math.abs(parts[0]) + "-" + Math.abs(parts[1]);
    String days = Math.abs(parts[2]) + " ";
    String clock = TimeText.clock(interval.micros(), 1);
    if ((negative && positive)
        || (interval.months() != 0 && (parts[2] != 0 || interval.micros() != 0))) {
      return sign(interval.months())
          + months
          + " "
          + sign(parts[2])
          + days
          + sign(interval.micros())
          + clock;
    }
    if (!negative && !positive) {
      return "0";
    }
    return (negative ? "-" : "")
        + (interval.months() != 0 ? months : parts[2] != 0 ? days + clock : clock);
  }

  private static String sign(long value) {
    return value < 0 ? "-" : "+";
  }

  private static String iso(long[] parts) {
    StringBuilder text = new StringBuilder("P");
    for (int i = 0; i < parts.length; i++) {
      text.append(i == 3 && (parts[3] | parts[4] | parts[SECONDS]) != 0 ? "T" : "");
      if (parts[i] != 0) {
        text.append(i == SECONDS ? signedSeconds(parts[i]) : Long.toString(parts[i]))
            .append("YMDHMS".charAt(i));
      }
    }
    return text.length() == 1 ? "PT0S" : text.toString();
  }
}
