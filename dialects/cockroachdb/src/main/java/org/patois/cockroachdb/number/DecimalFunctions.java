package org.patois.cockroachdb.number;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.UnaryOperator;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;

/** Mathematical functions of decimals. */
public final class DecimalFunctions {
  static final MathContext WORKING = new MathContext(50, RoundingMode.HALF_EVEN);

  private static final BigDecimal TWO = BigDecimal.valueOf(2);

  private DecimalFunctions() {}

  /** A result that shows all twenty digits, even where they are zeros. */
  static Decimal inexact(BigDecimal value) {
    BigDecimal rounded = value.round(Decimal.CONTEXT);
    return Decimal.of(
        value.signum() == 0
            ? BigDecimal.ZERO
            : rounded.setScale(
                rounded.scale() + Decimal.CONTEXT.getPrecision() - rounded.precision()));
  }

  /** Square roots bring the value near 1, where the series of atanh converges fast. */
  static BigDecimal logarithm(BigDecimal value) {
    BigDecimal x = value;
    BigDecimal factor = TWO;
    while (Math.abs(x.doubleValue() - 1) > 0.25) {
      x = x.sqrt(WORKING);
      factor = factor.multiply(TWO);
    }
    BigDecimal term = x.subtract(BigDecimal.ONE).divide(x.add(BigDecimal.ONE), WORKING);
    BigDecimal square = term.multiply(term, WORKING);
    BigDecimal sum = term;
    for (int n = 3; n < 60; n += 2) {
      term = term.multiply(square, WORKING);
      sum = sum.add(term.divide(BigDecimal.valueOf(n), WORKING), WORKING);
    }
    return sum.multiply(factor, WORKING);
  }

  /** Refuses a result that is out of range, before it is computed. */
  static void checkLogarithm(BigDecimal logarithm) {
    if (Math.abs(logarithm.doubleValue()) > (Decimal.MAX_EXPONENT + 1) * Math.log(10)) {
      throw Decimal.outOfRange(logarithm.signum() > 0);
    }
  }

  /** Sums the series for a small part of the value, and raises that to a power. */
  static BigDecimal exponential(BigDecimal value) {
    checkLogarithm(value);
    int parts = 1 << 16;
    BigDecimal x = value.divide(BigDecimal.valueOf(parts), WORKING);
    BigDecimal sum = BigDecimal.ONE;
    for (int n = 25; n > 0; n--) {
      sum = sum.multiply(x).divide(BigDecimal.valueOf(n), WORKING).add(BigDecimal.ONE, WORKING);
    }
    return sum.pow(parts, WORKING);
  }

  private static Decimal map(Decimal a, UnaryOperator<BigDecimal> finite) {
    return a.isFinite() ? Decimal.of(finite.apply(a.toBigDecimal())) : a;
  }

  private static Decimal whole(Decimal a, RoundingMode mode) {
    return map(a, x -> x.setScale(Math.min(0, x.scale()), mode));
  }

  @SqlFunction(value = "abs(numeric) -> numeric", help = "Absolute value.", safe = true)
  public static Decimal abs(Decimal a) {
    return a.outline() < 0 ? DecimalArithmetic.negate(a) : a;
  }

  @SqlFunction(value = "sign(numeric) -> numeric", help = "-1, 0 or 1.", safe = true)
  public static Decimal sign(Decimal a) {
    return Decimal.of(a.isNaN() ? 1L : (long) Math.signum(a.outline()));
  }

  @SqlFunction(value = "isnan(numeric) -> bool", help = "Whether it is NaN.", safe = true)
  public static boolean isNaN(Decimal a) {
    return a.isNaN();
  }

  @SqlFunction(
      value = {"ceil(numeric) -> numeric", "ceiling(numeric) -> numeric"},
      help = "Rounds up.")
  public static Decimal ceil(Decimal a) {
    return whole(a, RoundingMode.CEILING);
  }

  @SqlFunction(value = "floor(numeric) -> numeric", help = "Rounds down.")
  public static Decimal floor(Decimal a) {
    return whole(a, RoundingMode.FLOOR);
  }

  @SqlFunction(value = "trunc(numeric) -> numeric", help = "Rounds toward zero.")
  public static Decimal trunc(Decimal a) {
    return whole(a, RoundingMode.DOWN);
  }

  @SqlFunction(value = "round(numeric) -> numeric", help = "Rounds half away from zero.")
  public static Decimal round(Decimal a) {
    return round(a, 0);
  }

  @SqlFunction(
      value = "round(numeric, int8) -> numeric",
      help = "Rounds half away from zero, to some decimals.")
  public static Decimal round(Decimal a, long places) {
    return quantize(a, places, RoundingMode.HALF_UP);
  }

  /** NaN where the result would not fit. */
  static Decimal quantize(Decimal a, long places, RoundingMode mode) {
    if (!a.isFinite() || places > Decimal.MAX_EXPONENT || places < -Decimal.MAX_EXPONENT) {
      return Decimal.NAN;
    }
    BigDecimal rounded = a.toBigDecimal().setScale((int) places, mode);
    return rounded.precision() > Decimal.MAX_EXPONENT ? Decimal.NAN : Decimal.of(rounded);
  }

  static void checkRoot(double sign) {
    if (sign < 0) {
      throw SqlState.INVALID_ARGUMENT_FOR_POWER.error(
          "cannot take square root of a negative number");
    }
  }

  @SqlFunction(value = "sqrt(numeric) -> numeric", help = "Square root.")
  public static Decimal sqrt(Decimal a) {
    checkRoot(a.outline());
    return map(a, x -> x.sqrt(WORKING).round(Decimal.CONTEXT).stripTrailingZeros());
  }

  @SqlFunction(value = "cbrt(numeric) -> numeric", help = "Cube root.")
  public static Decimal cbrt(Decimal a) {
    if (!a.isFinite() || a.outline() == 0) {
      return a;
    }
    BigDecimal size =
        exponential(logarithm(a.toBigDecimal().abs()).divide(BigDecimal.valueOf(3), WORKING))
            .round(Decimal.CONTEXT);
    BigDecimal root = a.outline() < 0 ? size.negate() : size;
    return Decimal.of(
        root.pow(3).compareTo(a.toBigDecimal()) == 0 ? root.stripTrailingZeros() : root);
  }

  @SqlFunction(value = "exp(numeric) -> numeric", help = "Exponential.")
  public static Decimal exp(Decimal a) {
    return a.isFinite() && a.outline() != 0
        ? inexact(exponential(a.toBigDecimal()))
        : Decimal.of(Math.exp(a.outline()));
  }

  @SqlFunction(
      value = {"ln(numeric) -> numeric", "log(numeric) -> numeric"},
      help = "Logarithm to base e (ln) or 10 (log).")
  public static Decimal log(CallSite site, Decimal a) {
    if (a.outline() <= 0) {
      throw SqlState.INVALID_ARGUMENT_FOR_LOGARITHM.error(
          "cannot take logarithm of %s", a.outline() == 0 ? "zero" : "a negative number");
    }
    if (!a.isFinite()) {
      return a;
    }
    BigDecimal natural = logarithm(a.toBigDecimal());
    return inexact(
        site.name().equals("ln") ? natural : natural.divide(logarithm(BigDecimal.TEN), WORKING));
  }

  @SqlFunction(
      value = {
        "width_bucket(numeric, numeric, numeric, int8) -> int8",
        "width_bucket(int8, int8, int8, int8) -> int8"
      },
      help = "The bucket of a value, among some of equal width between two bounds.",
      safe = true)
  public static long bucket(Object value, Object from, Object to, long count) {
    double x = DecimalArithmetic.decimal(value).toDouble();
    double first = DecimalArithmetic.decimal(from).toDouble();
    double last = DecimalArithmetic.decimal(to).toDouble();
    if (first < last ? x > last : first > last && x < last) {
      return count + 1;
    }
    return (first < last ? x < first : first > last && x > first)
        ? 0
        : (long) (Math.floor((x - first) / ((last - first) / count)) + 1);
  }
}
