package org.patois.postgresql.number;

import java.sql.Types;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.postgresql.input.InputText;
import org.patois.session.Session;
import org.patois.type.Codec;

/** Reads integers in decimal, hexadecimal, octal or binary, with underscores between digits. */
public abstract class IntegerCodec<T extends Number> extends Codec<T> {
  private IntegerCodec(Class<T> valueClass, int jdbcType) {
    super(valueClass, jdbcType);
  }

  /** The radix that a prefix such as 0x at this place announces; 10 if there is none. */
  static int radixAt(String text, int at) {
    if (at + 1 >= text.length() || text.charAt(at) != '0') {
      return 10;
    }
    return switch (text.charAt(at + 1)) {
      case 'x', 'X' -> 16;
      case 'o', 'O' -> 8;
      case 'b', 'B' -> 2;
      default -> 10;
    };
  }

  /** Reads a value of the two's-complement type whose least value is given. */
  public static long read(String text, long least, String typeName) {
    String body = InputText.trim(text);
    boolean negative = body.startsWith("-");
    int at = negative || body.startsWith("+") ? 1 : 0;
    int radix = radixAt(body, at);
    at += radix == 10 ? 0 : 2;
    int first = at;
    long magnitude = 0;
    long mostBeforeDigit = -(least / radix);
    for (; at < body.length(); at++) {
      if (body.charAt(at) == '_' && (at > first || radix != 10) && at + 1 < body.length()) {
        at++;
      }
      int digit = InputText.digit(body.charAt(at), radix);
      if (digit < 0) {
        throw InputText.invalid(typeName, text);
      }
      if (Long.compareUnsigned(magnitude, mostBeforeDigit) > 0) {
        throw outOfRange(text, typeName);
      }
      magnitude = magnitude * radix + digit;
    }
    if (at == first) {
      throw InputText.invalid(typeName, text);
    }
    if (Long.compareUnsigned(magnitude, negative ? -least : ~least) > 0) {
      throw outOfRange(text, typeName);
    }
    return negative ? -magnitude : magnitude;
  }

  private static SqlError outOfRange(String text, String typeName) {
    return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
        "value \"%s\" is out of range for type %s", text, typeName);
  }

  @Override
  public String format(T value, Session session) {
    return value.toString();
  }

  static final class Small extends IntegerCodec<Short> {
    Small() {
      super(Short.class, Types.SMALLINT);
    }

    @Override
    public Short parse(String text, Session session) {
      return (short) read(text, Short.MIN_VALUE, "smallint");
    }

    @Override
    public Object toJdbc(Short value, Session session) {
      return value.intValue();
    }
  }

  static final class Regular extends IntegerCodec<Integer> {
    Regular() {
      super(Integer.class, Types.INTEGER);
    }

    @Override
    public Integer parse(String text, Session session) {
      return (int) read(text, Integer.MIN_VALUE, "integer");
    }
  }

  static final class Big extends IntegerCodec<Long> {
    Big() {
      super(Long.class, Types.BIGINT);
    }

    @Override
    public Long parse(String text, Session session) {
      return read(text, Long.MIN_VALUE, "bigint");
    }
  }
}
