package org.patois.postgresql.number;

import com.google.common.math.BigIntegerMath;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;

/** Exact arithmetic and rounding of numerics. */
public final class NumericOperators {
  private NumericOperators() {}

  @SqlFunction(
      value = {"+(numeric, numeric) -> numeric", "numeric_add(numeric, numeric) -> numeric"},
      help = "Addition.")
  public static Numeric add(Numeric a, Numeric b) {
    return a.add(b);
  }

  @SqlFunction(
      value = {"-(numeric, numeric) -> numeric", "numeric_sub(numeric, numeric) -> numeric"},
      help = "Subtraction.")
  public static Numeric subtract(Numeric a, Numeric b) {
    return a.subtract(b);
  }

  @SqlFunction(
      value = {"*(numeric, numeric) -> numeric", "numeric_mul(numeric, numeric) -> numeric"},
      help = "Multiplication.")
  public static Numeric multiply(Numeric a, Numeric b) {
    return a.multiply(b);
  }

  @SqlFunction(
      value = {"/(numeric, numeric) -> numeric", "numeric_div(numeric, numeric) -> numeric"},
      help = "Division, to at least 16 significant digits.")
  public static Numeric divide(Numeric a, Numeric b) {
    if (!areOrdinary(a, b)) {
      return specialQuotient(a, b);
    }
    return Numeric.of(quotient(a.toBigDecimal(), b.toBigDecimal()));
  }

  /** Divides at the scale that PostgreSQL chooses. The divisor must not be zero. */
  public static BigDecimal quotient(BigDecimal dividend, BigDecimal divisor) {
    return dividend.divide(
        divisor, ResultScale.ofQuotient(dividend, divisor), RoundingMode.HALF_UP);
  }

  @SqlFunction(
      value = "div(numeric, numeric) -> numeric",
      help = "The quotient, truncated toward zero.")
  public static Numeric divideWhole(Numeric a, Numeric b) {
    return areOrdinary(a, b)
        ? Numeric.of(a.toBigDecimal().divide(b.toBigDecimal(), 0, RoundingMode.DOWN))
        : specialQuotient(a, b);
  }

  @SqlFunction(
      value = {"%(numeric, numeric) -> numeric", "mod(numeric, numeric) -> numeric"},
      help = "The remainder, with the sign of the dividend.")
  public static Numeric remainder(Numeric a, Numeric b) {
    if (!areOrdinary(a, b)) {
      return a.isFinite() && b.isInfinite() ? a : Numeric.NAN;
    }
    return combineDigits(a, b, BigInteger::remainder);
  }

  /** Whether both operands of a division are finite. Refuses to divide a number by zero. */
  private static boolean areOrdinary(Numeric a, Numeric b) {
    if (b.signum() == 0 && !a.isNaN()) {
      throw NumberErrors.divisionByZero();
    }
    return a.isFinite() && b.isFinite();
  }

  private static Numeric specialQuotient(Numeric a, Numeric b) {
    if (a.isInfinite() && b.isFinite()) {
      return Numeric.infinity(a.signum() * b.signum());
    }
    return a.isFinite() && b.isInfinite() ? Numeric.ZERO : Numeric.NAN;
  }

  /** Applies an operation on integers to two values at their common scale. */
  private static Numeric combineDigits(Numeric a, Numeric b, BinaryOperator<BigInteger> operation) {
    if (!a.isFinite() || !b.isFinite()) {
      return Numeric.NAN;
    }
    int scale = Math.max(a.scale(), b.scale());
    BigInteger x = a.toBigDecimal().setScale(scale).unscaledValue();
    BigInteger y = b.toBigDecimal().setScale(scale).unscaledValue();
    return Numeric.of(new BigDecimal(operation.apply(x, y), scale));
  }

  @SqlFunction(value = "gcd(numeric, numeric) -> numeric", help = "The greatest common divisor.")
  public static Numeric gcd(Numeric a, Numeric b) {
    return combineDigits(a, b, BigInteger::gcd);
  }

  @SqlFunction(value = "lcm(numeric, numeric) -> numeric", help = "The least common multiple.")
  public static Numeric lcm(Numeric a, Numeric b) {
    return combineDigits(
        a, b, (x, y) -> x.signum() == 0 ? x : x.divide(x.gcd(y)).multiply(y).abs());
  }

  @SqlFunction(value = "-(numeric) -> numeric", help = "Negation.", safe = true)
  public static Numeric negate(Numeric a) {
    return a.negate();
  }

  @SqlFunction(value = "+(numeric) -> numeric", help = "The number itself.", safe = true)
  public static Numeric identity(Numeric a) {
    return a;
  }

  @SqlFunction(
      value = {"abs(numeric) -> numeric", "@(numeric) -> numeric"},
      help = "The absolute value.",
      safe = true)
  public static Numeric abs(Numeric a) {
    return a.signum() < 0 ? a.negate() : a;
  }

  @SqlFunction(value = "sign(numeric) -> numeric", help = "The sign: -1, 0 or 1.", safe = true)
  public static Numeric sign(Numeric a) {
    return a.isNaN() ? a : Numeric.of(a.signum());
  }

  @SqlFunction(
      value = {"ceil(numeric) -> numeric", "ceiling(numeric) -> numeric"},
      help = "The nearest integer that is not less.")
  public static Numeric ceil(Numeric a) {
    return a.round(0, RoundingMode.CEILING);
  }

  @SqlFunction(
      value = "floor(numeric) -> numeric",
      help = "The nearest integer that is not greater.")
  public static Numeric floor(Numeric a) {
    return a.round(0, RoundingMode.FLOOR);
  }

  @SqlFunction(
      value = "round(numeric) -> numeric",
      help = "The nearest integer; a tie goes away from zero.")
  public static Numeric round(Numeric a) {
    return a.round(0, RoundingMode.HALF_UP);
  }

  @SqlFunction(
      value = "round(numeric, int4) -> numeric",
      help = "Rounds to a number of decimal places.")
  public static Numeric roundTo(Numeric a, int places) {
    return a.round(clampPlaces(places), RoundingMode.HALF_UP);
  }

  @SqlFunction(value = "trunc(numeric) -> numeric", help = "Drops the fraction.", safe = true)
  public static Numeric truncate(Numeric a) {
    return a.round(0, RoundingMode.DOWN);
  }

  @SqlFunction(
      value = "trunc(numeric, int4) -> numeric",
      help = "Truncates to a number of decimal places.",
      safe = true)
  public static Numeric truncateTo(Numeric a, int places) {
    return a.round(clampPlaces(places), RoundingMode.DOWN);
  }

  private static int clampPlaces(int places) {
    return Math.max(-Numeric.MAX_INTEGER_DIGITS - 1, Math.min(places, Numeric.MAX_SCALE));
  }

  @SqlFunction(
      value = "scale(numeric) -> int4",
      help = "The number of decimal places.",
      safe = true)
  public static @Nullable Integer scale(Numeric a) {
    return a.isFinite() ? a.scale() : null;
  }

  @SqlFunction(
      value = "min_scale(numeric) -> int4",
      help = "The fewest decimal places that hold the value.",
      safe = true)
  public static @Nullable Integer minScale(Numeric a) {
    return scale(trimScale(a));
  }

  @SqlFunction(
      value = "trim_scale(numeric) -> numeric",
      help = "Drops zeros from the end of the fraction.",
      safe = true)
  public static Numeric trimScale(Numeric a) {
    if (a.scale() <= 0) {
      return a;
    }
    String text = a.toString();
    int zeros = 0;
    while (text.charAt(text.length() - 1 - zeros) == '0') {
      zeros++;
    }
    return a.round(a.scale() - zeros, RoundingMode.DOWN);
  }

  @SqlFunction(value = "numeric_inc(numeric) -> numeric", help = "The number plus one.")
  public static Numeric increment(Numeric a) {
    return a.add(Numeric.ONE);
  }

  @SqlFunction(
      value = "factorial(int8) -> numeric",
      help = "The product of the integers from 1 to this one.")
  public static Numeric factorial(long n) {
    if (n < 0) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
          "factorial of a negative number is undefined");
    }
    if (n > 32177) {
      throw Numeric.overflow();
    }
    return Numeric.of(new BigDecimal(BigIntegerMath.factorial((int) n)));
  }
}
