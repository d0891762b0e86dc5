package org.patois.postgresql.datetime;

import org.patois.error.SqlState;
import org.patois.function.SqlFunction;

/** Operators and functions of intervals alone. */
public final class IntervalArithmetic {
  private IntervalArithmetic() {}

  static long addMicros(long a, long b) {
    long sum = a + b;
    if (((a ^ sum) & (b ^ sum)) < 0) {
      throw Interval.outOfRange();
    }
    return sum;
  }

  static long subtractMicros(long a, long b) {
    long difference = a - b;
    if (((a ^ b) & (a ^ difference)) < 0) {
      throw Interval.outOfRange();
    }
    return difference;
  }

  /** The sum of terms, at least one infinite, given as the signs of their infinities. */
  static Interval infiniteSum(int a, int b) {
    if (a + b == 0) {
      throw Interval.outOfRange();
    }
    return Interval.infinite(a + b);
  }

  @SqlFunction(value = "+(interval, interval) -> interval", help = "Sum.")
  public static Interval add(Interval a, Interval b) {
    return a.isFinite() && b.isFinite()
        ? Interval.of(
            (long) a.months() + b.months(),
            (long) a.days() + b.days(),
            addMicros(a.micros(), b.micros()))
        : infiniteSum(a.infinity(), b.infinity());
  }

  @SqlFunction(value = "-(interval, interval) -> interval", help = "Difference.")
  public static Interval subtract(Interval a, Interval b) {
    return a.isFinite() && b.isFinite()
        ? Interval.of(
            (long) a.months() - b.months(),
            (long) a.days() - b.days(),
            subtractMicros(a.micros(), b.micros()))
        : infiniteSum(a.infinity(), -b.infinity());
  }

  @SqlFunction(value = "-(interval) -> interval", help = "Negation.")
  public static Interval negate(Interval interval) {
    return subtract(Interval.ZERO, interval);
  }

  @SqlFunction(
      value = "*(interval, float8) -> interval",
      help = "Product; fractions spill into smaller fields.")
  public static Interval multiply(Interval interval, double factor) {
    if (interval.isFinite() && Double.isFinite(factor)) {
      return spread(
          interval.months() * factor, interval.days() * factor, interval.micros() * factor);
    }
    return infiniteSum(interval.signum() * (int) Math.signum(factor), 0);
  }

  @SqlFunction(
      value = "*(float8, interval) -> interval",
      help = "Product; fractions spill into smaller fields.")
  public static Interval multiplyReversed(double factor, Interval interval) {
    return multiply(interval, factor);
  }

  @SqlFunction(
      value = "/(interval, float8) -> interval",
      help = "Quotient; fractions spill into smaller fields.")
  public static Interval divide(Interval interval, double divisor) {
    if (divisor == 0) {
      throw SqlState.DIVISION_BY_ZERO.error("division by zero");
    }
    if (interval.isFinite()) {
      return spread(
          interval.months() / divisor, interval.days() / divisor, interval.micros() / divisor);
    }
    return infiniteSum(
        Double.isFinite(divisor) ? interval.infinity() * (int) Math.signum(divisor) : 0, 0);
  }

  private static Interval spread(double months, double days, double micros) {
    if (!(months >= -0x1p31 && months < 0x1p31 && days >= -0x1p31 && days < 0x1p31)) {
      throw Interval.outOfRange();
    }
    double spareDays = toMillionths((months - (int) months) * 30);
    double seconds = toMillionths((days - (int) days + spareDays - (int) spareDays) * 86_400);
    long carried = (long) (seconds / 86_400);
    double time = Math.rint(micros + (seconds - carried * 86_400) * Timestamps.SECOND);
    if (!(time >= -0x1p63 && time < 0x1p63)) {
      throw Interval.outOfRange();
    }
    return Interval.of((int) months, (long) days + carried + (int) spareDays, (long) time);
  }

  private static double toMillionths(double value) {
    return Math.rint(value * 1e6) / 1e6;
  }

  @SqlFunction(
      value = "justify_hours(interval) -> interval",
      help = "Turns each 24 hours into a day.")
  public static Interval justifyHours(Interval interval) {
    if (!interval.isFinite()) {
      return interval;
    }
    Interval carried =
        Interval.of(
            interval.months(),
            interval.days() + interval.micros() / Timestamps.DAY,
            interval.micros() % Timestamps.DAY);
    int borrow = borrow(carried.days(), carried.micros());
    return new Interval(
        carried.months(), carried.days() - borrow, carried.micros() + borrow * Timestamps.DAY);
  }

  @SqlFunction(
      value = "justify_days(interval) -> interval",
      help = "Turns each 30 days into a month.")
  public static Interval justifyDays(Interval interval) {
    if (!interval.isFinite()) {
      return interval;
    }
    Interval carried =
        Interval.of(
            (long) interval.months() + interval.days() / 30,
            interval.days() % 30,
            interval.micros());
    int borrow = borrow(carried.months(), carried.days());
    return new Interval(carried.months() - borrow, carried.days() + borrow * 30, carried.micros());
  }

  @SqlFunction(
      value = "justify_interval(interval) -> interval",
      help = "Justifies hours and days, and gives all fields one sign.")
  public static Interval justify(Interval interval) {
    if (!interval.isFinite()) {
      return interval;
    }
    long days = interval.days() + interval.micros() / Timestamps.DAY;
    Interval carried =
        Interval.of(interval.months() + days / 30, days % 30, interval.micros() % Timestamps.DAY);
    int borrow = borrow(carried.months(), carried.days() != 0 ? carried.days() : carried.micros());
    return justifyHours(
        new Interval(carried.months() - borrow, carried.days() + borrow * 30, carried.micros()));
  }

  /** What to take from the larger field so that the smaller has its sign. */
  private static int borrow(long larger, long smaller) {
    return Long.signum(larger) * Long.signum(smaller) < 0 ? Long.signum(larger) : 0;
  }

  @SqlFunction(
      value = "isfinite(interval) -> bool",
      help = "Whether it is not an infinity.",
      safe = true)
  public static boolean isFinite(Interval interval) {
    return interval.isFinite();
  }
}
