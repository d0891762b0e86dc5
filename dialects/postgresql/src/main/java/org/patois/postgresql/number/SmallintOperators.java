package org.patois.postgresql.number;

import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.SqlCast;
import org.patois.function.SqlFunction;

/** Arithmetic and bit operations whose result is a smallint. */
public final class SmallintOperators {
  private SmallintOperators() {}

  public static SqlError outOfRange() {
    return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("smallint out of range");
  }

  @SqlCast(
      value = {"int4 -> int2", "int8 -> int2"},
      context = CastContext.ASSIGNMENT)
  public static short narrow(long value) {
    if (value != (short) value) {
      throw outOfRange();
    }
    return (short) value;
  }

  @SqlFunction(
      value = {"+(int2, int2) -> int2", "int2pl(int2, int2) -> int2"},
      help = "Addition.")
  public static short add(short a, short b) {
    return narrow(a + b);
  }

  @SqlFunction(
      value = {"-(int2, int2) -> int2", "int2mi(int2, int2) -> int2"},
      help = "Subtraction.")
  public static short subtract(short a, short b) {
    return narrow(a - b);
  }

  @SqlFunction(
      value = {"*(int2, int2) -> int2", "int2mul(int2, int2) -> int2"},
      help = "Multiplication.")
  public static short multiply(short a, short b) {
    return narrow(a * b);
  }

  @SqlFunction(
      value = {"/(int2, int2) -> int2", "int2div(int2, int2) -> int2"},
      help = "Division, which truncates toward zero.")
  public static short divide(short a, short b) {
    if (b == 0) {
      throw NumberErrors.divisionByZero();
    }
    return narrow(a / b);
  }

  @SqlFunction(
      value = {"%(int2, int2) -> int2", "mod(int2, int2) -> int2"},
      help = "The remainder, with the sign of the dividend.")
  public static short remainder(short a, short b) {
    if (b == 0) {
      throw NumberErrors.divisionByZero();
    }
    return (short) (a % b);
  }

  @SqlFunction(value = "-(int2) -> int2", help = "Negation.")
  public static short negate(short a) {
    return narrow(-a);
  }

  @SqlFunction(value = "+(int2) -> int2", help = "The number itself.", safe = true)
  public static short identity(short a) {
    return a;
  }

  @SqlFunction(
      value = {"abs(int2) -> int2", "@(int2) -> int2"},
      help = "The absolute value.")
  public static short abs(short a) {
    return a < 0 ? negate(a) : a;
  }

  @SqlFunction(value = "&(int2, int2) -> int2", help = "Bitwise AND.", safe = true)
  public static short and(short a, short b) {
    return (short) (a & b);
  }

  @SqlFunction(value = "|(int2, int2) -> int2", help = "Bitwise OR.", safe = true)
  public static short or(short a, short b) {
    return (short) (a | b);
  }

  @SqlFunction(value = "#(int2, int2) -> int2", help = "Bitwise exclusive OR.", safe = true)
  public static short xor(short a, short b) {
    return (short) (a ^ b);
  }

  @SqlFunction(value = "~(int2) -> int2", help = "Bitwise NOT.", safe = true)
  public static short not(short a) {
    return (short) ~a;
  }

  @SqlFunction(value = "<<(int2, int4) -> int2", help = "Shifts bits to the left.", safe = true)
  public static short shiftLeft(short a, int count) {
    return (short) (a << count);
  }

  @SqlFunction(value = ">>(int2, int4) -> int2", help = "Shifts bits to the right.", safe = true)
  public static short shiftRight(short a, int count) {
    return (short) (a >> count);
  }
}
