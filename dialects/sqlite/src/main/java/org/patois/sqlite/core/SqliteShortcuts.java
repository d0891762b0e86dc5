package org.patois.sqlite.core;

import org.patois.function.Shortcut;

/** SQLite's operators and conversions for values whose storage class is known. */
public final class SqliteShortcuts {
  private SqliteShortcuts() {}

  @Shortcut("+")
  public static long add(long a, long b) {
    return Math.addExact(a, b);
  }

  @Shortcut("+")
  public static double add(double a, double b) {
    return number(a + b);
  }

  @Shortcut("-")
  public static long subtract(long a, long b) {
    return Math.subtractExact(a, b);
  }

  @Shortcut("-")
  public static double subtract(double a, double b) {
    return number(a - b);
  }

  @Shortcut("-")
  public static long negate(long a) {
    return Math.negateExact(a);
  }

  @Shortcut("*")
  public static long multiply(long a, long b) {
    return Math.multiplyExact(a, b);
  }

  @Shortcut("*")
  public static double multiply(double a, double b) {
    return number(a * b);
  }

  @Shortcut("/")
  public static long divide(long a, long b) {
    return b == -1 ? Math.negateExact(a) : a / b;
  }

  @Shortcut("/")
  public static double divide(double a, double b) {
    return number(b == 0 ? Double.NaN : a / b);
  }

  @Shortcut("%")
  public static long remainder(long a, long b) {
    return a % b;
  }

  /** NaN would be NULL. */
  private static double number(double result) {
    if (Double.isNaN(result)) {
      throw new ArithmeticException();
    }
    return result;
  }

  @Shortcut({"integer", "$cast_integer", "$cast_numeric", "$affinity_numeric", "$affinity_integer"})
  public static long unchanged(long value) {
    return value;
  }

  @Shortcut({"real", "$cast_real", "$cast_numeric"})
  public static double unchanged(double value) {
    return value;
  }

  @Shortcut({"text", "$cast_text", "$affinity_text"})
  public static String unchanged(String value) {
    return value;
  }

  @Shortcut({"real", "$cast_real", "$affinity_real"})
  public static double toReal(long value) {
    return (double) value;
  }

  @Shortcut("bool")
  public static boolean isTrue(long value) {
    return value != 0;
  }
}
