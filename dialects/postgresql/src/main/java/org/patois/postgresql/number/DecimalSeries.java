package org.patois.postgresql.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import org.patois.session.Session;

/** The exponential and the logarithm of decimals, to any precision. */
public final class DecimalSeries {
  private DecimalSeries() {}

  /** e to a power of modest size, to at least a number of significant digits. */
  public static BigDecimal exp(BigDecimal x, int digits) {
    // Halving makes the series short; squaring undoes it, and costs a bit of precision each time.
    int halvings = Math.max(0, Math.getExponent(x.doubleValue()) + 8);
    MathContext context = new MathContext(digits + halvings / 3 + 10);
    BigDecimal small = x.divide(new BigDecimal(BigInteger.ONE.shiftLeft(halvings)), context);
    BigDecimal sum = BigDecimal.ONE;
    BigDecimal term = small;
    for (int n = 2; matters(term, context); n++) {
      sum = sum.add(term, context);
      term = term.multiply(small, context).divide(BigDecimal.valueOf(n), context);
    }
    for (int i = 0; i < halvings; i++) {
      sum = sum.multiply(sum, context);
    }
    return sum;
  }

  /** The natural logarithm of a positive value, rounded to a scale. */
  public static BigDecimal ln(BigDecimal x, int scale) {
    MathContext context = new MathContext(scale + 20);
    // ln x = guess + ln r, where r = x / e^guess is so near 1 that 2 atanh((r-1)/(r+1)) is quick.
    BigDecimal guess =
        new BigDecimal(ResultScale.log10(x) * Math.log(10)).setScale(14, RoundingMode.DOWN);
    BigDecimal rest = x.multiply(exp(guess.negate(), context.getPrecision()), context);
    BigDecimal power = rest.subtract(BigDecimal.ONE).divide(rest.add(BigDecimal.ONE), context);
    BigDecimal square = power.multiply(power, context);
    BigDecimal sum = BigDecimal.ZERO;
    for (int n = 1; matters(power, context); n += 2) {
      sum = sum.add(power.divide(BigDecimal.valueOf(n), context), context);
      power = power.multiply(square, context);
    }
    return guess.add(sum).add(sum).setScale(scale, RoundingMode.HALF_UP);
  }

  /** Whether a term changes a sum of about 1. */
  static boolean matters(BigDecimal term, MathContext context) {
    Session.checkRunning();
    return term.signum() != 0 && ResultScale.exponent(term) >= -context.getPrecision();
  }
}
