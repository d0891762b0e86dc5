package org.patois.postgresql.binary;

import java.nio.ByteBuffer;
import java.sql.Types;
import java.util.Arrays;
import java.util.Locale;
import org.patois.postgresql.input.InputText;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.type.Codec;
import org.patois.type.Collation;
import org.patois.type.Ordering;

/** Binary strings, in hex or escape format. */
public final class ByteaCodec extends Codec<byte[]> implements Ordering {
  /** The output format: hex or escape. */
  public static final Setting<String> OUTPUT =
      new Setting<>("bytea_output", "hex", (text, old) -> readFormat(text), format -> format);

  public ByteaCodec() {
    super(byte[].class, Types.BINARY);
  }

  private static String readFormat(String text) {
    String format = text.toLowerCase(Locale.ROOT);
    if (!format.equals("hex") && !format.equals("escape")) {
      throw InputText.invalidSetting("bytea_output", text);
    }
    return format;
  }

  @Override
  public byte[] parse(String text, Session session) {
    return text.startsWith("\\x")
        ? ByteEncodings.fromHex(text.substring(2))
        : ByteEncodings.fromEscaped(text);
  }

  @Override
  public String format(byte[] value, Session session) {
    return session.get(OUTPUT).equals("hex")
        ? "\\x" + ByteEncodings.toHex(value)
        : ByteEncodings.toEscaped(value, true);
  }

  @Override
  public Ordering ordering(Collation collation) {
    return this;
  }

  @Override
  public int compare(Object a, Object b) {
    return Arrays.compareUnsigned((byte[]) a, (byte[]) b);
  }

  @Override
  public Object key(Object value) {
    return ByteBuffer.wrap((byte[]) value);
  }

  @Override
  public Object plain(Object value) {
    return value;
  }
}
