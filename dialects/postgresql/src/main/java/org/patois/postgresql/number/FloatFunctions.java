package org.patois.postgresql.number;

import org.patois.function.SqlFunction;
import org.patois.math.CLibrary;

/** Rounding, roots, powers and logarithms of doubles. */
public final class FloatFunctions {
  private FloatFunctions() {}

  @SqlFunction(
      value = {"ceil(float8) -> float8", "ceiling(float8) -> float8"},
      help = "The nearest integer that is not less.",
      safe = true)
  public static double ceil(double x) {
    return Math.ceil(x);
  }

  @SqlFunction(
      value = "floor(float8) -> float8",
      help = "The nearest integer that is not greater.",
      safe = true)
  public static double floor(double x) {
    return Math.floor(x);
  }

  @SqlFunction(
      value = "round(float8) -> float8",
      help = "The nearest integer; a tie goes to the even one.",
      safe = true)
  public static double round(double x) {
    return Math.rint(x);
  }

  @SqlFunction(value = "trunc(float8) -> float8", help = "Drops the fraction.", safe = true)
  public static double truncate(double x) {
    return x < 0 ? Math.ceil(x) : Math.floor(x);
  }

  @SqlFunction(value = "sign(float8) -> float8", help = "The sign: -1, 0 or 1.", safe = true)
  public static double sign(double x) {
    return x > 0 ? 1 : x < 0 ? -1 : 0;
  }

  @SqlFunction(
      value = {"sqrt(float8) -> float8", "|/(float8) -> float8"},
      help = "The square root.")
  public static double sqrt(double x) {
    if (x < 0) {
      throw NumberErrors.negativeRoot();
    }
    return Math.sqrt(x);
  }

  @SqlFunction(
      value = {"cbrt(float8) -> float8", "||/(float8) -> float8"},
      help = "The cube root.",
      safe = true)
  public static double cbrt(double x) {
    return CLibrary.cbrt(x);
  }

  @SqlFunction(
      value = {
        "^(float8, float8) -> float8",
        "power(float8, float8) -> float8",
        "pow(float8, float8) -> float8"
      },
      help = "The first number raised to the power of the second.")
  public static double power(double base, double exponent) {
    if (base == 1 || exponent == 0 || (base == -1 && Double.isInfinite(exponent))) {
      return 1;
    }
    if (base == 0 && exponent < 0) {
      throw NumberErrors.zeroToNegativePower();
    }
    if (base < 0 && Math.floor(exponent) < exponent) {
      throw NumberErrors.complexPower();
    }
    double result = Math.pow(base, exponent);
    if (Double.isFinite(base) && Double.isFinite(exponent)) {
      NumberErrors.checkRange(result, base, exponent);
    }
    return result;
  }

  @SqlFunction(value = "exp(float8) -> float8", help = "e raised to a power.")
  public static double exp(double x) {
    double result = Math.exp(x);
    if (Double.isFinite(x)) {
      NumberErrors.checkRange(result, x, x);
    }
    return result;
  }

  @SqlFunction(value = "ln(float8) -> float8", help = "The natural logarithm.")
  public static double ln(double x) {
    NumberErrors.checkLogarithm(x);
    return Math.log(x);
  }

  @SqlFunction(
      value = {"log(float8) -> float8", "log10(float8) -> float8"},
      help = "The logarithm to base 10.")
  public static double log10(double x) {
    NumberErrors.checkLogarithm(x);
    return CLibrary.log10(x);
  }

  @SqlFunction(value = "erf(float8) -> float8", help = "The error function.", safe = true)
  public static double erf(double x) {
    return ErrorFunction.erf(x);
  }

  @SqlFunction(
      value = "erfc(float8) -> float8",
      help = "One minus the error function, without loss of precision.",
      safe = true)
  public static double erfc(double x) {
    return ErrorFunction.erfc(x);
  }
}
