package org.patois.sqlite.value;

import java.math.BigInteger;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * The decimal digits that SQLite prints for a real. It finds 18 or 19 of them with 64-bit
 * arithmetic and then rounds those, so the last may differ from the true one.
 *
 * @param digits with no trailing zeros, unless the value is zero
 * @param point how many digits come before the decimal point
 */
public record RealDigits(String digits, int point) {
  private static final int LOWEST_POWER = -348;

  /** The leading 64 bits of each power of ten, filled as they are needed. */
  private static final AtomicLongArray POWERS = new AtomicLongArray(-2 * LOWEST_POWER);

  /** The text of a real, as CAST gives it. */
  public static String toText(double value) {
    if (Double.isInfinite(value)) {
      return value < 0 ? "-Inf" : "Inf";
    }
    if (Math.abs(value) < 1e15 && value == Math.rint(value)) {
      return (long) value + ".0";
    }
    RealDigits real = of(Math.abs(value), 17, 20);
    int exponent = real.point - 1;
    boolean scientific = exponent < -4 || exponent > 16;
    int before = scientific ? 1 : real.point;
    String text = real.layOut(before, Math.max(1, real.digits.length() - before));
    return (value < 0 ? "-" : "") + text + (scientific ? real.exponentText('e') : "");
  }

  /** Like {@link #toText}, with an infinity as a number that reads back as one. */
  public static String toLiteral(double value) {
    return Double.isInfinite(value) ? (value < 0 ? "-9.0e+999" : "9.0e+999") : toText(value);
  }

  /**
   * Finds the digits of a finite value that is not negative.
   *
   * @param wanted if positive, a number of significant digits; otherwise minus a number of decimals
   * @param most the most digits to keep in any case
   */
  public static RealDigits of(double value, int wanted, int most) {
    if (value == 0) {
      return new RealDigits("0", 1);
    }
    RealDigits all = approximate(value, wanted <= 0 || wanted >= 18 ? 18 : wanted + 1);
    int keep = wanted > 0 ? wanted : all.point - wanted;
    if (keep == 0 && all.digits.charAt(0) >= '5') {
      return new RealDigits("1", all.point + 1);
    }
    if (keep <= 0 || (keep >= all.digits.length() && all.digits.length() <= most)) {
      return all.round(all.digits.length());
    }
    keep = Math.min(keep, most);
    return all.round(keep == 17 ? all.shortened(value) : keep);
  }

  private static RealDigits approximate(double value, int count) {
    int magnitude = Math.getExponent(value);
    if (magnitude < Double.MIN_EXPONENT) {
      magnitude = Math.getExponent(value * 0x1p64) - 64;
    }
    long significand = (long) Math.scalb(value, 52 - magnitude) << 11;
    int power = count - 1 - ((magnitude * 78913) >> 18);
    long factor = powerOfTen(power);
    // Both factors have their top bit set, which the signed product takes as negative.
    long product = Math.multiplyHigh(significand, factor) + significand + factor;
    long halves = product >>> (61 - magnitude - ((power * 108853) >> 15));
    String digits = Long.toString((halves >>> 1) + (count == 18 ? halves & 1 : 0));
    return new RealDigits(digits, digits.length() - power);
  }

  private static long powerOfTen(int power) {
    long bits = POWERS.get(power - LOWEST_POWER);
    if (bits == 0) {
      BigInteger exact = BigInteger.TEN.pow(Math.abs(power));
      BigInteger scaled = power < 0 ? BigInteger.ONE.shiftLeft(1300).divide(exact) : exact;
      bits = scaled.shiftRight(scaled.bitLength() - 64).longValue();
      POWERS.set(power - LOWEST_POWER, bits);
    }
    return bits;
  }

  /** Seventeen, or fewer where dropping a tail of nines or zeros gives the same real. */
  private int shortened(double value) {
    boolean nines = digits.startsWith("99", 14);
    if (!nines && point < digits.length() && !digits.startsWith("000", 13)) {
      return 17;
    }
    int end = nines ? 14 : 13;
    while (end > 0 && digits.charAt(end - 1) == (nines ? '9' : '0')) {
      end--;
    }
    long head = (end == 0 ? 0 : Long.parseLong(digits, 0, end, 10)) + (nines ? 1 : 0);
    return SqliteNumbers.scale(head, point - end) == value ? end + 1 : 17;
  }

  private RealDigits round(int keep) {
    long kept = Long.parseLong(digits, 0, keep, 10);
    String rounded =
        Long.toString(kept + (keep < digits.length() && digits.charAt(keep) >= '5' ? 1 : 0));
    int end = rounded.length();
    while (rounded.charAt(end - 1) == '0') {
      end--;
    }
    return new RealDigits(rounded.substring(0, end), point + rounded.length() - keep);
  }

  /** The digits, padded with zeros, with a point after {@code before} of them. */
  public String layOut(int before, int decimals) {
    StringBuilder text = new StringBuilder(before > 0 ? "" : "0.");
    for (int i = Math.min(0, before); i < before + decimals; i++) {
      text.append(i >= 0 && i < digits.length() ? digits.charAt(i) : '0');
      if (i + 1 == before) {
        text.append('.');
      }
    }
    return text.toString();
  }

  public String exponentText(char letter) {
    int size = Math.abs(point - 1);
    return letter + (point < 1 ? "-" : "+") + (size < 10 ? "0" : "") + size;
  }
}
