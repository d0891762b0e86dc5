package org.patois.postgresql.number;

import org.patois.function.SqlFunction;
import org.patois.math.CLibrary;

/** Circular functions in radians, and hyperbolic functions. */
public final class Trigonometry {
  static final double RADIANS_PER_DEGREE = 0.0174532925199432957692;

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
    return CLibrary.asin(checkUnit(x));
  }

  @SqlFunction(value = "acos(float8) -> float8", help = "The inverse cosine, in radians.")
  public static double acos(double x) {
    return CLibrary.acos(checkUnit(x));
  }

  @SqlFunction(
      value = "atan(float8) -> float8",
      help = "The inverse tangent, in radians.",
      safe = true)
  public static double atan(double x) {
    return CLibrary.atan(x);
  }

  @SqlFunction(
      value = "atan2(float8, float8) -> float8",
      help = "The inverse tangent of y / x, in radians.",
      safe = true)
  public static double atan2(double y, double x) {
    return CLibrary.atan2(y, x);
  }

  @SqlFunction(value = "sinh(float8) -> float8", help = "The hyperbolic sine.", safe = true)
  public static double sinh(double x) {
    return CLibrary.sinh(x);
  }

  @SqlFunction(value = "cosh(float8) -> float8", help = "The hyperbolic cosine.", safe = true)
  public static double cosh(double x) {
    return CLibrary.cosh(x);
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
    return CLibrary.asinh(x);
  }

  @SqlFunction(value = "acosh(float8) -> float8", help = "The inverse hyperbolic cosine.")
  public static double acosh(double x) {
    if (x < 1) {
      throw NumberErrors.outOfDomain();
    }
    return CLibrary.acosh(x);
  }

  @SqlFunction(value = "atanh(float8) -> float8", help = "The inverse hyperbolic tangent.")
  public static double atanh(double x) {
    return CLibrary.atanh(checkUnit(x));
  }
}
