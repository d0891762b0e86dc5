package org.patois.postgresql.number;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.google.common.base.Ascii;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.patois.error.SqlState;
import org.patois.postgresql.input.InputText;

/** Converts floats to and from text. */
public final class FloatText {
  private static final Pattern NUMBER =
      Pattern.compile(
          "[+-]?(?:0x(\\p{XDigit}++\\.?\\p{XDigit}*+|\\.\\p{XDigit}++)(p[+-]?\\d++)?"
              + "|(\\d++\\.?\\d*+|\\.\\d++)(?:e[+-]?\\d++)?)",
          Pattern.CASE_INSENSITIVE);

  private FloatText() {}

  public static double readDouble(String text) {
    return read(text, false);
  }

  public static float readFloat(String text) {
    return (float) read(text, true);
  }

  private static double read(String text, boolean single) {
    String typeName = single ? "real" : "double precision";
    String body = InputText.trim(text);
    Matcher number = NUMBER.matcher(body);
    if (!number.lookingAt()) {
      return switch (Ascii.toLowerCase(body)) {
        case "nan", "+nan", "-nan" -> Double.NaN;
        case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
        case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
        default -> throw InputText.invalid(typeName, text);
      };
    }
    boolean hex = number.group(1) != null;
    String literal = hex && number.group(2) == null ? number.group() + "p0" : number.group();
    double value = single ? Float.parseFloat(literal) : Double.parseDouble(literal);
    if (Double.isInfinite(value)
        || (value == 0 && number.group(hex ? 1 : 3).chars().anyMatch(c -> c > '0'))) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
          "\"%s\" is out of range for type %s", number.group(), typeName);
    }
    if (number.end() < body.length()) {
      throw InputText.invalid(typeName, text);
    }
    return value;
  }

  /** The shortest text that is nearer to this double than to any other. */
  public static String shortest(double value) {
    double size = Math.abs(value);
    if (size == 0 || !Double.isFinite(value)) {
      return special(value);
    }
    BigDecimal digits = new BigDecimal(NumberOutput.toString(size, true));
    if (size >= 0x1p53 || size < Double.MIN_NORMAL) {
      digits = strictlyNearest(digits, size, size - Math.nextDown(size), Math.ulp(size));
    }
    return layOut(value < 0, digits, 15);
  }

  /** The shortest text that is nearer to this float than to any other. */
  public static String shortest(float value) {
    float size = Math.abs(value);
    if (size == 0 || !Float.isFinite(value)) {
      return special(value);
    }
    BigDecimal digits = new BigDecimal(NumberOutput.toString(size, true));
    if (size >= 0x1p24f || size < Float.MIN_NORMAL) {
      digits = strictlyNearest(digits, size, size - Math.nextDown(size), Math.ulp(size));
    }
    return layOut(value < 0, digits, 6);
  }

  /**
   * Jackson's digits differ from PostgreSQL's in two ways: they may lie exactly halfway to the next
   * float (1e23), and there are never fewer than two (4.9e-324).
   */
  private static BigDecimal strictlyNearest(
      BigDecimal digits, double size, double gapBelow, double gapAbove) {
    BigDecimal exact = new BigDecimal(size);
    BigDecimal half = BigDecimal.valueOf(5, 1);
    BigDecimal low = exact.subtract(new BigDecimal(gapBelow).multiply(half));
    BigDecimal high = exact.add(new BigDecimal(gapAbove).multiply(half));
    if (size > 1 && digits.compareTo(low) > 0 && digits.compareTo(high) < 0) {
      return digits;
    }
    for (int precision = 1; ; precision++) {
      BigDecimal rounded = exact.round(new MathContext(precision, RoundingMode.HALF_EVEN));
      if (rounded.compareTo(low) > 0 && rounded.compareTo(high) < 0) {
        return rounded;
      }
    }
  }

  /** The value to a number of significant digits, as C's %g writes it. */
  public static String rounded(double value, int precision) {
    if (value == 0 || !Double.isFinite(value)) {
      return special(value);
    }
    MathContext context = new MathContext(precision, RoundingMode.HALF_EVEN);
    return layOut(value < 0, new BigDecimal(Math.abs(value), context), precision);
  }

  private static String special(double value) {
    return value != 0 ? Double.toString(value) : 1 / value < 0 ? "-0" : "0";
  }

  private static String layOut(boolean negative, BigDecimal size, int plainDigits) {
    BigDecimal stripped = size.stripTrailingZeros();
    int exponent = stripped.precision() - stripped.scale() - 1;
    String sign = negative ? "-" : "";
    if (exponent >= -4 && exponent < plainDigits) {
      return sign + stripped.toPlainString();
    }
    return sign
        + stripped.scaleByPowerOfTen(-exponent).toPlainString()
        + (exponent < 0 ? "e-" : "e+")
        + (Math.abs(exponent) < 10 ? "0" : "")
        + Math.abs(exponent);
  }
}
