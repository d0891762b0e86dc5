package org.patois.postgresql.text;

import java.nio.charset.StandardCharsets;
import java.sql.Types;
import org.patois.session.Session;
import org.patois.type.Codec;
import org.patois.type.Collation;
import org.patois.type.Ordering;

/** The "char" type. A value is its output text: empty for 0, an octal escape above 127. */
final class SingleByteCodec extends Codec<String> implements Ordering {
  SingleByteCodec() {
    super(String.class, Types.CHAR);
  }

  /** The unsigned byte that input text stands for. */
  static int toByte(String text) {
    if (text.length() == 4 && text.matches("\\\\[0-7]{3}")) {
      return Integer.parseInt(text.substring(1), 8) & 0xff;
    }
    return text.isEmpty() ? 0 : text.getBytes(StandardCharsets.UTF_8)[0] & 0xff;
  }

  static String ofByte(int code) {
    return code == 0
        ? ""
        : code < 128 ? Character.toString(code) : "\\" + Integer.toOctalString(code);
  }

  @Override
  public String parse(String text, Session session) {
    return ofByte(toByte(text));
  }

  @Override
  public String format(String value, Session session) {
    return value;
  }

  @Override
  public Ordering ordering(Collation collation) {
    return this;
  }

  @Override
  public int compare(Object a, Object b) {
    return toByte((String) a) - toByte((String) b);
  }

  @Override
  public Object key(Object value) {
    return value;
  }

  @Override
  public Object plain(Object value) {
    return toByte((String) value);
  }
}
