package org.patois.postgresql.number;

import java.math.BigDecimal;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;

/** Histograms of equal-width buckets. Bucket 0 and bucket count + 1 lie outside the bounds. */
public final class Buckets {
  private Buckets() {}

  private static void check(int count, boolean anyNaN, boolean infiniteBound, boolean equalBounds) {
    String fault =
        count <= 0
            ? "count must be greater than zero"
            : anyNaN
                ? "operand, lower bound, and upper bound cannot be NaN"
                : infiniteBound
                    ? "lower and upper bounds must be finite"
                    : equalBounds ? "lower bound cannot equal upper bound" : null;
    if (fault != null) {
      throw SqlState.INVALID_ARGUMENT_FOR_WIDTH_BUCKET.error(fault);
    }
  }

  @SqlFunction(
      value = "width_bucket(float8, float8, float8, int4) -> int4",
      help = "The bucket of a value, among a number of them between two bounds.")
  public static int ofDouble(double x, double low, double high, int count) {
    check(
        count,
        Double.isNaN(x) || Double.isNaN(low) || Double.isNaN(high),
        Double.isInfinite(low) || Double.isInfinite(high),
        low == high);
    if (low > high) {
      return ofDouble(-x, -low, -high, count);
    }
    if (x < low || x >= high) {
      return x < low ? 0 : IntegerOperators.add(count, 1);
    }
    double share =
        Double.isInfinite(high - low)
            ? (x / 2 - low / 2) / (high / 2 - low / 2)
            : (x - low) / (high - low);
    return Math.min((int) (count * share), count - 1) + 1;
  }

  @SqlFunction(
      value = "width_bucket(numeric, numeric, numeric, int4) -> int4",
      help = "The bucket of a value, among a number of them between two bounds.")
  public static int ofNumeric(Numeric x, Numeric low, Numeric high, int count) {
    check(
        count,
        x.isNaN() || low.isNaN() || high.isNaN(),
        low.isInfinite() || high.isInfinite(),
        low.equals(high));
    if (low.compareTo(high) > 0) {
      return ofNumeric(x.negate(), low.negate(), high.negate(), count);
    }
    if (x.compareTo(low) < 0) {
      return 0;
    }
    if (x.compareTo(high) >= 0) {
      return IntegerOperators.add(count, 1);
    }
    BigDecimal offset =
        x.toBigDecimal().subtract(low.toBigDecimal()).multiply(BigDecimal.valueOf(count));
    BigDecimal width = high.toBigDecimal().subtract(low.toBigDecimal());
    BigDecimal bucket = NumericOperators.quotient(offset, width);
    return Math.min(bucket.intValue(), count - 1) + 1;
  }
}
