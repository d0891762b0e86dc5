package org.patois.cockroachdb.number;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.patois.function.SqlFunction;

/** Operators of decimals, where either operand may be an integer. */
public final class DecimalArithmetic {
  private DecimalArithmetic() {}

  static Decimal decimal(Object number) {
    return number instanceof Decimal decimal ? decimal : Decimal.of((long) (Long) number);
  }

  @SqlFunction(
      value = {
        "+(numeric, numeric) -> numeric",
        "+(numeric, int8) -> numeric",
        "+(int8, numeric) -> numeric"
      },
      help = "Exact sum.")
  public static Decimal add(Object left, Object right) {
    Decimal a = decimal(left);
    Decimal b = decimal(right);
    return a.isFinite() && b.isFinite()
        ? Decimal.of(a.toBigDecimal().add(b.toBigDecimal()))
        : Decimal.of(a.outline() + b.outline());
  }

  @SqlFunction(
      value = {
        "-(numeric, numeric) -> numeric",
        "-(numeric, int8) -> numeric",
        "-(int8, numeric) -> numeric"
      },
      help = "Exact difference.")
  public static Decimal subtract(Object left, Object right) {
    return add(left, negate(decimal(right)));
  }

  @SqlFunction(value = "-(numeric) -> numeric", help = "Negation.", safe = true)
  public static Decimal negate(Decimal a) {
    return a.isFinite() ? Decimal.of(a.toBigDecimal().negate()) : Decimal.of(-a.outline());
  }

  @SqlFunction(
      value = {
        "*(numeric, numeric) -> numeric",
        "*(numeric, int8) -> numeric",
        "*(int8, numeric) -> numeric"
      },
      help = "Exact product.")
  public static Decimal multiply(Object left, Object right) {
    Decimal a = decimal(left);
    Decimal b = decimal(right);
    return a.isFinite() && b.isFinite()
        ? Decimal.of(a.toBigDecimal().multiply(b.toBigDecimal()))
        : Decimal.of(a.outline() * b.outline());
  }

  private static Decimal divisor(Object number) {
    if (decimal(number).outline() == 0) {
      throw IntFunctions.divisionByZero();
    }
    return decimal(number);
  }

  @SqlFunction(
      value = {
        "/(numeric, numeric) -> numeric",
        "/(numeric, int8) -> numeric",
        "/(int8, numeric) -> numeric",
        "/(int8, int8) -> numeric"
      },
      help = "Quotient, to 20 digits.")
  public static Decimal divide(Object left, Object right) {
    Decimal a = decimal(left);
    Decimal b = divisor(right);
    if (a.isFinite() && b.isFinite()) {
      return Decimal.of(a.toBigDecimal().divide(b.toBigDecimal(), Decimal.CONTEXT));
    }
    // A division by infinity gives the zero with the least exponent.
    double result = a.outline() / b.outline();
    return result == 0
        ? Decimal.of(
            BigDecimal.valueOf(0, Decimal.MAX_EXPONENT + Decimal.CONTEXT.getPrecision() - 1))
        : Decimal.of(result);
  }

  @SqlFunction(
      value = {
        "//(numeric, numeric) -> numeric",
        "//(numeric, int8) -> numeric",
        "//(int8, numeric) -> numeric",
        "div(numeric, numeric) -> numeric"
      },
      help = "Quotient, truncated.")
  public static Decimal divideWhole(Object left, Object right) {
    Decimal a = decimal(left);
    Decimal b = divisor(right);
    return a.isFinite() && b.isFinite()
        ? Decimal.of(a.toBigDecimal().divide(b.toBigDecimal(), 0, RoundingMode.DOWN))
        : Decimal.of(a.outline() / b.outline());
  }

  @SqlFunction(
      value = {
        "%(numeric, numeric) -> numeric",
        "%(numeric, int8) -> numeric",
        "%(int8, numeric) -> numeric"
      },
      help = "Remainder.")
  public static Decimal remainder(Object left, Object right) {
    Decimal a = decimal(left);
    Decimal b = decimal(right);
    if (!a.isFinite() || b.isNaN() || b.outline() == 0) {
      return Decimal.NAN;
    }
    return b.isFinite() ? subtract(a, multiply(divideWhole(a, b), b)) : a;
  }

  @SqlFunction(value = "mod(numeric, numeric) -> numeric", help = "Remainder; an error by zero.")
  public static Decimal mod(Decimal left, Decimal right) {
    if (right.outline() == 0) {
      throw IntFunctions.zeroModulus();
    }
    return remainder(left, right);
  }

  @SqlFunction(
      value = {
        "^(numeric, numeric) -> numeric",
        "^(numeric, int8) -> numeric",
        "^(int8, numeric) -> numeric",
        "pow(numeric, numeric) -> numeric",
        "power(numeric, numeric) -> numeric"
      },
      help = "Power, to 20 digits.")
  public static Decimal power(Object left, Object right) {
    Decimal a = decimal(left);
    Decimal b = decimal(right);
    if (a.isNaN() || b.isNaN() || (a.outline() == 0 && b.outline() == 0)) {
      return Decimal.NAN;
    }
    if (!a.isFinite() || !b.isFinite() || a.outline() == 0) {
      return Decimal.of(Math.pow(a.toDouble(), b.toDouble()));
    }
    BigDecimal x = a.toBigDecimal();
    BigDecimal y = b.toBigDecimal();
    boolean whole = y.stripTrailingZeros().scale() <= 0;
    if (x.signum() < 0 && !whole) {
      return Decimal.NAN;
    }
    BigDecimal logarithm = DecimalFunctions.logarithm(x.abs()).multiply(y);
    DecimalFunctions.checkLogarithm(logarithm);
    if (whole && y.abs().doubleValue() < 1e6) {
      return Decimal.of(x.pow(y.intValue(), DecimalFunctions.WORKING).round(Decimal.CONTEXT));
    }
    Decimal size = DecimalFunctions.inexact(DecimalFunctions.exponential(logarithm));
    return x.signum() < 0 && y.toBigInteger().testBit(0) ? negate(size) : size;
  }
}
