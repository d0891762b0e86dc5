package org.patois.postgresql.number;

import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;

/** Arithmetic and bit operations whose result is a bigint. */
public final class BigintOperators {
  private BigintOperators() {}

  public static SqlError outOfRange() {
    return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("bigint out of range");
  }

  @SqlFunction(
      value = {
        "+(int8, int8) -> int8",
        "+(int8, int2) -> int8",
        "+(int8, int4) -> int8",
        "+(int2, int8) -> int8",
        "+(int4, int8) -> int8",
        "int8pl(int8, int8) -> int8"
      },
      help = "Addition.")
  public static long add(long a, long b) {
    try {
      return Math.addExact(a, b);
    } catch (ArithmeticException e) {
      throw outOfRange();
    }
  }

  @SqlFunction(
      value = {
        "-(int8, int8) -> int8",
        "-(int8, int2) -> int8",
        "-(int8, int4) -> int8",
        "-(int2, int8) -> int8",
        "-(int4, int8) -> int8",
        "int8mi(int8, int8) -> int8"
      },
      help = "Subtraction.")
  public static long subtract(long a, long b) {
    try {
      return Math.subtractExact(a, b);
    } catch (ArithmeticException e) {
      throw outOfRange();
    }
  }

  @SqlFunction(
      value = {
        "*(int8, int8) -> int8",
        "*(int8, int2) -> int8",
        "*(int8, int4) -> int8",
        "*(int2, int8) -> int8",
        "*(int4, int8) -> int8",
        "int8mul(int8, int8) -> int8"
      },
      help = "Multiplication.")
  public static long multiply(long a, long b) {
    try {
      return Math.multiplyExact(a, b);
    } catch (ArithmeticException e) {
      throw outOfRange();
    }
  }

  @SqlFunction(
      value = {
        "/(int8, int8) -> int8",
        "/(int8, int2) -> int8",
        "/(int8, int4) -> int8",
        "/(int2, int8) -> int8",
        "/(int4, int8) -> int8",
        "int8div(int8, int8) -> int8"
      },
      help = "Division, which truncates toward zero.")
  public static long divide(long a, long b) {
    if (b == 0) {
      throw NumberErrors.divisionByZero();
    }
    return b == -1 ? negate(a) : a / b;
  }

  @SqlFunction(
      value = {"%(int8, int8) -> int8", "mod(int8, int8) -> int8"},
      help = "The remainder, with the sign of the dividend.")
  public static long remainder(long a, long b) {
    if (b == 0) {
      throw NumberErrors.divisionByZero();
    }
    return a % b;
  }

  @SqlFunction(value = "-(int8) -> int8", help = "Negation.")
  public static long negate(long a) {
    return subtract(0, a);
  }

  @SqlFunction(value = "+(int8) -> int8", help = "The number itself.", safe = true)
  public static long identity(long a) {
    return a;
  }

  @SqlFunction(
      value = {"abs(int8) -> int8", "@(int8) -> int8"},
      help = "The absolute value.")
  public static long abs(long a) {
    return a < 0 ? negate(a) : a;
  }

  @SqlFunction(value = "&(int8, int8) -> int8", help = "Bitwise AND.", safe = true)
  public static long and(long a, long b) {
    return a & b;
  }

  @SqlFunction(value = "|(int8, int8) -> int8", help = "Bitwise OR.", safe = true)
  public static long or(long a, long b) {
    return a | b;
  }

  @SqlFunction(value = "#(int8, int8) -> int8", help = "Bitwise exclusive OR.", safe = true)
  public static long xor(long a, long b) {
    return a ^ b;
  }

  @SqlFunction(value = "~(int8) -> int8", help = "Bitwise NOT.", safe = true)
  public static long not(long a) {
    return ~a;
  }

  @SqlFunction(value = "<<(int8, int4) -> int8", help = "Shifts bits to the left.", safe = true)
  public static long shiftLeft(long a, int count) {
    return a << count;
  }

  @SqlFunction(value = ">>(int8, int4) -> int8", help = "Shifts bits to the right.", safe = true)
  public static long shiftRight(long a, int count) {
    return a >> count;
  }

  @SqlFunction(value = "gcd(int8, int8) -> int8", help = "The greatest common divisor.")
  public static long gcd(long a, long b) {
    return b == 0 ? abs(a) : gcd(b, a % b);
  }

  @SqlFunction(value = "lcm(int8, int8) -> int8", help = "The least common multiple.")
  public static long lcm(long a, long b) {
    return a == 0 || b == 0 ? 0 : abs(multiply(a / gcd(a, b), b));
  }
}
