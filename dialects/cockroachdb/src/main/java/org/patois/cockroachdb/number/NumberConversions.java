package org.patois.cockroachdb.number;

import java.math.BigInteger;
import java.math.RoundingMode;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlCast;
import org.patois.function.SqlFunction;
import org.patois.postgresql.datetime.MixedComparisons;

/** Casts among numbers and booleans, and comparisons across them. */
public final class NumberConversions {
  private NumberConversions() {}

  @SqlFunction(
      value = {
        "=(int8, float8) -> bool",
        "<>(int8, float8) -> bool",
        "<(int8, float8) -> bool",
        "<=(int8, float8) -> bool",
        ">(int8, float8) -> bool",
        ">=(int8, float8) -> bool",
        "=(int8, numeric) -> bool",
        "<>(int8, numeric) -> bool",
        "<(int8, numeric) -> bool",
        "<=(int8, numeric) -> bool",
        ">(int8, numeric) -> bool",
        ">=(int8, numeric) -> bool",
        "=(float8, int8) -> bool",
        "<>(float8, int8) -> bool",
        "<(float8, int8) -> bool",
        "<=(float8, int8) -> bool",
        ">(float8, int8) -> bool",
        ">=(float8, int8) -> bool",
        "=(float8, numeric) -> bool",
        "<>(float8, numeric) -> bool",
        "<(float8, numeric) -> bool",
        "<=(float8, numeric) -> bool",
        ">(float8, numeric) -> bool",
        ">=(float8, numeric) -> bool",
        "=(numeric, int8) -> bool",
        "<>(numeric, int8) -> bool",
        "<(numeric, int8) -> bool",
        "<=(numeric, int8) -> bool",
        ">(numeric, int8) -> bool",
        ">=(numeric, int8) -> bool",
        "=(numeric, float8) -> bool",
        "<>(numeric, float8) -> bool",
        "<(numeric, float8) -> bool",
        "<=(numeric, float8) -> bool",
        ">(numeric, float8) -> bool",
        ">=(numeric, float8) -> bool"
      },
      help = "Compares numbers of different types.",
      safe = true)
  public static boolean compare(CallSite site, Object a, Object b) {
    int order =
        a instanceof Number x && b instanceof Number y
            ? GoFloatCodec.compareFloats(x.doubleValue(), y.doubleValue())
            : toDecimal(a).compareTo(toDecimal(b));
    return MixedComparisons.holds(site, order);
  }

  @SqlCast(
      value = {"bool -> numeric", "int8 -> numeric", "float8 -> numeric"},
      safe = true)
  public static Decimal toDecimal(Object value) {
    if (value instanceof Boolean truth) {
      return Decimal.of(truth ? 1L : 0L);
    }
    return value instanceof Double real
        ? Decimal.of(real.doubleValue())
        : DecimalArithmetic.decimal(value);
  }

  @SqlCast(
      value = {"int8 -> bool", "float8 -> bool", "numeric -> bool"},
      safe = true)
  public static boolean toBool(Object value) {
    return (value instanceof Number number ? number.doubleValue() : ((Decimal) value).outline())
        != 0;
  }

  @SqlCast(value = "bool -> text", safe = true)
  public static String boolToText(boolean truth) {
    return Boolean.toString(truth);
  }

  @SqlCast(value = "bool -> int8", safe = true)
  public static long boolToInt(boolean truth) {
    return truth ? 1 : 0;
  }

  @SqlCast(value = "bool -> float8", safe = true)
  public static double boolToFloat(boolean truth) {
    return truth ? 1 : 0;
  }

  @SqlCast(value = "int8 -> float8", safe = true)
  public static double intToFloat(long value) {
    return (double) value;
  }

  /** Truncates, where the cast from a decimal rounds. */
  @SqlCast("float8 -> int8")
  public static long floatToInt(double value) {
    if (!(Math.abs(value) < 0x1p63)) {
      throw IntFunctions.outOfRange();
    }
    return (long) value;
  }

  @SqlCast("numeric -> int8")
  public static long decimalToInt(Decimal value) {
    BigInteger whole = value.toBigDecimal().setScale(0, RoundingMode.HALF_UP).toBigInteger();
    if (!value.isFinite() || whole.bitLength() > 63) {
      throw IntFunctions.outOfRange();
    }
    return whole.longValue();
  }

  @SqlCast("numeric -> float8")
  public static double decimalToFloat(Decimal value) {
    double real = value.toDouble();
    if (value.isFinite() && Double.isInfinite(real)) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("float out of range");
    }
    return real;
  }
}
