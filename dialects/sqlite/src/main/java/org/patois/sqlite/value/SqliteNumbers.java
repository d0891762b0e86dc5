package org.patois.sqlite.value;

import org.jspecify.annotations.Nullable;

/** Reads numbers from text, where any prefix that is a number will do. */
public final class SqliteNumbers {
  /** Digits are dropped once the significand, unsigned, reaches this. */
  private static final long FULL = Long.divideUnsigned(-10L, 10);

  private static final double[] EXACT_POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private final String text;
  private int position;
  private final boolean negative;
  private long significand;
  private int exponent;
  private boolean hasDigits;
  private boolean real;

  private SqliteNumbers(String text, boolean integerOnly) {
    this.text = text;
    skipSpaces();
    negative = readSign();
    readDigits(false);
    if (!integerOnly) {
      if (peek() == '.') {
        position++;
        readDigits(true);
        real = hasDigits;
      }
      if (hasDigits && (peek() | 0x20) == 'e') {
        readExponent();
      }
    }
  }

  /** The real that text starts with, or 0. Only its first 19 or 20 digits count. */
  public static double parseReal(String text) {
    return new SqliteNumbers(text, false).toReal();
  }

  /** The integer that text starts with, clamped to 64 bits, or 0. */
  public static long parseInteger(String text) {
    SqliteNumbers number = new SqliteNumbers(text, true);
    return number.fitsInteger()
        ? number.toInteger()
        : number.negative ? Long.MIN_VALUE : Long.MAX_VALUE;
  }

  /** The Long or Double that text starts with, as arithmetic reads it. */
  public static Number parsePrefix(String text) {
    SqliteNumbers number = new SqliteNumbers(text, false);
    number.skipSpaces();
    // A NUL ends the text for SQLite's reader of reals, but is a fault to its reader of integers.
    number.real |= number.hasDigits && number.position < text.length() && number.peek() == 0;
    return number.toNumber();
  }

  /** The Long or Double that is the whole text but for white space, or null. */
  public static @Nullable Number parseWhole(String text) {
    SqliteNumbers number = new SqliteNumbers(text, false);
    number.skipSpaces();
    return number.hasDigits && number.peek() == 0 ? number.toNumber() : null;
  }

  public static boolean isSpace(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  public static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  private char peek() {
    return position < text.length() ? text.charAt(position) : 0;
  }

  private void skipSpaces() {
    while (isSpace(peek())) {
      position++;
    }
  }

  private boolean readSign() {
    char sign = peek();
    position += sign == '-' || sign == '+' ? 1 : 0;
    return sign == '-';
  }

  private void readDigits(boolean fraction) {
    for (; isDigit(peek()); position++) {
      hasDigits = true;
      if (Long.compareUnsigned(significand, FULL) < 0) {
        significand = significand * 10 + (peek() - '0');
        exponent -= fraction ? 1 : 0;
      } else if (!fraction) {
        exponent++;
      }
    }
  }

  private void readExponent() {
    int start = position++;
    boolean down = readSign();
    if (!isDigit(peek())) {
      position = start;
      return;
    }
    int written = 0;
    for (; isDigit(peek()); position++) {
      written = written < 10000 ? written * 10 + (peek() - '0') : 10000;
    }
    exponent += down ? -written : written;
    real = true;
  }

  private boolean fitsInteger() {
    return !real
        && exponent == 0
        && (significand >= 0 || (negative && significand == Long.MIN_VALUE));
  }

  private long toInteger() {
    return negative ? -significand : significand;
  }

  private double toReal() {
    double magnitude = scale(significand, exponent);
    return negative && hasDigits ? -magnitude : magnitude;
  }

  private Number toNumber() {
    return fitsInteger() ? (Number) toInteger() : (Number) toReal();
  }

  /** The double nearest to an unsigned significand times a power of ten. */
  static double scale(long significand, int exponent) {
    if (significand >>> 53 == 0 && Math.abs(exponent) < EXACT_POWERS.length) {
      return exponent < 0
          ? significand / EXACT_POWERS[-exponent]
          : significand * EXACT_POWERS[exponent];
    }
    return Double.parseDouble(Long.toUnsignedString(significand) + "e" + exponent);
  }
}
