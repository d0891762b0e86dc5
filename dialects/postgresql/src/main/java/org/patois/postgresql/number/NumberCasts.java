package org.patois.postgresql.number;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.SqlCast;

/** Casts among the numeric types. Those that narrow an integer are with its operators. */
public final class NumberCasts {
  private NumberCasts() {}

  @SqlCast(value = "int2 -> int4", context = CastContext.IMPLICIT, safe = true)
  public static int smallintToInteger(short value) {
    return value;
  }

  @SqlCast(
      value = {"int2 -> int8", "int4 -> int8"},
      context = CastContext.IMPLICIT,
      safe = true)
  public static long integerToBigint(int value) {
    return value;
  }

  @SqlCast(
      value = {"int2 -> float4", "int4 -> float4", "int8 -> float4"},
      context = CastContext.IMPLICIT,
      safe = true)
  public static float integerToReal(long value) {
    return (float) value;
  }

  @SqlCast(
      value = {"int2 -> float8", "int4 -> float8", "int8 -> float8"},
      context = CastContext.IMPLICIT,
      safe = true)
  public static double integerToDouble(long value) {
    return (double) value;
  }

  @SqlCast(
      value = {"int2 -> numeric", "int4 -> numeric", "int8 -> numeric"},
      context = CastContext.IMPLICIT,
      safe = true)
  public static Numeric integerToNumeric(long value) {
    return Numeric.of(value);
  }

  @SqlCast(value = "float4 -> float8", context = CastContext.IMPLICIT, safe = true)
  public static double realToDouble(float value) {
    return value;
  }

  @SqlCast(value = "float8 -> float4", context = CastContext.ASSIGNMENT)
  public static float doubleToReal(double value) {
    NumberErrors.checkRange((float) value, value, value);
    return (float) value;
  }

  @SqlCast(
      value = {"float4 -> int2", "float8 -> int2"},
      context = CastContext.ASSIGNMENT)
  public static short floatToSmallint(double value) {
    return SmallintOperators.narrow(Double.isNaN(value) ? Long.MAX_VALUE : (long) Math.rint(value));
  }

  @SqlCast(
      value = {"float4 -> int4", "float8 -> int4"},
      context = CastContext.ASSIGNMENT)
  public static int floatToInteger(double value) {
    return IntegerOperators.narrow(Double.isNaN(value) ? Long.MAX_VALUE : (long) Math.rint(value));
  }

  @SqlCast(
      value = {"float4 -> int8", "float8 -> int8"},
      context = CastContext.ASSIGNMENT)
  public static long floatToBigint(double value) {
    if (!(value >= -0x1p63 && value < 0x1p63)) {
      throw BigintOperators.outOfRange();
    }
    return (long) Math.rint(value);
  }

  @SqlCast(value = "float4 -> numeric", context = CastContext.ASSIGNMENT, safe = true)
  public static Numeric realToNumeric(float value) {
    return toNumeric(value, 6);
  }

  @SqlCast(value = "float8 -> numeric", context = CastContext.ASSIGNMENT, safe = true)
  public static Numeric doubleToNumeric(double value) {
    return toNumeric(value, 15);
  }

  private static Numeric toNumeric(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Numeric.infinity((int) Math.signum(value));
    }
    return Numeric.of(
        new BigDecimal(value, new MathContext(digits, RoundingMode.HALF_EVEN))
            .stripTrailingZeros());
  }

  @SqlCast(value = "numeric -> float4", context = CastContext.IMPLICIT)
  public static float numericToReal(Numeric value) {
    return FloatText.readFloat(value.toString());
  }

  @SqlCast(value = "numeric -> float8", context = CastContext.IMPLICIT)
  public static double numericToDouble(Numeric value) {
    return value.isCompact() ? value.toDouble() : FloatText.readDouble(value.toString());
  }

  @SqlCast(value = "numeric -> int2", context = CastContext.ASSIGNMENT)
  public static short numericToSmallint(Numeric value) {
    return SmallintOperators.narrow(toLong(value, "smallint"));
  }

  @SqlCast(value = "numeric -> int4", context = CastContext.ASSIGNMENT)
  public static int numericToInteger(Numeric value) {
    return IntegerOperators.narrow(toLong(value, "integer"));
  }

  @SqlCast(value = "numeric -> int8", context = CastContext.ASSIGNMENT)
  public static long numericToBigint(Numeric value) {
    return toLong(value, "bigint");
  }

  private static long toLong(Numeric value, String typeName) {
    if (!value.isFinite()) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "cannot convert %s to %s", value.isNaN() ? "NaN" : "infinity", typeName);
    }
    Numeric whole = value.round(0, RoundingMode.HALF_UP);
    if (!whole.isCompact()) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("%s out of range", typeName);
    }
    return whole.unscaled();
  }
}
