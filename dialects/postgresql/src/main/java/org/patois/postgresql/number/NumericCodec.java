package org.patois.postgresql.number;

import com.fasterxml.jackson.core.io.NumberInput;
import com.google.common.base.Ascii;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.sql.Types;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.postgresql.input.InputText;
import org.patois.session.Session;
import org.patois.type.Codec;

/** Reads numeric's input text and applies numeric(precision, scale). */
public final class NumericCodec extends Codec<Numeric> {
  private static final int MAX_PRECISION = 1000;

  NumericCodec() {
    super(Numeric.class, Types.NUMERIC);
  }

  /** Reads input text, or a numeric literal of any radix. */
  public static Numeric read(String text) {
    String body = InputText.trim(text);
    boolean negative = body.startsWith("-");
    int start = negative || body.startsWith("+") ? 1 : 0;
    if (start < body.length() && body.charAt(start) > '9') {
      return switch (Ascii.toLowerCase(body)) {
        case "nan" -> Numeric.NAN;
        case "inf", "+inf", "infinity", "+infinity" -> Numeric.POSITIVE_INFINITY;
        case "-inf", "-infinity" -> Numeric.NEGATIVE_INFINITY;
        default -> throw InputText.invalid("numeric", text);
      };
    }
    int radix = IntegerCodec.radixAt(body, start);
    Numeric size = radix == 10 ? readDecimal(body, start) : readInteger(body, start + 2, radix);
    if (size == null) {
      throw InputText.invalid("numeric", text);
    }
    return negative ? size.negate() : size;
  }

  private static @Nullable Numeric readInteger(String body, int start, int radix) {
    StringBuilder digits = new StringBuilder();
    int end = readDigits(body, body.startsWith("_", start) ? start + 1 : start, radix, digits);
    if (digits.isEmpty() || end < body.length()) {
      return null;
    }
    if (significantLength(digits) * Math.log10(radix) > Numeric.MAX_INTEGER_DIGITS + 2) {
      throw Numeric.overflow();
    }
    return Numeric.of(new BigDecimal(new BigInteger(digits.toString(), radix)));
  }

  private static @Nullable Numeric readDecimal(String body, int start) {
    StringBuilder digits = new StringBuilder();
    int at = readDigits(body, start, 10, digits);
    int integerDigits = digits.length();
    if (body.startsWith(".", at)) {
      at = readDigits(body, at + 1, 10, digits);
    }
    if (digits.isEmpty()) {
      return null;
    }
    long scale = digits.length() - integerDigits;
    if (body.regionMatches(true, at, "e", 0, 1)) {
      boolean negative = body.startsWith("-", ++at);
      StringBuilder exponent = new StringBuilder();
      at = readDigits(body, negative || body.startsWith("+", at) ? at + 1 : at, 10, exponent);
      if (exponent.isEmpty()) {
        return null;
      }
      if (significantLength(exponent) > 10
          || Long.parseLong(exponent.toString()) > Integer.MAX_VALUE / 2) {
        throw Numeric.overflow();
      }
      scale += Long.parseLong(exponent.toString()) * (negative ? 1 : -1);
    }
    if (at < body.length()) {
      return null;
    }
    int length = significantLength(digits);
    if (length > Numeric.MAX_INTEGER_DIGITS + Numeric.MAX_SCALE) {
      throw Numeric.overflow();
    }
    return length <= Numeric.MAX_COMPACT_SCALE
        ? Numeric.of(Long.parseLong(digits, 0, digits.length(), 10), (int) scale)
        : Numeric.of(
            new BigDecimal(NumberInput.parseBigInteger(digits.toString(), true), (int) scale));
  }

  private static int significantLength(StringBuilder digits) {
    int zeros = 0;
    while (zeros < digits.length() && digits.charAt(zeros) == '0') {
      zeros++;
    }
    return digits.length() - zeros;
  }

  /** Collects digits, with single underscores between them, and returns the place after them. */
  private static int readDigits(String body, int start, int radix, StringBuilder digits) {
    int at = start;
    while (at < body.length()) {
      int next = body.charAt(at) == '_' && at > start && at + 1 < body.length() ? at + 1 : at;
      if (InputText.digit(body.charAt(next), radix) < 0) {
        break;
      }
      digits.append(body.charAt(next));
      at = next + 1;
    }
    return at;
  }

  @Override
  public Numeric parse(String text, Session session) {
    return read(text);
  }

  @Override
  public String format(Numeric value, Session session) {
    return value.toString();
  }

  /** Returns both the precision and the scale. */
  @Override
  public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
    if (modifiers.size() > 2) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("invalid NUMERIC type modifier");
    }
    int precision = modifiers.get(0);
    int scale = modifiers.size() == 2 ? modifiers.get(1) : 0;
    if (precision < 1 || precision > MAX_PRECISION) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "NUMERIC precision %d must be between 1 and %d", precision, MAX_PRECISION);
    }
    if (scale < -MAX_PRECISION || scale > MAX_PRECISION) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "NUMERIC scale %d must be between %d and %d", scale, -MAX_PRECISION, MAX_PRECISION);
    }
    return List.of(precision, scale);
  }

  @Override
  public Numeric fit(Numeric value, List<Integer> modifiers, boolean explicit) {
    if (value.isNaN() || modifiers.isEmpty()) {
      return value;
    }
    int scale = modifiers.get(1);
    Numeric rounded = value.round(scale, RoundingMode.HALF_UP);
    if (value.isInfinite() || !rounded.isBelowPowerOfTen(modifiers.get(0) - scale)) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("numeric field overflow");
    }
    return rounded;
  }

  @Override
  public Object toJdbc(Numeric value, Session session) {
    return value.isFinite() ? value.toBigDecimal() : Double.valueOf(value.toDouble());
  }
}
