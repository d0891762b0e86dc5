package org.patois.postgresql.number;

import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.SqlCast;
import org.patois.function.SqlFunction;

/** Arithmetic and bit operations whose result is an integer. */
public final class IntegerOperators {
  private IntegerOperators() {}

  public static SqlError outOfRange() {
    return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("integer out of range");
  }

  @SqlCast(value = "int8 -> int4", context = CastContext.ASSIGNMENT)
  public static int narrow(long value) {
    if (value != (int) value) {
      throw outOfRange();
    }
    return (int) value;
  }

  @SqlFunction(
      value = {
        "+(int4, int4) -> int4",
        "+(int4, int2) -> int4",
        "+(int2, int4) -> int4",
        "int4pl(int4, int4) -> int4"
      },
      help = "Addition.")
  public static int add(int a, int b) {
    try {
      return Math.addExact(a, b);
    } catch (ArithmeticException e) {
      throw outOfRange();
    }
  }

  @SqlFunction(
      value = {
        "-(int4, int4) -> int4",
        "-(int4, int2) -> int4",
        "-(int2, int4) -> int4",
        "int4mi(int4, int4) -> int4"
      },
      help = "Subtraction.")
  public static int subtract(int a, int b) {
    try {
      return Math.subtractExact(a, b);
    } catch (ArithmeticException e) {
      throw outOfRange();
    }
  }

  @SqlFunction(
      value = {
        "*(int4, int4) -> int4",
        "*(int4, int2) -> int4",
        "*(int2, int4) -> int4",
        "int4mul(int4, int4) -> int4"
      },
      help = "Multiplication.")
  public static int multiply(int a, int b) {
    try {
      return Math.multiplyExact(a, b);
    } catch (ArithmeticException e) {
      throw outOfRange();
    }
  }

  @SqlFunction(
      value = {
        "/(int4, int4) -> int4",
        "/(int4, int2) -> int4",
        "/(int2, int4) -> int4",
        "int4div(int4, int4) -> int4"
      },
      help = "Division, which truncates toward zero.")
  public static int divide(int a, int b) {
    if (b == 0) {
      throw NumberErrors.divisionByZero();
    }
    return b == -1 ? negate(a) : a / b;
  }

  @SqlFunction(
      value = {"%(int4, int4) -> int4", "mod(int4, int4) -> int4"},
      help = "The remainder, with the sign of the dividend.")
  public static int remainder(int a, int b) {
    if (b == 0) {
      throw NumberErrors.divisionByZero();
    }
    return a % b;
  }

  @SqlFunction(value = "-(int4) -> int4", help = "Negation.")
  public static int negate(int a) {
    return subtract(0, a);
  }

  @SqlFunction(value = "+(int4) -> int4", help = "The number itself.", safe = true)
  public static int identity(int a) {
    return a;
  }

  @SqlFunction(
      value = {"abs(int4) -> int4", "@(int4) -> int4"},
      help = "The absolute value.")
  public static int abs(int a) {
    return a < 0 ? negate(a) : a;
  }

  @SqlFunction(value = "&(int4, int4) -> int4", help = "Bitwise AND.", safe = true)
  public static int and(int a, int b) {
    return a & b;
  }

  @SqlFunction(value = "|(int4, int4) -> int4", help = "Bitwise OR.", safe = true)
  public static int or(int a, int b) {
    return a | b;
  }

  @SqlFunction(value = "#(int4, int4) -> int4", help = "Bitwise exclusive OR.", safe = true)
  public static int xor(int a, int b) {
    return a ^ b;
  }

  @SqlFunction(value = "~(int4) -> int4", help = "Bitwise NOT.", safe = true)
  public static int not(int a) {
    return ~a;
  }

  @SqlFunction(value = "<<(int4, int4) -> int4", help = "Shifts bits to the left.", safe = true)
  public static int shiftLeft(int a, int count) {
    return a << count;
  }

  @SqlFunction(value = ">>(int4, int4) -> int4", help = "Shifts bits to the right.", safe = true)
  public static int shiftRight(int a, int count) {
    return a >> count;
  }

  @SqlFunction(value = "gcd(int4, int4) -> int4", help = "The greatest common divisor.")
  public static int gcd(int a, int b) {
    return narrow(BigintOperators.gcd(a, b));
  }

  @SqlFunction(value = "lcm(int4, int4) -> int4", help = "The least common multiple.")
  public static int lcm(int a, int b) {
    return narrow(BigintOperators.lcm(a, b));
  }
}
