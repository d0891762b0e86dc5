package org.patois.postgresql.number;

import com.google.common.math.LongMath;
import java.math.BigDecimal;

/**
 * How many decimals an inexact operation gives: enough for 16 significant digits, by an estimate of
 * the result's size. PostgreSQL stores digits in groups of four, and the estimates show it.
 */
final class ResultScale {
  static final int SIGNIFICANT_DIGITS = 16;
  static final int MOST = 1000;

  private ResultScale() {}

  /** The scale for a result of about {@code 10^magnitude}: never less than an operand's. */
  static int of(int magnitude, int operandScale) {
    return Math.min(MOST, Math.max(SIGNIFICANT_DIGITS - magnitude, operandScale));
  }

  /** The power of ten of the first digit; 0 for zero. */
  static int exponent(BigDecimal value) {
    return value.signum() == 0 ? 0 : value.precision() - value.scale() - 1;
  }

  /** The power of 10,000 of the first group of digits. */
  static int weight(BigDecimal value) {
    return Math.floorDiv(exponent(value), 4);
  }

  /** The first groups of digits, as a whole number. */
  private static long leadingGroups(BigDecimal value, int count) {
    int shift = 4 * (count - 1 - weight(value)) - value.scale();
    if (value.precision() <= Numeric.MAX_COMPACT_SCALE
        && Math.abs(shift) <= Numeric.MAX_COMPACT_SCALE) {
      long digits = Math.abs(value.scaleByPowerOfTen(value.scale()).longValue());
      return shift < 0 ? digits / LongMath.pow(10, -shift) : digits * LongMath.pow(10, shift);
    }
    return value.abs().scaleByPowerOfTen(shift + value.scale()).longValue();
  }

  static int ofQuotient(BigDecimal dividend, BigDecimal divisor) {
    int weight = weight(dividend) - weight(divisor);
    weight -= leadingGroups(dividend, 1) <= leadingGroups(divisor, 1) ? 1 : 0;
    return of(4 * weight, Math.max(dividend.scale(), divisor.scale()));
  }

  /**
   * The common logarithm of the size of a value that is not zero, from its first 13 to 16 digits.
   */
  static double log10(BigDecimal value) {
    long digits = leadingGroups(value, 4);
    int shift = 4 * (weight(value) - 3);
    for (; digits % 10_000 == 0; digits /= 10_000) {
      shift += 4;
    }
    return Math.log10((double) digits) + shift;
  }

  /** The magnitude of the natural logarithm of a positive value. */
  static int logarithmMagnitude(BigDecimal value) {
    BigDecimal offset = value.subtract(BigDecimal.ONE);
    if (offset.abs().compareTo(BigDecimal.valueOf(1, 1)) <= 0) {
      return exponent(offset);
    }
    double estimate =
        Math.log((double) leadingGroups(value, 2)) + 4 * (weight(value) - 1) * Math.log(10);
    return (int) Math.log10(Math.abs(estimate));
  }
}
