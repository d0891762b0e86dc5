package org.patois.postgresql.number;

import org.patois.function.SqlFunction;

/** Arithmetic whose result is a float4. Finite operands may not overflow, nor underflow to zero. */
public final class RealOperators {
  private RealOperators() {}

  @SqlFunction(
      value = {"+(float4, float4) -> float4", "float4pl(float4, float4) -> float4"},
      help = "Addition.")
  public static float add(float a, float b) {
    float sum = a + b;
    if (!Float.isFinite(sum)) {
      NumberErrors.checkOverflow(sum, a, b);
    }
    return sum;
  }

  @SqlFunction(
      value = {"-(float4, float4) -> float4", "float4mi(float4, float4) -> float4"},
      help = "Subtraction.")
  public static float subtract(float a, float b) {
    float difference = a - b;
    if (!Float.isFinite(difference)) {
      NumberErrors.checkOverflow(difference, a, b);
    }
    return difference;
  }

  @SqlFunction(
      value = {"*(float4, float4) -> float4", "float4mul(float4, float4) -> float4"},
      help = "Multiplication.")
  public static float multiply(float a, float b) {
    float product = a * b;
    if (product == 0 || !Float.isFinite(product)) {
      NumberErrors.checkRange(product, a, b);
    }
    return product;
  }

  @SqlFunction(
      value = {"/(float4, float4) -> float4", "float4div(float4, float4) -> float4"},
      help = "Division.")
  public static float divide(float a, float b) {
    float quotient = a / b;
    if (quotient == 0 || !Float.isFinite(quotient)) {
      NumberErrors.checkQuotient(quotient, a, b);
    }
    return quotient;
  }

  @SqlFunction(value = "-(float4) -> float4", help = "Negation.", safe = true)
  public static float negate(float a) {
    return -a;
  }

  @SqlFunction(value = "+(float4) -> float4", help = "The number itself.", safe = true)
  public static float identity(float a) {
    return a;
  }

  @SqlFunction(
      value = {"abs(float4) -> float4", "@(float4) -> float4"},
      help = "The absolute value.",
      safe = true)
  public static float abs(float a) {
    return Math.abs(a);
  }
}
