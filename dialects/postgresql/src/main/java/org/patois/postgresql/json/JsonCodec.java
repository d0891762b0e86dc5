package org.patois.postgresql.json;

import java.sql.Types;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;
import org.patois.type.Codec;
import org.patois.type.Collation;
import org.patois.type.Ordering;

/** Either JSON type. Only jsonb has an order. */
final class JsonCodec<T extends Json> extends Codec<T> {
  private final Function<String, T> parser;
  private final @Nullable Ordering ordering;

  JsonCodec(Class<T> valueClass, Function<String, T> parser, @Nullable Ordering ordering) {
    super(valueClass, Types.OTHER);
    this.parser = parser;
    this.ordering = ordering;
  }

  @Override
  public T parse(String text, Session session) {
    return parser.apply(text);
  }

  @Override
  public String format(T value, Session session) {
    return value.toString();
  }

  @Override
  public @Nullable Ordering ordering(Collation collation) {
    return ordering;
  }

  @Override
  public Object toJdbc(T value, Session session) {
    return value.toString();
  }
}
