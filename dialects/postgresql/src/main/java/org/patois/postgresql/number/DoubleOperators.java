package org.patois.postgresql.number;

import org.patois.function.SqlFunction;

/** Arithmetic whose result is a float8. Finite operands may not overflow, nor underflow to zero. */
public final class DoubleOperators {
  private DoubleOperators() {}

  @SqlFunction(
      value = {
        "+(float8, float8) -> float8",
        "+(float8, float4) -> float8",
        "+(float4, float8) -> float8",
        "float8pl(float8, float8) -> float8"
      },
      help = "Addition.")
  public static double add(double a, double b) {
    double sum = a + b;
    if (!Double.isFinite(sum)) {
      NumberErrors.checkOverflow(sum, a, b);
    }
    return sum;
  }

  @SqlFunction(
      value = {
        "-(float8, float8) -> float8",
        "-(float8, float4) -> float8",
        "-(float4, float8) -> float8",
        "float8mi(float8, float8) -> float8"
      },
      help = "Subtraction.")
  public static double subtract(double a, double b) {
    double difference = a - b;
    if (!Double.isFinite(difference)) {
      NumberErrors.checkOverflow(difference, a, b);
    }
    return difference;
  }

  @SqlFunction(
      value = {
        "*(float8, float8) -> float8",
        "*(float8, float4) -> float8",
        "*(float4, float8) -> float8",
        "float8mul(float8, float8) -> float8"
      },
      help = "Multiplication.")
  public static double multiply(double a, double b) {
    double product = a * b;
    if (product == 0 || !Double.isFinite(product)) {
      NumberErrors.checkRange(product, a, b);
    }
    return product;
  }

  @SqlFunction(
      value = {
        "/(float8, float8) -> float8",
        "/(float8, float4) -> float8",
        "/(float4, float8) -> float8",
        "float8div(float8, float8) -> float8"
      },
      help = "Division.")
  public static double divide(double a, double b) {
    double quotient = a / b;
    if (quotient == 0 || !Double.isFinite(quotient)) {
      NumberErrors.checkQuotient(quotient, a, b);
    }
    return quotient;
  }

  @SqlFunction(value = "-(float8) -> float8", help = "Negation.", safe = true)
  public static double negate(double a) {
    return -a;
  }

  @SqlFunction(value = "+(float8) -> float8", help = "The number itself.", safe = true)
  public static double identity(double a) {
    return a;
  }

  @SqlFunction(
      value = {"abs(float8) -> float8", "@(float8) -> float8"},
      help = "The absolute value.",
      safe = true)
  public static double abs(double a) {
    return Math.abs(a);
  }
}
