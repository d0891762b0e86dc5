package org.patois.postgresql.picture;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.Library;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.postgresql.number.BigintOperators;
import org.patois.postgresql.number.IntegerOperators;
import org.patois.postgresql.number.NumberCasts;
import org.patois.postgresql.number.Numeric;
import org.patois.postgresql.number.NumericOperators;

/** Formatting and reading numbers by template, in the C locale. */
public final class PictureFamily {
  private PictureFamily() {}

  public static void register(Library.Builder builder) {
    builder.declare(PictureFamily.class);
  }

  @SqlFunction(
      value = "to_char(numeric, text) -> text",
      help = "Formats a number by a template.",
      volatility = Volatility.STABLE)
  public static String formatNumeric(CallSite site, Numeric value, String template) {
    Picture picture = site.prepare(template, Picture::new);
    if (picture.has(Symbol.RN)) {
      return roman(picture, NumberCasts.numericToInteger(value));
    }
    if (picture.has(Symbol.EEEE)) {
      return value.isFinite()
          ? scientific(picture, value.signum() < 0, value.toBigDecimal(), RoundingMode.HALF_UP)
          : notFinite(picture);
    }
    Numeric shifted = value.multiply(Numeric.of(1, -picture.shift()));
    return new PictureWriter(
            picture,
            NumericOperators.roundTo(shifted, picture.decimals()).toString(),
            picture.decimals())
        .write();
  }

  @SqlFunction(
      value = "to_char(int4, text) -> text",
      help = "Formats a number by a template.",
      volatility = Volatility.STABLE)
  public static String formatInteger(CallSite site, int value, String template) {
    Picture picture = site.prepare(template, Picture::new);
    if (picture.has(Symbol.EEEE)) {
      return formatDouble(site, value, template);
    }
    if (!picture.has(Symbol.RN)) {
      IntegerOperators.multiply(value, NumberCasts.floatToInteger(Math.pow(10, picture.shift())));
    }
    return formatNumeric(site, Numeric.of(value), template);
  }

  @SqlFunction(
      value = "to_char(int8, text) -> text",
      help = "Formats a number by a template.",
      volatility = Volatility.STABLE)
  public static String formatBigint(CallSite site, long value, String template) {
    Picture picture = site.prepare(template, Picture::new);
    if (!picture.has(Symbol.RN)) {
      BigintOperators.multiply(value, NumberCasts.floatToBigint(Math.pow(10, picture.shift())));
    }
    return formatNumeric(site, Numeric.of(value), template);
  }

  @SqlFunction(
      value = "to_char(float4, text) -> text",
      help = "Formats a number by a template.",
      volatility = Volatility.STABLE)
  public static String formatReal(CallSite site, float value, String template) {
    Picture picture = site.prepare(template, Picture::new);
    return formatFloat(picture, value, value * (float) Math.pow(10, picture.shift()), 6);
  }

  @SqlFunction(
      value = "to_char(float8, text) -> text",
      help = "Formats a number by a template.",
      volatility = Volatility.STABLE)
  public static String formatDouble(CallSite site, double value, String template) {
    Picture picture = site.prepare(template, Picture::new);
    return formatFloat(picture, value, value * Math.pow(10, picture.shift()), 15);
  }

  @SqlFunction(
      value = "to_number(text, text) -> numeric",
      help = "Reads a number by a template.",
      volatility = Volatility.STABLE)
  public static @Nullable Numeric read(CallSite site, String text, String template) {
    return template.isEmpty()
        ? null
        : new PictureReader(site.prepare(template, Picture::new), text).read();
  }

  /** Decimals beyond the type's reliable digits are dropped. */
  private static String formatFloat(
      Picture picture, double value, double shifted, int reliableDigits) {
    boolean negative = Double.compare(value, 0) < 0;
    if (picture.has(Symbol.RN)) {
      return roman(picture, Math.rint(value));
    }
    if (picture.has(Symbol.EEEE)) {
      return Double.isFinite(value)
          ? scientific(picture, negative, new BigDecimal(value), RoundingMode.HALF_EVEN)
          : notFinite(picture);
    }
    double size = Math.abs(shifted);
    int decimals =
        Math.max(0, Math.min(picture.decimals(), reliableDigits - fixed(size, 0).length()));
    return new PictureWriter(picture, (negative ? "-" : "") + fixed(size, decimals), decimals)
        .write();
  }

  private static String fixed(double size, int decimals) {
    return Double.isFinite(size)
        ? new BigDecimal(size).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString()
        : Double.toString(size);
  }

  private static String scientific(
      Picture picture, boolean negative, BigDecimal value, RoundingMode mode) {
    // A float that rounds up to ten starts a new decade; a numeric prints as 10.00e+00.
    BigDecimal size =
        mode == RoundingMode.HALF_EVEN
            ? value.abs().round(new MathContext(picture.decimals() + 1, mode))
            : value.abs();
    int exponent = size.signum() == 0 ? 0 : size.precision() - size.scale() - 1;
    String mantissa =
        size.scaleByPowerOfTen(-exponent).setScale(picture.decimals(), mode).toPlainString();
    return String.format(Locale.ROOT, "%s%se%+03d", negative ? "-" : " ", mantissa, exponent);
  }

  private static String notFinite(Picture picture) {
    return " " + "#".repeat(picture.digits()) + "." + "#".repeat(picture.decimals() + 4);
  }

  private static String roman(Picture picture, double whole) {
    StringBuilder numeral = new StringBuilder();
    if (whole >= 1 && whole <= 3999) {
      String[] letters = {"M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"};
      int[] worths = {1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1};
      int rest = (int) whole;
      for (int i = 0; i < worths.length; rest %= worths[i++]) {
        numeral.append(letters[i].repeat(rest / worths[i]));
      }
    }
    return new PictureWriter(picture, numeral.isEmpty() ? "#".repeat(15) : numeral.toString(), 0)
        .write();
  }
}
