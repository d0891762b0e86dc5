package org.patois.math;

import org.apache.commons.math3.util.FastMath;

/**
 * The functions for which Java's last digit often differs from that of glibc, which the engines
 * call. Each uses a formula that rounds as glibc's does. Outside its domain a function gives NaN.
 */
public final class CLibrary {
  /** Above this, x² + 1 is x² to the precision of a double. */
  private static final double HUGE = 0x1p28;

  /** Above this, e^-x no longer shows beside e^x. */
  private static final double ONE_SIDED = 22;

  private static final double LN_2 = Math.log(2);
  private static final double LN_MAX = Math.log(Double.MAX_VALUE);

  /** A polynomial near the cube root from 0.5 to 1, highest power first. */
  private static final double[] CUBE_ROOT_GUESS = {
    -0.145263899385486377,
    0.784932344976639262,
    -1.83469277483613086,
    2.44693122563534430,
    -2.11499494167371287,
    1.50819193781584896,
    0.354895765043919860
  };

  private static final double[] CUBE_ROOTS_OF_1_2_4 = {
    1, 1.2599210498948731648, 1.5874010519681994748
  };

  private CLibrary() {}

  /** One step of Halley's method from a guess, which is why the root of 27 is not quite 3. */
  public static double cbrt(double x) {
    if (x == 0 || !Double.isFinite(x)) {
      return x;
    }
    int exponent = exponent(x) + 1;
    double fraction = Math.scalb(Math.abs(x), -exponent);
    double guess = 0;
    for (double coefficient : CUBE_ROOT_GUESS) {
      guess = guess * fraction + coefficient;
    }
    double cube = guess * guess * guess;
    double root = guess * (cube + 2 * fraction) / (2 * cube + fraction);
    double rest = CUBE_ROOTS_OF_1_2_4[Math.abs(exponent % 3)];
    return Math.copySign(Math.scalb(root * (exponent < 0 ? 1 / rest : rest), exponent / 3), x);
  }

  /** Also right for subnormal numbers. */
  private static int exponent(double x) {
    return Math.abs(x) < Double.MIN_NORMAL
        ? Math.getExponent(x * 0x1p64) - 64
        : Math.getExponent(x);
  }

  public static double asin(double x) {
    return FastMath.asin(x);
  }

  public static double acos(double x) {
    return FastMath.acos(x);
  }

  public static double atan(double x) {
    return FastMath.atan(x);
  }

  public static double atan2(double y, double x) {
    return FastMath.atan2(y, x);
  }

  public static double log10(double x) {
    return StrictMath.log10(x);
  }

  public static double sinh(double x) {
    return Math.abs(x) < ONE_SIDED ? Math.sinh(x) : Math.copySign(halfExp(Math.abs(x)), x);
  }

  public static double cosh(double x) {
    double size = Math.abs(x);
    if (size < LN_2 / 2) {
      return Math.cosh(x);
    }
    double half = halfExp(size);
    return size < ONE_SIDED ? half + 0.25 / half : half;
  }

  /** Half of e^x, also where the whole would overflow. */
  private static double halfExp(double x) {
    return x < LN_MAX ? Math.exp(x) / 2 : Math.exp(x / 2) / 2 * Math.exp(x / 2);
  }

  public static double asinh(double x) {
    double size = Math.abs(x);
    double root = Math.sqrt(x * x + 1);
    // Each range has the form of ln(x + root) that loses no digits there.
    double result =
        size > HUGE
            ? Math.log(size) + LN_2
            : size > 2
                ? Math.log(2 * size + 1 / (root + size))
                : Math.log1p(size + x * x / (1 + root));
    return Math.copySign(result, x);
  }

  public static double acosh(double x) {
    if (x > 2) {
      return x > HUGE ? Math.log(x) + LN_2 : Math.log(2 * x - 1 / (x + Math.sqrt(x * x - 1)));
    }
    double excess = x - 1;
    return excess < 0 ? Double.NaN : Math.log1p(excess + Math.sqrt(2 * excess + excess * excess));
  }

  public static double atanh(double x) {
    double size = Math.abs(x);
    double twice = 2 * size;
    return Math.copySign(
        Math.log1p(size < 0.5 ? twice + twice * size / (1 - size) : twice / (1 - size)) / 2, x);
  }
}
