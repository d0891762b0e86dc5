package org.patois.cockroachdb.typing;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * A numeric constant of CockroachDB. Arithmetic on constants is exact, and the result takes a type
 * only when its context asks for one.
 *
 * @param integer whether it is written, or computed, as an integer
 * @param text as written, which keeps a decimal's trailing zeros; null once computed
 */
record ExactNumber(BigFraction value, boolean integer, @Nullable String text) {
  private static final int MAX_DIGITS = 2000;
  private static final int MAX_EXPONENT = 10_000;
  private static final int MAX_BITS = 4 * MAX_EXPONENT;
  private static final MathContext QUOTIENT = new MathContext(20, RoundingMode.HALF_UP);

  /** Null for a number so large or small that it is left to the decimal type. */
  static @Nullable ExactNumber parse(String text) {
    int exponent = Math.max(text.indexOf('e'), text.indexOf('E'));
    if (text.length() > MAX_DIGITS || (exponent >= 0 && text.length() - exponent > 7)) {
      return null;
    }
    BigDecimal decimal = new BigDecimal(text);
    if (Math.abs(decimal.scale()) > MAX_EXPONENT) {
      return null;
    }
    BigFraction value =
        new BigFraction(decimal.unscaledValue())
            .multiply(BigFraction.ONE.multiply(10).pow(-decimal.scale()));
    return new ExactNumber(value, exponent < 0 && text.indexOf('.') < 0, text);
  }

  boolean isWhole() {
    return value.getDenominator().equals(BigInteger.ONE);
  }

  boolean fitsLong() {
    return isWhole() && value.getNumerator().bitLength() < Long.SIZE;
  }

  String decimalText() {
    if (text != null || isWhole()) {
      return text != null ? text : value.getNumerator().toString();
    }
    return new BigDecimal(value.getNumerator())
        .divide(new BigDecimal(value.getDenominator()), QUOTIENT)
        .toString();
  }

  /** A constant has no negative zero. */
  double toDouble() {
    return new BigDecimal(value.getNumerator())
        .divide(new BigDecimal(value.getDenominator()), new MathContext(MAX_DIGITS / 2))
        .doubleValue();
  }

  @Nullable ExactNumber prefix(String symbol) {
    return switch (symbol) {
      case "+" -> this;
      case "-" -> new ExactNumber(value.negate(), integer, null);
      default -> null;
    };
  }

  /** Null where the operation is left to run on typed values. */
  @Nullable ExactNumber infix(String symbol, ExactNumber other) {
    boolean integers = integer && other.integer;
    if (value.getNumerator().bitLength() + value.getDenominator().bitLength() > MAX_BITS) {
      return null;
    }
    return switch (symbol) {
      case "+" -> new ExactNumber(value.add(other.value), integers, null);
      case "-" -> new ExactNumber(value.subtract(other.value), integers, null);
      case "*" -> new ExactNumber(value.multiply(other.value), integers, null);
      case "/" ->
          other.value.getNumerator().signum() == 0
              ? null
              : new ExactNumber(value.divide(other.value), false, null);
      default ->
          integers ? ofIntegers(symbol, value.getNumerator(), other.value.getNumerator()) : null;
    };
  }

  private static @Nullable ExactNumber ofIntegers(String symbol, BigInteger a, BigInteger b) {
    BigInteger result =
        switch (symbol) {
          case "//" -> b.signum() == 0 ? null : a.divide(b);
          case "%" -> b.signum() == 0 ? null : a.remainder(b);
          case "&" -> a.and(b);
          case "|" -> a.or(b);
          case "#" -> a.xor(b);
          default -> null;
        };
    return result == null ? null : new ExactNumber(new BigFraction(result), true, null);
  }

  @Override
  public String toString() {
    return decimalText();
  }
}
