package org.patois.postgresql.number;

import com.google.common.math.BigIntegerMath;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import org.patois.function.SqlFunction;

/** Roots, powers and logarithms of numerics. */
public final class NumericPowers {
  private static final double LOG10_E = 0.434294481903252;
  private static final int GUARD_DIGITS = 8;

  /** The greatest size of an argument of exp. */
  private static final int EXP_LIMIT = 6000;

  private NumericPowers() {}

  @SqlFunction(value = "sqrt(numeric) -> numeric", help = "The square root.")
  public static Numeric sqrt(Numeric a) {
    if (a.signum() < 0) {
      throw NumberErrors.negativeRoot();
    }
    if (!a.isFinite()) {
      return a;
    }
    return sqrt(
        a.toBigDecimal(), ResultScale.of(2 * ResultScale.weight(a.toBigDecimal()) + 1, a.scale()));
  }

  /** The square root of a value that is not negative, rounded to a scale. */
  public static Numeric sqrt(BigDecimal value, int scale) {
    BigInteger root =
        BigIntegerMath.sqrt(
            value.scaleByPowerOfTen(2 * scale + 2).toBigInteger(), RoundingMode.FLOOR);
    return rounded(new BigDecimal(root, scale + 1), scale);
  }

  @SqlFunction(value = "exp(numeric) -> numeric", help = "e raised to a power.")
  public static Numeric exp(Numeric a) {
    if (!a.isFinite()) {
      return a.signum() < 0 ? Numeric.ZERO : a;
    }
    double magnitude = Math.max(-2000, Math.min(a.toDouble() * LOG10_E, 2000));
    return exp(a.toBigDecimal(), ResultScale.of((int) magnitude, a.scale()));
  }

  private static Numeric exp(BigDecimal x, int scale) {
    double estimate = x.doubleValue();
    if (Math.abs(estimate) >= EXP_LIMIT) {
      return beyondRange(estimate, scale);
    }
    int digits = Math.max(1, scale + (int) (estimate * LOG10_E)) + GUARD_DIGITS;
    return rounded(DecimalSeries.exp(x, digits), scale);
  }

  /** The result of a power whose logarithm is huge: an error if positive, else zero. */
  private static Numeric beyondRange(double logarithm, int scale) {
    if (logarithm > 0) {
      throw Numeric.overflow();
    }
    return Numeric.of(0, scale);
  }

  private static Numeric rounded(BigDecimal value, int scale) {
    return Numeric.of(value.setScale(scale, RoundingMode.HALF_UP));
  }

  @SqlFunction(value = "ln(numeric) -> numeric", help = "The natural logarithm.")
  public static Numeric ln(Numeric a) {
    NumberErrors.checkLogarithm(a.signum());
    if (!a.isFinite()) {
      return a;
    }
    BigDecimal x = a.toBigDecimal();
    return Numeric.of(
        DecimalSeries.ln(x, ResultScale.of(ResultScale.logarithmMagnitude(x), x.scale())));
  }

  @SqlFunction(
      value = {"log(numeric) -> numeric", "log10(numeric) -> numeric"},
      help = "The logarithm to base 10.")
  public static Numeric log10(Numeric a) {
    return log(Numeric.of(10), a);
  }

  @SqlFunction(
      value = "log(numeric, numeric) -> numeric",
      help = "The logarithm of the second number to the base of the first.")
  public static Numeric log(Numeric base, Numeric a) {
    if (base.isNaN() || a.isNaN()) {
      return Numeric.NAN;
    }
    if (base.isInfinite() || a.isInfinite()) {
      NumberErrors.checkLogarithm(Math.min(base.signum(), a.signum()));
      return base.isFinite() ? a : a.isFinite() ? Numeric.ZERO : Numeric.NAN;
    }
    NumberErrors.checkLogarithm(base.signum());
    NumberErrors.checkLogarithm(a.signum());
    int baseMagnitude = ResultScale.logarithmMagnitude(base.toBigDecimal());
    int ownMagnitude = ResultScale.logarithmMagnitude(a.toBigDecimal());
    int scale = ResultScale.of(ownMagnitude - baseMagnitude, Math.max(base.scale(), a.scale()));
    int digits = scale + ownMagnitude - baseMagnitude + GUARD_DIGITS;
    BigDecimal divisor = DecimalSeries.ln(base.toBigDecimal(), Math.max(0, digits - baseMagnitude));
    if (divisor.signum() == 0) {
      throw NumberErrors.divisionByZero();
    }
    BigDecimal dividend = DecimalSeries.ln(a.toBigDecimal(), Math.max(0, digits - ownMagnitude));
    return Numeric.of(dividend.divide(divisor, scale, RoundingMode.HALF_UP));
  }

  @SqlFunction(
      value = {
        "^(numeric, numeric) -> numeric",
        "power(numeric, numeric) -> numeric",
        "pow(numeric, numeric) -> numeric"
      },
      help = "The first number raised to the power of the second.")
  public static Numeric power(Numeric base, Numeric exponent) {
    if (base.isNaN() || exponent.isNaN()) {
      return exponent.signum() == 0 || base.equals(Numeric.ONE) ? Numeric.ONE : Numeric.NAN;
    }
    if (base.signum() == 0 && exponent.signum() < 0) {
      throw NumberErrors.zeroToNegativePower();
    }
    Numeric whole = NumericOperators.truncate(exponent);
    boolean integral = whole.equals(exponent);
    if (base.signum() < 0 && !integral) {
      throw NumberErrors.complexPower();
    }
    boolean negative =
        base.signum() < 0 && whole.isFinite() && whole.toBigDecimal().toBigInteger().testBit(0);
    Numeric size = NumericOperators.abs(base);
    int operandScale = Math.max(base.scale(), exponent.scale());
    Numeric result;
    if (base.isInfinite() || exponent.isInfinite()) {
      int growth = size.compareTo(Numeric.ONE) * exponent.signum();
      result = growth == 0 ? Numeric.ONE : growth > 0 ? Numeric.POSITIVE_INFINITY : Numeric.ZERO;
    } else if (integral && whole.isCompact() && whole.unscaled() == (int) whole.unscaled()) {
      result = integerPower(size.toBigDecimal(), (int) whole.unscaled(), operandScale);
    } else if (base.signum() == 0) {
      result = Numeric.of(0, ResultScale.SIGNIFICANT_DIGITS);
    } else {
      result = realPower(size.toBigDecimal(), exponent.toBigDecimal(), operandScale);
    }
    return negative ? result.negate() : result;
  }

  private static Numeric integerPower(BigDecimal base, int exponent, int operandScale) {
    double magnitude = base.signum() == 0 ? 0 : exponent * ResultScale.log10(base);
    if (magnitude > Numeric.MAX_INTEGER_DIGITS || magnitude + 1 < -ResultScale.MOST) {
      return beyondRange(magnitude, ResultScale.MOST);
    }
    int scale = ResultScale.of((int) magnitude, operandScale);
    MathContext context = new MathContext(Math.max(1, scale + (int) magnitude) + 4 * GUARD_DIGITS);
    BigDecimal product = BigDecimal.ONE;
    long count = Math.abs((long) exponent);
    for (long bit = Long.highestOneBit(count); bit > 0; bit >>= 1) {
      product = product.multiply(product, context);
      product = (count & bit) == 0 ? product : product.multiply(base, context);
    }
    return rounded(
        exponent < 0 ? BigDecimal.ONE.divide(product, scale, RoundingMode.HALF_UP) : product,
        scale);
  }

  private static Numeric realPower(BigDecimal base, BigDecimal exponent, int operandScale) {
    int guardScale = GUARD_DIGITS - ResultScale.logarithmMagnitude(base);
    double estimate = logarithmOfPower(base, exponent, guardScale).doubleValue();
    if (Math.abs(estimate) > EXP_LIMIT + 20) {
      return beyondRange(estimate, ResultScale.MOST);
    }
    int magnitude = (int) (estimate * LOG10_E);
    int scale = ResultScale.of(magnitude, operandScale);
    return exp(
        logarithmOfPower(base, exponent, Math.max(0, scale + magnitude) + guardScale), scale);
  }

  private static BigDecimal logarithmOfPower(BigDecimal base, BigDecimal exponent, int scale) {
    return DecimalSeries.ln(base, scale).multiply(exponent).setScale(scale, RoundingMode.HALF_UP);
  }
}
