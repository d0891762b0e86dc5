package org.patois.postgresql.number;

import org.patois.function.SqlFunction;
import org.patois.math.CLibrary;

/**
 * Circular functions in degrees. Each is scaled by its own value at 30, 45 or 60 degrees, so that
 * those angles give exact answers.
 */
public final class DegreeTrigonometry {
  private DegreeTrigonometry() {}

  /** The sine from 0 to 30 degrees. */
  private static double nearSine(double angle) {
    return Math.sin(angle * Trigonometry.RADIANS_PER_DEGREE)
        / Math.sin(30 * Trigonometry.RADIANS_PER_DEGREE)
        / 2;
  }

  /** The cosine from 0 to 60 degrees. */
  private static double nearCosine(double angle) {
    return 1
        - (1 - Math.cos(angle * Trigonometry.RADIANS_PER_DEGREE))
            / (1 - Math.cos(60 * Trigonometry.RADIANS_PER_DEGREE))
            / 2;
  }

  /** The angle from 0 to 180 with the same cosine. */
  private static double halfTurn(double angle) {
    double size = Math.abs(Trigonometry.checkAngle(angle) % 360);
    return size > 180 ? 360 - size : size;
  }

  @SqlFunction(value = "sind(float8) -> float8", help = "The sine of an angle in degrees.")
  public static double sin(double angle) {
    double half = halfTurn(angle);
    double acute = half > 90 ? 180 - half : half;
    double size = acute <= 30 ? nearSine(acute) : nearCosine(90 - acute);
    double turn = angle % 360;
    return turn == 0 ? turn : (turn < 0) != (Math.abs(turn) > 180) ? -size : size;
  }

  @SqlFunction(value = "cosd(float8) -> float8", help = "The cosine of an angle in degrees.")
  public static double cos(double angle) {
    double half = halfTurn(angle);
    double acute = half > 90 ? 180 - half : half;
    double size = acute <= 60 ? nearCosine(acute) : nearSine(90 - acute);
    return half > 90 ? -size : size;
  }

  @SqlFunction(value = "tand(float8) -> float8", help = "The tangent of an angle in degrees.")
  public static double tan(double angle) {
    return sin(angle) / cos(angle) + 0.0;
  }

  @SqlFunction(value = "cotd(float8) -> float8", help = "The cotangent of an angle in degrees.")
  public static double cot(double angle) {
    return cos(angle) / sin(angle) + 0.0;
  }

  @SqlFunction(value = "asind(float8) -> float8", help = "The inverse sine, in degrees.")
  public static double asin(double x) {
    if (x < 0) {
      return -asin(-x);
    }
    return x <= 0.5
        ? CLibrary.asin(x) / CLibrary.asin(0.5) * 30
        : 90 - Trigonometry.acos(x) / CLibrary.acos(0.5) * 60;
  }

  @SqlFunction(value = "acosd(float8) -> float8", help = "The inverse cosine, in degrees.")
  public static double acos(double x) {
    return x <= 0.5 ? 90 - asin(x) : Trigonometry.acos(x) / CLibrary.acos(0.5) * 60;
  }

  @SqlFunction(
      value = "atand(float8) -> float8",
      help = "The inverse tangent, in degrees.",
      safe = true)
  public static double atan(double x) {
    return CLibrary.atan(x) / CLibrary.atan(1) * 45;
  }

  @SqlFunction(
      value = "atan2d(float8, float8) -> float8",
      help = "The inverse tangent of y / x, in degrees.",
      safe = true)
  public static double atan2(double y, double x) {
    return CLibrary.atan2(y, x) / CLibrary.atan(1) * 45;
  }
}
