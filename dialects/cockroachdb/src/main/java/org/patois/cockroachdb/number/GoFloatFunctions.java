package org.patois.cockroachdb.number;

import java.math.RoundingMode;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.session.Session;

/** Operators and functions of floats. They follow IEEE 754, and all but sqrt never fail. */
public final class GoFloatFunctions {
  private GoFloatFunctions() {}

  @SqlFunction(value = "+(float8, float8) -> float8", help = "Sum.", safe = true)
  public static double add(double x, double y) {
    return x + y;
  }

  @SqlFunction(value = "-(float8, float8) -> float8", help = "Difference.", safe = true)
  public static double subtract(double x, double y) {
    return x - y;
  }

  @SqlFunction(value = "-(float8) -> float8", help = "Negation.", safe = true)
  public static double negate(double x) {
    return -x;
  }

  @SqlFunction(value = "*(float8, float8) -> float8", help = "Product.", safe = true)
  public static double multiply(double x, double y) {
    return x * y;
  }

  @SqlFunction(value = "/(float8, float8) -> float8", help = "Quotient.", safe = true)
  public static double divide(double x, double y) {
    return x / y;
  }

  @SqlFunction(
      value = {"//(float8, float8) -> float8", "div(float8, float8) -> float8"},
      help = "Quotient, truncated.",
      safe = true)
  public static double divideWhole(double x, double y) {
    return trunc(x / y);
  }

  @SqlFunction(
      value = {"%(float8, float8) -> float8", "mod(float8, float8) -> float8"},
      help = "Remainder.",
      safe = true)
  public static double remainder(double x, double y) {
    return x % y;
  }

  @SqlFunction(
      value = {
        "^(float8, float8) -> float8",
        "pow(float8, float8) -> float8",
        "power(float8, float8) -> float8"
      },
      help = "Power.",
      safe = true)
  public static double power(double x, double y) {
    return x == 1 || (x == -1 && Double.isInfinite(y)) ? 1 : Math.pow(x, y);
  }

  @SqlFunction(value = "abs(float8) -> float8", help = "Absolute value.", safe = true)
  public static double abs(double x) {
    return Math.abs(x);
  }

  @SqlFunction(value = "sign(float8) -> float8", help = "-1, 0 or 1.", safe = true)
  public static double sign(double x) {
    return x < 0 ? -1 : x == 0 ? 0 : 1;
  }

  @SqlFunction(
      value = {"ceil(float8) -> float8", "ceiling(float8) -> float8"},
      help = "Rounds up.",
      safe = true)
  public static double ceil(double x) {
    return Math.ceil(x);
  }

  @SqlFunction(value = "floor(float8) -> float8", help = "Rounds down.", safe = true)
  public static double floor(double x) {
    return Math.floor(x);
  }

  @SqlFunction(value = "trunc(float8) -> float8", help = "Rounds toward zero.", safe = true)
  public static double trunc(double x) {
    return x < 0 ? Math.ceil(x) : Math.floor(x);
  }

  @SqlFunction(value = "round(float8) -> float8", help = "Rounds half to even.", safe = true)
  public static double round(double x) {
    return Math.rint(x);
  }

  @SqlFunction(value = "cbrt(float8) -> float8", help = "Cube root.", safe = true)
  public static double cbrt(double x) {
    return Math.cbrt(x);
  }

  @SqlFunction(value = "exp(float8) -> float8", help = "Exponential.", safe = true)
  public static double exp(double x) {
    return Math.exp(x);
  }

  @SqlFunction(value = "ln(float8) -> float8", help = "Natural logarithm.", safe = true)
  public static double ln(double x) {
    return Math.log(x);
  }

  @SqlFunction(value = "log(float8) -> float8", help = "Logarithm to base 10.", safe = true)
  public static double log(double x) {
    return Math.log10(x);
  }

  @SqlFunction(value = "pi() -> float8", help = "The constant π.", safe = true)
  public static double pi() {
    return Math.PI;
  }

  @SqlFunction(value = "degrees(float8) -> float8", help = "Radians to degrees.", safe = true)
  public static double degrees(double x) {
    return 180 * x / Math.PI;
  }

  @SqlFunction(value = "radians(float8) -> float8", help = "Degrees to radians.", safe = true)
  public static double radians(double x) {
    return x * Math.PI / 180;
  }

  @SqlFunction(value = "sin(float8) -> float8", help = "Sine.", safe = true)
  public static double sin(double x) {
    return Math.sin(x);
  }

  @SqlFunction(value = "cos(float8) -> float8", help = "Cosine.", safe = true)
  public static double cos(double x) {
    return Math.cos(x);
  }

  @SqlFunction(value = "tan(float8) -> float8", help = "Tangent.", safe = true)
  public static double tan(double x) {
    return Math.tan(x);
  }

  @SqlFunction(value = "cot(float8) -> float8", help = "Cotangent.", safe = true)
  public static double cot(double x) {
    return 1 / Math.tan(x);
  }

  @SqlFunction(value = "asin(float8) -> float8", help = "Arcsine.", safe = true)
  public static double asin(double x) {
    return Math.asin(x);
  }

  @SqlFunction(value = "acos(float8) -> float8", help = "Arccosine.", safe = true)
  public static double acos(double x) {
    return Math.acos(x);
  }

  @SqlFunction(value = "atan(float8) -> float8", help = "Arctangent.", safe = true)
  public static double atan(double x) {
    return Math.atan(x);
  }

  @SqlFunction(
      value = "atan2(float8, float8) -> float8",
      help = "Arctangent of a quotient.",
      safe = true)
  public static double atan2(double x, double y) {
    return Math.atan2(x, y);
  }

  @SqlFunction(value = "sqrt(float8) -> float8", help = "Square root.")
  public static double sqrt(double x) {
    DecimalFunctions.checkRoot(x);
    return Math.sqrt(x);
  }

  @SqlFunction(
      value = "round(float8, int8) -> float8",
      help = "Rounds half to even, to some decimals.")
  public static double roundTo(double x, long places) {
    return Double.isFinite(x)
        ? Math.copySign(
            DecimalFunctions.quantize(Decimal.of(x), places, RoundingMode.HALF_EVEN).toDouble(), x)
        : x;
  }

  @SqlFunction(value = "isnan(float8) -> bool", help = "Whether it is NaN.", safe = true)
  public static boolean isNaN(double x) {
    return Double.isNaN(x);
  }

  @SqlFunction(
      value = "random() -> float8",
      help = "A random number from 0 up to 1.",
      volatility = Volatility.VOLATILE,
      safe = true)
  public static double random(Session session) {
    return session.random().nextDouble();
  }
}
