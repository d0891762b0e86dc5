package org.patois.sqlite.value;

import java.sql.Types;
import org.patois.session.Session;
import org.patois.type.Category;
import org.patois.type.Codec;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.Utf8;

/** The dynamic value, and the storage classes that an expression may be known to have. */
public final class SqliteTypes {
  /** A Long, Double, String or byte[]. */
  public static final DataType VALUE = type("value", Category.OTHER, Object.class, Types.OTHER);

  public static final DataType INTEGER =
      type("integer", Category.NUMERIC, Long.class, Types.INTEGER);

  /** Never NaN. */
  public static final DataType REAL = type("real", Category.NUMERIC, Double.class, Types.REAL);

  public static final DataType TEXT = type("text", Category.STRING, String.class, Types.VARCHAR);
  public static final DataType BLOB = type("blob", Category.OTHER, byte[].class, Types.BLOB);

  /** A condition, which reads as 1 or 0. */
  public static final DataType BOOL = type("bool", Category.BOOLEAN, Boolean.class, Types.INTEGER);

  /** A value, or a {@link JsonText}. */
  public static final DataType JSON = type("json", Category.OTHER, Object.class, Types.OTHER);

  private SqliteTypes() {}

  private static <T> DataType type(String name, Category category, Class<T> values, int jdbc) {
    return DataType.of(name, name, category, new ValueCodec<>(values, jdbc));
  }

  private static final class ValueCodec<T> extends Codec<T> {
    ValueCodec(Class<T> valueClass, int jdbcType) {
      super(valueClass, jdbcType);
    }

    @Override
    public T parse(String text, Session session) {
      Class<?> wanted = valueClass();
      Object value = text;
      if (wanted == Long.class) {
        value = Values.toInteger(text);
      } else if (wanted == Double.class) {
        value = Values.toReal(text);
      } else if (wanted == byte[].class) {
        value = Values.toBlob(text);
      } else if (wanted == Boolean.class) {
        value = Values.isTrue(text);
      }
      return valueClass().cast(value);
    }

    @Override
    public String format(T value, Session session) {
      return Utf8.printable(Values.toText(plain(value)));
    }

    @Override
    public Object toJdbc(T value, Session session) {
      Object plain = plain(value);
      if (plain instanceof Long number && number == number.intValue()) {
        return number.intValue();
      }
      if (plain instanceof byte[] bytes) {
        return bytes.clone();
      }
      return plain instanceof String text ? Utf8.printable(text) : plain;
    }

    private static Object plain(Object value) {
      return value instanceof Boolean truth
          ? Values.toInteger(truth.booleanValue())
          : Values.plain(value);
    }

    @Override
    public Ordering ordering(Collation collation) {
      return valueClass() == Long.class || valueClass() == Boolean.class
          ? Ordering.NATURAL
          : new ValueOrdering(collation);
    }

    @Override
    public boolean isCollatable() {
      return true;
    }

    @Override
    public boolean nestsNullsFirst() {
      return true;
    }
  }
}
