package org.patois.postgresql.number;

import org.patois.error.SqlError;
import org.patois.error.SqlState;

/** The errors that arithmetic shares, kept apart so that the operators stay small. */
public final class NumberErrors {
  private NumberErrors() {}

  public static SqlError divisionByZero() {
    return SqlState.DIVISION_BY_ZERO.error("division by zero");
  }

  public static SqlError floatOverflow() {
    return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("value out of range: overflow");
  }

  static SqlError floatUnderflow() {
    return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("value out of range: underflow");
  }

  static SqlError outOfDomain() {
    return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("input is out of range");
  }

  static SqlError negativeRoot() {
    return SqlState.INVALID_ARGUMENT_FOR_POWER.error(
        "cannot take square root of a negative number");
  }

  static SqlError zeroToNegativePower() {
    return SqlState.INVALID_ARGUMENT_FOR_POWER.error(
        "zero raised to a negative power is undefined");
  }

  static SqlError complexPower() {
    return SqlState.INVALID_ARGUMENT_FOR_POWER.error(
        "a negative number raised to a non-integer power yields a complex result");
  }

  /** Refuses the logarithm of a number with this sign, unless it is positive or NaN. */
  static void checkLogarithm(double sign) {
    if (sign <= 0) {
      throw SqlState.INVALID_ARGUMENT_FOR_LOGARITHM.error(
          "cannot take logarithm of %s", sign == 0 ? "zero" : "a negative number");
    }
  }

  static void checkOverflow(double result, double a, double b) {
    if (Double.isInfinite(result) && !Double.isInfinite(a) && !Double.isInfinite(b)) {
      throw floatOverflow();
    }
  }

  static void checkRange(double result, double a, double b) {
    checkOverflow(result, a, b);
    if (result == 0 && a != 0 && b != 0) {
      throw floatUnderflow();
    }
  }

  static void checkQuotient(double quotient, double a, double b) {
    if (b == 0 && !Double.isNaN(a)) {
      throw divisionByZero();
    }
    if (!Double.isInfinite(b)) {
      checkRange(quotient, a, b);
    }
  }
}
