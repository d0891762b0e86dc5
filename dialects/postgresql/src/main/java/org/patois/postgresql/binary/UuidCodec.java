package org.patois.postgresql.binary;

import java.sql.Types;
import java.util.UUID;
import org.patois.postgresql.input.InputText;
import org.patois.session.Session;
import org.patois.type.Codec;
import org.patois.type.Collation;
import org.patois.type.Ordering;

/** UUIDs, ordered as unsigned bytes. Input may have braces, and a hyphen after any four digits. */
public final class UuidCodec extends Codec<UUID> implements Ordering {
  public UuidCodec() {
    super(UUID.class, Types.OTHER);
  }

  @Override
  public UUID parse(String text, Session session) {
    String body =
        text.startsWith("{") && text.endsWith("}") ? text.substring(1, text.length() - 1) : text;
    long[] halves = new long[2];
    int at = 0;
    for (int i = 0; i < 32; i++) {
      at += i > 0 && i % 4 == 0 && body.startsWith("-", at) ? 1 : 0;
      int digit = at < body.length() ? InputText.digit(body.charAt(at++), 16) : -1;
      if (digit < 0 || (i == 31 && at < body.length())) {
        throw InputText.invalid("uuid", text);
      }
      halves[i / 16] = halves[i / 16] << 4 | digit;
    }
    return new UUID(halves[0], halves[1]);
  }

  @Override
  public String format(UUID value, Session session) {
    return value.toString();
  }

  @Override
  public Ordering ordering(Collation collation) {
    return this;
  }

  @Override
  public int compare(Object left, Object right) {
    UUID a = (UUID) left;
    UUID b = (UUID) right;
    int order = Long.compareUnsigned(a.getMostSignificantBits(), b.getMostSignificantBits());
    return order != 0
        ? order
        : Long.compareUnsigned(a.getLeastSignificantBits(), b.getLeastSignificantBits());
  }

  @Override
  public Object key(Object value) {
    return value;
  }

  @Override
  public Object plain(Object value) {
    return value.toString();
  }
}
