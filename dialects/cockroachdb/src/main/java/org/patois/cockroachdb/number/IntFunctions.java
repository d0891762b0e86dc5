package org.patois.cockroachdb.number;

import com.google.common.math.LongMath;
import java.util.Iterator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;

/** Operators and functions of integers. */
public final class IntFunctions {
  private IntFunctions() {}

  public static SqlError outOfRange() {
    return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("integer out of range");
  }

  public static SqlError divisionByZero() {
    return SqlState.DIVISION_BY_ZERO.error("division by zero");
  }

  @SqlFunction(value = "+(int8, int8) -> int8", help = "Sum.")
  public static long add(long a, long b) {
    long sum = a + b;
    if (((a ^ sum) & (b ^ sum)) < 0) {
      throw outOfRange();
    }
    return sum;
  }

  @SqlFunction(value = "-(int8, int8) -> int8", help = "Difference.")
  public static long subtract(long a, long b) {
    long difference = a - b;
    if (((a ^ b) & (a ^ difference)) < 0) {
      throw outOfRange();
    }
    return difference;
  }

  @SqlFunction(value = "-(int8) -> int8", help = "Negation.")
  public static long negate(long a) {
    return subtract(0, a);
  }

  @SqlFunction(value = "*(int8, int8) -> int8", help = "Product.")
  public static long multiply(long a, long b) {
    if (Math.multiplyHigh(a, b) != a * b >> 63) {
      throw outOfRange();
    }
    return a * b;
  }

  @SqlFunction(
      value = {"//(int8, int8) -> int8", "div(int8, int8) -> int8"},
      help = "Quotient, truncated.")
  public static long divide(long a, long b) {
    if (b == 0) {
      throw divisionByZero();
    }
    return a / b;
  }

  static SqlError zeroModulus() {
    return SqlState.DIVISION_BY_ZERO.error("zero modulus");
  }

  @SqlFunction(
      value = {"%(int8, int8) -> int8", "mod(int8, int8) -> int8"},
      help = "Remainder.")
  public static long remainder(long a, long b) {
    if (b == 0) {
      throw zeroModulus();
    }
    return a % b;
  }

  @SqlFunction(
      value = {"^(int8, int8) -> int8", "pow(int8, int8) -> int8", "power(int8, int8) -> int8"},
      help = "Power, which must be an integer.")
  public static long power(long base, long exponent) {
    if (base == 0 ? exponent <= 0 : base != 1 && base != -1 && (exponent < 0 || exponent > 63)) {
      throw outOfRange();
    }
    long result = 1;
    for (long left = exponent < 0 || exponent > 63 ? 2 + (exponent & 1) : exponent;
        left > 0;
        left--) {
      result = multiply(result, base);
    }
    return result;
  }

  @SqlFunction(value = "&(int8, int8) -> int8", help = "Bitwise AND.", safe = true)
  public static long and(long a, long b) {
    return a & b;
  }

  @SqlFunction(value = "|(int8, int8) -> int8", help = "Bitwise OR.", safe = true)
  public static long or(long a, long b) {
    return a | b;
  }

  @SqlFunction(value = "#(int8, int8) -> int8", help = "Bitwise XOR.", safe = true)
  public static long xor(long a, long b) {
    return a ^ b;
  }

  @SqlFunction(value = "~(int8) -> int8", help = "Bitwise NOT.", safe = true)
  public static long not(long a) {
    return ~a;
  }

  private static long checkShift(long count) {
    if (count < 0 || count > 63) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("shift argument out of range");
    }
    return count;
  }

  @SqlFunction(value = "<<(int8, int8) -> int8", help = "Shifts left.")
  public static long shiftLeft(long a, long count) {
    return a << checkShift(count);
  }

  @SqlFunction(value = ">>(int8, int8) -> int8", help = "Shifts right.")
  public static long shiftRight(long a, long count) {
    return a >> checkShift(count);
  }

  @SqlFunction(value = "abs(int8) -> int8", help = "Absolute value.")
  public static long abs(long a) {
    if (a == Long.MIN_VALUE) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
          "abs of min integer value (%d) not defined", a);
    }
    return Math.abs(a);
  }

  @SqlFunction(value = "sign(int8) -> int8", help = "-1, 0 or 1.", safe = true)
  public static long sign(long a) {
    return Long.signum(a);
  }

  @SqlFunction(
      value = {"ceil(int8) -> float8", "ceiling(int8) -> float8", "floor(int8) -> float8"},
      help = "The integer as a float.",
      safe = true)
  public static double whole(long a) {
    return (double) a;
  }

  @SqlFunction(
      value = "generate_series(int8, int8, int8 = 1) -> setof int8",
      help = "Integers from start to stop.")
  public static Iterator<Long> series(long start, long stop, long step) {
    if (step == 0) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("step cannot be 0");
    }
    return Stream.<@Nullable Long>iterate(
            start,
            n -> n != null && (step > 0 ? n <= stop : n >= stop),
            n -> n == null || LongMath.saturatedAdd(n, step) != n + step ? null : (Long) (n + step))
        .iterator();
  }
}
