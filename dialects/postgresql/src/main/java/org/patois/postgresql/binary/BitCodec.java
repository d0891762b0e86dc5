package org.patois.postgresql.binary;

import java.sql.Types;
import java.util.List;
import org.patois.error.SqlState;
import org.patois.postgresql.input.InputText;
import org.patois.postgresql.text.StringFunctions;
import org.patois.session.Limits;
import org.patois.session.Session;
import org.patois.type.Codec;

/** The types bit and varbit. A value is a string of the characters 0 and 1. */
public final class BitCodec extends Codec<String> {
  private static final int MAX_LENGTH = 83886080;

  private final boolean varying;

  public BitCodec(boolean varying) {
    super(String.class, varying ? Types.OTHER : Types.BIT);
    this.varying = varying;
  }

  /** Reads binary digits, which may follow a b, or hexadecimal ones after an x. */
  public static String read(String text) {
    boolean hex = text.regionMatches(true, 0, "x", 0, 1);
    int radix = hex ? 16 : 2;
    StringBuilder bits = new StringBuilder();
    for (int at = hex || text.regionMatches(true, 0, "b", 0, 1) ? 1 : 0; at < text.length(); at++) {
      int digit = InputText.digit(text.charAt(at), radix);
      if (digit < 0) {
        throw SqlState.INVALID_TEXT_REPRESENTATION.error(
            "\"%c\" is not a valid %s digit", text.codePointAt(at), hex ? "hexadecimal" : "binary");
      }
      for (int mask = radix / 2; mask > 0; mask /= 2) {
        bits.append((digit & mask) == 0 ? '0' : '1');
      }
      Limits.checkValueSize(bits.length());
    }
    return bits.toString();
  }

  @Override
  public String parse(String text, Session session) {
    return read(text);
  }

  @Override
  public String format(String value, Session session) {
    return value;
  }

  @Override
  public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
    return InputText.checkLength(varying ? "varbit" : "bit", modifiers, MAX_LENGTH);
  }

  @Override
  public String fit(String bits, List<Integer> modifiers, boolean explicit) {
    int length = modifiers.get(0);
    if (bits.length() == length || (varying && bits.length() < length)) {
      return bits;
    }
    if (explicit) {
      return StringFunctions.padRight(bits, length, "0");
    }
    throw varying
        ? SqlState.STRING_DATA_RIGHT_TRUNCATION.error(
            "bit string too long for type bit varying(%d)", length)
        : SqlState.STRING_DATA_LENGTH_MISMATCH.error(
            "bit string length %d does not match type bit(%d)", bits.length(), length);
  }

  @Override
  public Object toJdbc(String bits, Session session) {
    return !varying && bits.length() == 1 ? Boolean.valueOf(bits.equals("1")) : bits;
  }
}
