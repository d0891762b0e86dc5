package org.patois.postgresql.datetime;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.type.Ordering;

/** Months, days and microseconds, kept apart. In comparisons a month is 30 days of 24 hours. */
public record Interval(int months, int days, long micros)
    implements Comparable<Interval>, Ordering.Ordered {
  public static final Interval ZERO = new Interval(0, 0, 0);
  public static final Interval INFINITY =
      new Interval(Integer.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE);
  public static final Interval NEGATIVE_INFINITY =
      new Interval(Integer.MIN_VALUE, Integer.MIN_VALUE, Long.MIN_VALUE);

  /** A finite interval, or an error if the fields do not make one. */
  public static Interval of(long months, long days, long micros) {
    Interval interval = new Interval((int) months, (int) days, micros);
    if (months != (int) months || days != (int) days || !interval.isFinite()) {
      throw outOfRange();
    }
    return interval;
  }

  static Interval infinite(int sign) {
    return sign > 0 ? INFINITY : NEGATIVE_INFINITY;
  }

  static SqlError outOfRange() {
    return SqlState.DATETIME_FIELD_OVERFLOW.error("interval out of range");
  }

  public boolean isFinite() {
    return infinity() == 0;
  }

  /** 1 or -1 for the infinities, otherwise 0. */
  int infinity() {
    if (micros == Long.MAX_VALUE && days == Integer.MAX_VALUE && months == days) {
      return 1;
    }
    return micros == Long.MIN_VALUE && days == Integer.MIN_VALUE && months == days ? -1 : 0;
  }

  public int signum() {
    return Integer.signum(compareTo(ZERO));
  }

  private long wholeDays() {
    return months * 30L + days + Math.floorDiv(micros, Timestamps.DAY);
  }

  @Override
  public int compareTo(Interval other) {
    int order = Long.compare(wholeDays(), other.wholeDays());
    return order != 0
        ? order
        : Long.compare(Timestamps.time(micros), Timestamps.time(other.micros));
  }

  @Override
  public Object plain() {
    return List.of(wholeDays(), Timestamps.time(micros));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Interval that && compareTo(that) == 0;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(wholeDays() * Timestamps.DAY + Timestamps.time(micros));
  }
}
