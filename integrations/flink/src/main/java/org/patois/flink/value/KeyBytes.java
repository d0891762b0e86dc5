package org.patois.flink.value;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Ints;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.util.List;
import org.patois.type.Ordering;
import org.patois.type.Utf8;

/** Writes what {@link Ordering#plain} gives as bytes that sort alike. */
final class KeyBytes {
  /** The first byte of each part, in the order of the parts. */
  private enum Tag {
    END_OF_LIST,
    FALSE,
    TRUE,
    MINUS_INFINITY,
    NEGATIVE,
    ZERO,
    POSITIVE,
    INFINITY,
    NAN,
    TEXT,
    BYTES,
    LIST
  }

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  private KeyBytes() {}

  static byte[] of(Object plain) {
    KeyBytes key = new KeyBytes();
    key.write(plain);
    return key.out.toByteArray();
  }

  private void write(Object part) {
    if (part instanceof Boolean truth) {
      tag(truth ? Tag.TRUE : Tag.FALSE);
    } else if (part instanceof Double real && !Double.isFinite(real)) {
      tag(real.isNaN() ? Tag.NAN : real > 0 ? Tag.INFINITY : Tag.MINUS_INFINITY);
    } else if (part instanceof Double real) {
      number(new BigDecimal(real));
    } else if (part instanceof Number number) {
      number(number instanceof BigDecimal exact ? exact : BigDecimal.valueOf(number.longValue()));
    } else if (part instanceof String text) {
      bytes(Tag.TEXT, Utf8.encode(text));
    } else if (part instanceof byte[] bytes) {
      bytes(Tag.BYTES, bytes);
    } else {
      tag(Tag.LIST);
      ((List<?>) part).forEach(this::write);
      tag(Tag.END_OF_LIST);
    }
  }

  private void tag(Tag tag) {
    out.write(tag.ordinal());
  }

  /** The exponent, then the digits without their last zeros. A negative number inverts them. */
  private void number(BigDecimal number) {
    int sign = number.signum();
    tag(sign == 0 ? Tag.ZERO : sign > 0 ? Tag.POSITIVE : Tag.NEGATIVE);
    if (sign == 0) {
      return;
    }
    int inversion = sign < 0 ? -1 : 0;
    String digits = number.unscaledValue().abs().toString();
    int exponent = digits.length() - number.scale();
    out.writeBytes(Ints.toByteArray(exponent ^ Integer.MIN_VALUE ^ inversion));
    CharMatcher.is('0').trimTrailingFrom(digits).chars().forEach(c -> out.write(c ^ inversion));
    out.write(inversion);
  }

  /** Two zeros end the bytes, so a zero within them is followed by a one. */
  private void bytes(Tag tag, byte[] bytes) {
    tag(tag);
    int start = 0;
    for (int i = 0; i < bytes.length; i++) {
      if (bytes[i] == 0) {
        out.write(bytes, start, i + 1 - start);
        out.write(1);
        start = i + 1;
      }
    }
    out.write(bytes, start, bytes.length - start);
    out.write(0);
    out.write(0);
  }
}
