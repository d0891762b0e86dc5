package org.patois.postgresql.number;

import java.math.BigDecimal;
import java.math.MathContext;

/** erf and erfc, worked in decimals: commons-math3's are off by several units in the last place. */
final class ErrorFunction {
  private static final MathContext CONTEXT = new MathContext(32);
  private static final BigDecimal ROOT_PI = new BigDecimal("1.7724538509055160272981674833411452");

  /** Below this the series is quick; above it, the continued fraction. */
  private static final double CROSSOVER = 3;

  private ErrorFunction() {}

  static double erf(double x) {
    if (x == 0 || Double.isNaN(x)) {
      return x;
    }
    double size = Math.abs(x);
    return Math.copySign(
        (size < CROSSOVER ? series(size) : BigDecimal.ONE.subtract(tail(size))).doubleValue(), x);
  }

  static double erfc(double x) {
    if (Double.isNaN(x)) {
      return x;
    }
    if (Math.abs(x) < CROSSOVER) {
      return BigDecimal.ONE.subtract(series(x)).doubleValue();
    }
    return (x > 0 ? tail(x) : BigDecimal.valueOf(2).subtract(tail(-x))).doubleValue();
  }

  /** erf, by its Maclaurin series. */
  private static BigDecimal series(double value) {
    BigDecimal x = new BigDecimal(value, CONTEXT);
    BigDecimal ratio = x.multiply(x, CONTEXT).negate();
    BigDecimal sum = BigDecimal.ZERO;
    BigDecimal term = BigDecimal.ONE;
    for (long n = 0; DecimalSeries.matters(term, CONTEXT); n++) {
      sum = sum.add(term.divide(BigDecimal.valueOf(2 * n + 1), CONTEXT), CONTEXT);
      term = term.multiply(ratio, CONTEXT).divide(BigDecimal.valueOf(n + 1), CONTEXT);
    }
    return sum.multiply(x.add(x)).divide(ROOT_PI, CONTEXT);
  }

  /** erfc, by Laplace's continued fraction. */
  private static BigDecimal tail(double value) {
    if (value > 28) {
      return BigDecimal.ZERO;
    }
    BigDecimal x = new BigDecimal(value, CONTEXT);
    BigDecimal fraction = x;
    for (int n = 70; n > 0; n--) {
      fraction = x.add(BigDecimal.valueOf(5L * n, 1).divide(fraction, CONTEXT), CONTEXT);
    }
    return DecimalSeries.exp(x.multiply(x).negate(), CONTEXT.getPrecision())
        .divide(fraction.multiply(ROOT_PI), CONTEXT);
  }
}
