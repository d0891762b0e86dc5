package org.patois.sqlite.core;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;
import org.patois.math.CLibrary;
import org.patois.sqlite.value.RealDigits;
import org.patois.sqlite.value.SqliteNumbers;
import org.patois.sqlite.value.Values;

/** Mathematical functions. Most give NULL for a non-number, and outside their domain. */
public final class MathFunctions {
  private MathFunctions() {}

  /** NaN, and so NULL in the end, for what is not a number. */
  private static double number(Object value) {
    Number number = Values.asNumber(value);
    return number == null ? Double.NaN : number.doubleValue();
  }

  private static double positive(Object value) {
    double number = number(value);
    return number > 0 ? number : Double.NaN;
  }

  private static @Nullable Object whole(Object value, DoubleUnaryOperator rounding) {
    Number number = Values.asNumber(value);
    return number instanceof Double real ? (Object) rounding.applyAsDouble(real) : number;
  }

  @SqlFunction(value = "abs(value) -> value", help = "Absolute value.")
  public static Object abs(Object value) {
    return value instanceof Long integer
        ? (Object) absInteger(integer)
        : (Object) absReal(Values.toReal(value));
  }

  @SqlFunction(value = "abs(integer) -> integer", help = "Absolute value.")
  public static long absInteger(long value) {
    if (value == Long.MIN_VALUE) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("integer overflow");
    }
    return Math.abs(value);
  }

  @SqlFunction(value = "abs(real) -> real", help = "Absolute value.", safe = true)
  public static double absReal(double value) {
    return Math.abs(value);
  }

  @SqlFunction(value = "sign(value) -> integer", help = "-1, 0 or 1.", safe = true)
  public static @Nullable Long sign(Object value) {
    double number = number(value);
    return Double.isNaN(number) ? null : (Long) (long) Math.signum(number);
  }

  @SqlFunction(value = "round(real) -> real", help = "Rounds half away from zero.", safe = true)
  public static double round(double value) {
    return Math.abs(value) > 0x1p52 ? value : (double) (long) (value + (value < 0 ? -0.5 : 0.5));
  }

  @SqlFunction(
      value = "round(real, integer) -> real",
      help = "Rounds to some decimals.",
      safe = true)
  public static double round(double value, long decimals) {
    if (decimals <= 0 || value == 0 || Math.abs(value) > 0x1p52) {
      return round(value);
    }
    int places = (int) Math.min(decimals, 30);
    RealDigits real = RealDigits.of(Math.abs(value), -places, 20);
    return Math.copySign(SqliteNumbers.parseReal(real.layOut(real.point(), places)), value);
  }

  @SqlFunction(
      value = {"ceil(value) -> value", "ceiling(value) -> value"},
      help = "Rounds up.",
      safe = true)
  public static @Nullable Object ceil(Object value) {
    return whole(value, Math::ceil);
  }

  @SqlFunction(value = "floor(value) -> value", help = "Rounds down.", safe = true)
  public static @Nullable Object floor(Object value) {
    return whole(value, Math::floor);
  }

  @SqlFunction(value = "trunc(value) -> value", help = "Rounds toward zero.", safe = true)
  public static @Nullable Object trunc(Object value) {
    return whole(value, x -> x < 0 ? Math.ceil(x) : Math.floor(x));
  }

  @SqlFunction(value = "pi() -> real", help = "The constant π.", safe = true)
  public static double pi() {
    return Math.PI;
  }

  @SqlFunction(
      value = "log(value, value) -> real",
      help = "Logarithm of the second argument to the base of the first.",
      safe = true)
  public static @Nullable Double log(Object base, Object value) {
    double divisor = Math.log(positive(base));
    double real = Values.toReal(value);
    return divisor > 0 && real > 0 ? Values.real(Math.log(real) / divisor) : null;
  }

  @SqlFunction(value = "log2(value) -> real", help = "Logarithm to base 2.", safe = true)
  public static @Nullable Double log2(Object value) {
    double real = positive(value);
    // Splitting off the exponent keeps powers of two exact.
    int exponent = Math.getExponent(real * Math.sqrt(2));
    return Values.real(exponent + Math.log(Math.scalb(real, -exponent)) / Math.log(2));
  }

  @SqlFunction(
      value = {"pow(value, value) -> real", "power(value, value) -> real"},
      help = "Raises to a power.",
      safe = true)
  public static @Nullable Double pow(Object base, Object exponent) {
    double x = number(base);
    double y = number(exponent);
    if (Double.isNaN(x)) {
      return null;
    }
    return Values.real(Math.abs(x) == 1 && Double.isInfinite(y) ? 1 : Math.pow(x, y));
  }

  @SqlFunction(value = "mod(value, value) -> real", help = "Remainder of reals.", safe = true)
  public static @Nullable Double mod(Object a, Object b) {
    return Values.real(number(a) % number(b));
  }

  @SqlFunction(
      value = "atan2(value, value) -> real",
      help = "Arctangent of a quotient.",
      safe = true)
  public static @Nullable Double atan2(Object y, Object x) {
    return Values.real(CLibrary.atan2(number(y), number(x)));
  }

  @SqlFunction(value = "asinh(value) -> real", help = "Inverse hyperbolic sine.", safe = true)
  public static @Nullable Double asinh(Object value) {
    return Values.real(CLibrary.asinh(number(value)));
  }

  @SqlFunction(value = "acosh(value) -> real", help = "Inverse hyperbolic cosine.", safe = true)
  public static @Nullable Double acosh(Object value) {
    return Values.real(CLibrary.acosh(number(value)));
  }

  @SqlFunction(value = "atanh(value) -> real", help = "Inverse hyperbolic tangent.", safe = true)
  public static @Nullable Double atanh(Object value) {
    return Values.real(CLibrary.atanh(number(value)));
  }

  @SqlFunction(value = "ln(value) -> real", help = "Natural logarithm.", safe = true)
  public static @Nullable Double ln(Object value) {
    return Values.real(Math.log(positive(value)));
  }

  @SqlFunction(
      value = {"log10(value) -> real", "log(value) -> real"},
      help = "Logarithm to base 10.",
      safe = true)
  public static @Nullable Double log10(Object value) {
    return Values.real(CLibrary.log10(positive(value)));
  }

  @SqlFunction(value = "exp(value) -> real", help = "Exponential.", safe = true)
  public static @Nullable Double exp(Object value) {
    return Values.real(Math.exp(number(value)));
  }

  @SqlFunction(value = "sqrt(value) -> real", help = "Square root.", safe = true)
  public static @Nullable Double sqrt(Object value) {
    return Values.real(Math.sqrt(number(value)));
  }

  @SqlFunction(value = "sin(value) -> real", help = "Sine.", safe = true)
  public static @Nullable Double sin(Object value) {
    return Values.real(Math.sin(number(value)));
  }

  @SqlFunction(value = "cos(value) -> real", help = "Cosine.", safe = true)
  public static @Nullable Double cos(Object value) {
    return Values.real(Math.cos(number(value)));
  }

  @SqlFunction(value = "tan(value) -> real", help = "Tangent.", safe = true)
  public static @Nullable Double tan(Object value) {
    return Values.real(Math.tan(number(value)));
  }

  @SqlFunction(value = "asin(value) -> real", help = "Arcsine.", safe = true)
  public static @Nullable Double asin(Object value) {
    return Values.real(CLibrary.asin(number(value)));
  }

  @SqlFunction(value = "acos(value) -> real", help = "Arccosine.", safe = true)
  public static @Nullable Double acos(Object value) {
    return Values.real(CLibrary.acos(number(value)));
  }

  @SqlFunction(value = "atan(value) -> real", help = "Arctangent.", safe = true)
  public static @Nullable Double atan(Object value) {
    return Values.real(CLibrary.atan(number(value)));
  }

  @SqlFunction(value = "sinh(value) -> real", help = "Hyperbolic sine.", safe = true)
  public static @Nullable Double sinh(Object value) {
    return Values.real(CLibrary.sinh(number(value)));
  }

  @SqlFunction(value = "cosh(value) -> real", help = "Hyperbolic cosine.", safe = true)
  public static @Nullable Double cosh(Object value) {
    return Values.real(CLibrary.cosh(number(value)));
  }

  @SqlFunction(value = "tanh(value) -> real", help = "Hyperbolic tangent.", safe = true)
  public static @Nullable Double tanh(Object value) {
    return Values.real(Math.tanh(number(value)));
  }

  @SqlFunction(value = "degrees(value) -> real", help = "Radians to degrees.", safe = true)
  public static @Nullable Double degrees(Object value) {
    return Values.real(number(value) * (180 / Math.PI));
  }

  @SqlFunction(value = "radians(value) -> real", help = "Degrees to radians.", safe = true)
  public static @Nullable Double radians(Object value) {
    return Values.real(number(value) * (Math.PI / 180));
  }
}
