package org.patois.sqlite.core;

import org.jspecify.annotations.Nullable;
import org.patois.function.SqlFunction;
import org.patois.sqlite.value.Values;
import org.patois.type.Utf8;

/** Arithmetic never fails: an overflow gives a real, and division by zero gives NULL. */
public final class Operators {
  private Operators() {}

  @SqlFunction(value = "+(value, value) -> value", help = "Sum.", safe = true)
  public static @Nullable Object add(Object a, Object b) {
    if (a instanceof Long x && b instanceof Long y) {
      long sum = x + y;
      return ((x ^ sum) & (y ^ sum)) < 0 ? (Object) (x.doubleValue() + y) : (Object) sum;
    }
    return a instanceof Number && b instanceof Number
        ? addReals(Values.toReal(a), Values.toReal(b))
        : add(operand(a, b), operand(b, a));
  }

  @SqlFunction(value = "+(real, real) -> real", help = "Sum.", safe = true)
  public static @Nullable Double addReals(double a, double b) {
    return Values.real(a + b);
  }

  @SqlFunction(value = "-(value, value) -> value", help = "Difference.", safe = true)
  public static @Nullable Object subtract(Object a, Object b) {
    if (a instanceof Long x && b instanceof Long y) {
      long difference = x - y;
      return ((x ^ y) & (x ^ difference)) < 0
          ? (Object) (x.doubleValue() - y)
          : (Object) difference;
    }
    return a instanceof Number && b instanceof Number
        ? subtractReals(Values.toReal(a), Values.toReal(b))
        : subtract(operand(a, b), operand(b, a));
  }

  @SqlFunction(value = "-(real, real) -> real", help = "Difference.", safe = true)
  public static @Nullable Double subtractReals(double a, double b) {
    return Values.real(a - b);
  }

  @SqlFunction(value = "*(value, value) -> value", help = "Product.", safe = true)
  public static @Nullable Object multiply(Object a, Object b) {
    if (a instanceof Long x && b instanceof Long y) {
      long product = x * y;
      return Math.multiplyHigh(x, y) == product >> 63
          ? (Object) product
          : (Object) (x.doubleValue() * y);
    }
    return a instanceof Number && b instanceof Number
        ? multiplyReals(Values.toReal(a), Values.toReal(b))
        : multiply(operand(a, b), operand(b, a));
  }

  @SqlFunction(value = "*(real, real) -> real", help = "Product.", safe = true)
  public static @Nullable Double multiplyReals(double a, double b) {
    return Values.real(a * b);
  }

  @SqlFunction(
      value = "/(value, value) -> value",
      help = "Quotient, truncated for integers.",
      safe = true)
  public static @Nullable Object divide(Object a, Object b) {
    if (a instanceof Long x && b instanceof Long y && y != 0 && (y != -1 || x != Long.MIN_VALUE)) {
      return x / y;
    }
    return a instanceof Number && b instanceof Number
        ? divideReals(Values.toReal(a), Values.toReal(b))
        : divide(operand(a, b), operand(b, a));
  }

  @SqlFunction(value = "/(real, real) -> real", help = "Quotient.", safe = true)
  public static @Nullable Double divideReals(double a, double b) {
    return b == 0 ? null : Values.real(a / b);
  }

  @SqlFunction(
      value = "%(value, value) -> value",
      help = "Remainder of the operands as integers.",
      safe = true)
  public static @Nullable Object remainder(Object a, Object b) {
    Long rest = remainderOfIntegers(Values.toInteger(a), Values.toInteger(b));
    if (rest == null
        || (Values.toNumber(a) instanceof Long && Values.toNumber(b) instanceof Long)) {
      return rest;
    }
    return rest.doubleValue();
  }

  @SqlFunction(value = "%(integer, integer) -> integer", help = "Remainder.", safe = true)
  public static @Nullable Long remainderOfIntegers(long a, long b) {
    return b == 0 ? null : (Long) (a % b);
  }

  @SqlFunction(value = "-(value) -> value", help = "Zero minus the operand.", safe = true)
  public static @Nullable Object negate(Object value) {
    return subtract(0L, value);
  }

  @SqlFunction(value = "-(real) -> real", help = "Zero minus the operand.", safe = true)
  public static double negateReal(double value) {
    return 0.0 - value;
  }

  @SqlFunction(value = "&(integer, integer) -> integer", help = "Bitwise AND.", safe = true)
  public static long and(long a, long b) {
    return a & b;
  }

  @SqlFunction(value = "|(integer, integer) -> integer", help = "Bitwise OR.", safe = true)
  public static long or(long a, long b) {
    return a | b;
  }

  @SqlFunction(value = "~(integer) -> integer", help = "Bitwise NOT.", safe = true)
  public static long not(long value) {
    return ~value;
  }

  @SqlFunction(
      value = "<<(integer, integer) -> integer",
      help = "Shifts left; right for a negative count.",
      safe = true)
  public static long shiftLeft(long value, long count) {
    return count >= 64 ? 0 : count >= 0 ? value << count : value >> -Math.max(count, -63);
  }

  @SqlFunction(
      value = ">>(integer, integer) -> integer",
      help = "Shifts right; left for a negative count.",
      safe = true)
  public static long shiftRight(long value, long count) {
    return shiftLeft(value, -Math.max(count, -64));
  }

  @SqlFunction(value = "||(text, text) -> text", help = "Concatenation.")
  public static String concat(String a, String b) {
    Values.checkSize((long) a.length() + b.length());
    return Utf8.concat(a, b);
  }

  /** Beside a real, text is read as a real, which keeps the sign of "-0". */
  private static Number operand(Object value, Object other) {
    return Values.toNumber(other) instanceof Double
        ? (Number) Values.toReal(value)
        : Values.toNumber(value);
  }
}
