package org.patois.cockroachdb.time;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.postgresql.datetime.Interval;
import org.patois.postgresql.datetime.TimeText;
import org.patois.postgresql.datetime.Timestamps;
import org.patois.type.Ordering;

/** An INTERVAL: like PostgreSQL's, but with 64 bits of months and days, and no infinities. */
public record Span(long months, long days, long micros)
    implements Comparable<Span>, Ordering.Ordered {
  static final Span ZERO = new Span(0, 0, 0);

  private static final BigDecimal DAY_SECONDS = BigDecimal.valueOf(86_400);
  private static final BigDecimal MONTH_SECONDS = BigDecimal.valueOf(30 * 86_400);

  /** Spreads seconds over months of 30 days, days and time. */
  static Span ofSeconds(BigDecimal seconds) {
    if (seconds.toBigInteger().bitLength() > 63) {
      throw outOfRange();
    }
    long whole = seconds.longValue();
    long micros =
        seconds
            .remainder(DAY_SECONDS)
            .movePointRight(6)
            .setScale(0, RoundingMode.HALF_UP)
            .longValue();
    return new Span(whole / 86_400 / 30, whole / 86_400 % 30, micros);
  }

  static SqlError outOfRange() {
    return SqlState.DATETIME_FIELD_OVERFLOW.error("interval out of range");
  }

  BigDecimal seconds() {
    return MONTH_SECONDS
        .multiply(BigDecimal.valueOf(months))
        .add(DAY_SECONDS.multiply(BigDecimal.valueOf(days)))
        .add(BigDecimal.valueOf(micros, 6));
  }

  Interval toInterval() {
    return Interval.of(months, days, micros);
  }

  @Override
  public int compareTo(Span other) {
    return months == other.months && days == other.days
        ? Long.compare(micros, other.micros)
        : seconds().compareTo(other.seconds());
  }

  @Override
  public Object plain() {
    return seconds();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Span that && compareTo(that) == 0;
  }

  @Override
  public int hashCode() {
    return Long.hashCode((months * 30 + days) * Timestamps.DAY + micros);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" ");
    long[] counts = {months / 12, months % 12, days};
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != 0) {
        text.add(counts[i] + List.of(" year", " mon", " day").get(i) + (counts[i] == 1 ? "" : "s"));
      }
    }
    if (micros != 0 || text.length() == 0) {
      text.add(
          (micros < 0 ? "-" : days < 0 || (days == 0 && months < 0) ? "+" : "")
              + TimeText.clock(micros, 2));
    }
    return text.toString();
  }
}
