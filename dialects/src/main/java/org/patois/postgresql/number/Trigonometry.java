package org.patois.postgresql.number;

import org.apache.commons.math3.util.FastMath;
import org.patois.function.SqlFunction;

/**
 * Circular functions in radians, and hyperbolic functions. The inverses come from commons-math3,
 * whose last digit agrees with the C library's far more often than Java's own.
 */
public final class Trigonometry {
  static final double RADIANS_PER_DEGREE = 0.0174532925199432957692;

  /** Above this, x² + 1 is x² to the precision of a double. */
  private static final double HUGE = 0x1p28;

  private Trigonometry() {}

  static double checkAngle(double x) {
    if (Double.isInfinite(x)) {
      throw NumberErrors.outOfDomain();
    }
    return x;
  }

  static double checkUnit(double x) {
    if (Math.abs(x) > 1) {
      throw NumberErrors.outOfDomain();
    }
    return x;
  }

  @SqlFunction(
      value = "pi() -> float8",
      help = "The ratio of a circle's circumference to its diameter.",
      safe = true)
  public static double pi() {
    return Math.PI;
  }

  @SqlFunction(value = "degrees(float8) -> float8", help = "Converts radians to degrees.")
  public static double degrees(double x) {
    return DoubleOperators.divide(x, RADIANS_PER_DEGREE);
  }

  @SqlFunction(value = "radians(float8) -> float8", help = "Converts degrees to radians.")
  public static double radians(double x) {
    return DoubleOperators.multiply(x, RADIANS_PER_DEGREE);
  }

  @SqlFunction(value = "sin(float8) -> float8", help = "The sine of an angle in radians.")
  public static double sin(double x) {
    return Math.sin(checkAngle(x));
  }

  @SqlFunction(value = "cos(float8) -> float8", help = "The cosine of an angle in radians.")
  public static double cos(double x) {
    return Math.cos(checkAngle(x));
  }

  @SqlFunction(value = "tan(float8) -> float8", help = "The tangent of an angle in radians.")
  public static double tan(double x) {
    return Math.tan(checkAngle(x));
  }

  @SqlFunction(value = "cot(float8) -> float8", help = "The cotangent of an angle in radians.")
  public static double cot(double x) {
    return 1 / tan(x);
  }

  @SqlFunction(value = "asin(float8) -> float8", help = "The inverse sine, in radians.")
  public static double asin(double x) {
    return FastMath.asin(checkUnit(x));
  }

  @SqlFunction(value = "acos(float8) -> float8", help = "The inverse cosine, in radians.")
  public static double acos(double x) {
    return FastMath.acos(checkUnit(x));
  }

  @SqlFunction(
      value = "atan(float8) -> float8",
      help = "The inverse tangent, in radians.",
      safe = true)
  public static double atan(double x) {
    return FastMath.atan(x);
  }

  @SqlFunction(
      value = "atan2(float8, float8) -> float8",
      help = "The inverse tangent of y / x, in radians.",
      safe = true)
  public static double atan2(double y, double x) {
    return FastMath.atan2(y, x);
  }

  @SqlFunction(value = "sinh(float8) -> float8", help = "The hyperbolic sine.", safe = true)
  public static double sinh(double x) {
    return Math.sinh(x);
  }

  @SqlFunction(value = "cosh(float8) -> float8", help = "The hyperbolic cosine.", safe = true)
  public static double cosh(double x) {
    return Math.cosh(x);
  }

  @SqlFunction(value = "tanh(float8) -> float8", help = "The hyperbolic tangent.", safe = true)
  public static double tanh(double x) {
    return Math.tanh(x);
  }

  @SqlFunction(
      value = "asinh(float8) -> float8",
      help = "The inverse hyperbolic sine.",
      safe = true)
  public static double asinh(double x) {
    double size = Math.abs(x);
    double root = Math.sqrt(x * x + 1);
    // Each range has the form of ln(x + root) that loses no digits there.
    double result =
        size > HUGE
            ? Math.log(size) + Math.log(2)
            : size > 2
                ? Math.log(2 * size + 1 / (root + size))
                : Math.log1p(size + x * x / (1 + root));
    return Math.copySign(result, x);
  }

  @SqlFunction(value = "acosh(float8) -> float8", help = "The inverse hyperbolic cosine.")
  public static double acosh(double x) {
    if (x < 1) {
      throw NumberErrors.outOfDomain();
    }
    if (x > 2) {
      return x > HUGE
          ? Math.log(x) + Math.log(2)
          : Math.log(2 * x - 1 / (x + Math.sqrt(x * x - 1)));
    }
    double excess = x - 1;
    return Math.log1p(excess + Math.sqrt(2 * excess + excess * excess));
  }

  @SqlFunction(value = "atanh(float8) -> float8", help = "The inverse hyperbolic tangent.")
  public static double atanh(double x) {
    double size = Math.abs(checkUnit(x));
    double twice = 2 * size;
    return Math.copySign(
        Math.log1p(size < 0.5 ? twice + twice * size / (1 - size) : twice / (1 - size)) / 2, x);
  }
}
