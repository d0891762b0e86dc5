package org.patois.cockroachdb.time;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.patois.cockroachdb.number.Decimal;
import org.patois.cockroachdb.number.IntFunctions;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
import org.patois.function.SqlFunction;
import org.patois.postgresql.datetime.Timestamps;

/** Arithmetic of intervals. */
public final class SpanOperators {
  private SpanOperators() {}

  @SqlFunction(value = "+(interval, interval) -> interval", help = "Sum.")
  public static Span add(Span a, Span b) {
    return new Span(
        IntFunctions.add(a.months(), b.months()),
        IntFunctions.add(a.days(), b.days()),
        IntFunctions.add(a.micros(), b.micros()));
  }

  @SqlFunction(value = "-(interval, interval) -> interval", help = "Difference.")
  public static Span subtract(Span a, Span b) {
    return add(a, negate(b));
  }

  @SqlFunction(value = "-(interval) -> interval", help = "Negation.")
  public static Span negate(Span span) {
    return multiply(span, -1L);
  }

  @SqlFunction(
      value = {
        "*(interval, int8) -> interval",
        "*(interval, float8) -> interval",
        "*(interval, numeric) -> interval"
      },
      help = "Product; fractions spill into smaller fields.")
  public static Span multiply(Span span, Object factor) {
    if (factor instanceof Long n) {
      return new Span(
          IntFunctions.multiply(span.months(), n),
          IntFunctions.multiply(span.days(), n),
          IntFunctions.multiply(span.micros(), n));
    }
    double real = factor instanceof Decimal decimal ? decimal.toDouble() : (Double) factor;
    return scale(span, field -> field * real);
  }

  @SqlFunction(
      value = {
        "*(int8, interval) -> interval",
        "*(float8, interval) -> interval",
        "*(numeric, interval) -> interval"
      },
      help = "Product; fractions spill into smaller fields.")
  public static Span multiplyReversed(Object factor, Span span) {
    return multiply(span, factor);
  }

  @SqlFunction(
      value = {"/(interval, int8) -> interval", "/(interval, float8) -> interval"},
      help = "Quotient; fractions spill into smaller fields.")
  public static Span divide(Span span, Object divisor) {
    double real = ((Number) divisor).doubleValue();
    if (real == 0) {
      throw IntFunctions.divisionByZero();
    }
    return scale(span, field -> field / real);
  }

  private static Span scale(Span span, DoubleUnaryOperator scaling) {
    double months = scaling.applyAsDouble((double) span.months());
    double days = scaling.applyAsDouble((double) span.days()) + months % 1 * 30;
    double micros = scaling.applyAsDouble((double) span.micros()) + days % 1 * Timestamps.DAY;
    if (!(Math.abs(months) < 0x1p63 && Math.abs(days) < 0x1p63 && Math.abs(micros) < 0x1p63)) {
      throw Span.outOfRange();
    }
    return new Span(
        (long) months, (long) days, micros < 0 ? -Math.round(-micros) : Math.round(micros));
  }

  /** Field by field. */
  @SqlAggregate(
      value = {"sum(interval) -> interval", "avg(interval) -> interval"},
      help = "The sum or the mean.")
  public static final class Sum {
    private final boolean mean;
    private long count;
    private Span sum = Span.ZERO;

    public Sum(CallSite site) {
      mean = site.name().equals("avg");
    }

    public void add(Span value) {
      count++;
      sum = SpanOperators.add(sum, value);
    }

    public void remove(Span value) {
      count--;
      sum = subtract(sum, value);
    }

    public void merge(Sum later) {
      count += later.count;
      sum = SpanOperators.add(sum, later.sum);
    }

    public @Nullable Span result() {
      return count == 0 ? null : mean ? divide(sum, count) : sum;
    }
  }
}
