package org.patois.postgresql.datetime;

/** Adds up the quantities of an interval's text. An overflow is an ArithmeticException. */
final class IntervalSum {
  private int years;
  private int months;
  private int days;
  private long micros;

  /** A fraction spills into smaller fields, but that of a year stops at months. */
  void add(long whole, double fraction, Unit unit) {
    if (unit.compareTo(Unit.HOUR) <= 0) {
      micros = Math.addExact(micros, Math.multiplyExact(whole, unit.micros()));
      addMicros(fraction * unit.micros());
    } else if (unit == Unit.DAY) {
      days = Math.addExact(days, Math.toIntExact(whole));
      addMicros(fraction * Timestamps.DAY);
    } else if (unit == Unit.WEEK) {
      days = Math.addExact(days, Math.multiplyExact(Math.toIntExact(whole), 7));
      addDays(fraction * 7);
    } else if (unit == Unit.MONTH) {
      months = Math.addExact(months, Math.toIntExact(whole));
      addDays(fraction * 30);
    } else {
      int scale = unit.months() / 12;
      years = Math.addExact(years, Math.multiplyExact(Math.toIntExact(whole), scale));
      months = Math.addExact(months, (int) Math.rint(fraction * scale * 12));
    }
  }

  private void addDays(double amount) {
    days = Math.addExact(days, (int) amount);
    addMicros((amount - (int) amount) * Timestamps.DAY);
  }

  /** Rounds half toward zero. */
  private void addMicros(double amount) {
    double rest = amount - (long) amount;
    micros = Math.addExact(micros, (long) amount + (rest > 0.5 ? 1 : rest < -0.5 ? -1 : 0));
  }

  void negate() {
    years = Math.negateExact(years);
    months = Math.negateExact(months);
    days = Math.negateExact(days);
    micros = Math.negateExact(micros);
  }

  Interval toInterval() {
    long allMonths = years * 12L + months;
    if (allMonths != (int) allMonths) {
      throw Interval.outOfRange();
    }
    return new Interval((int) allMonths, days, micros);
  }

  /** A time of day replaces the smaller units that came before it. */
  void setClock(long time) {
    micros = time;
  }
}
