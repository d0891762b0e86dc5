package org.patois.client;

import com.google.common.primitives.Primitives;
import java.math.BigDecimal;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.session.Session;
import org.patois.type.Category;
import org.patois.type.DataType;

/** Converts between the objects of a Java program and a dialect's values, as its driver does. */
public abstract class JavaValues {
  /** Whether a parameter that was never set is NULL, rather than an error. */
  public abstract boolean missingParametersAreNull();

  /** Input text, or null for NULL, with the name of its type. */
  public record TypedText(String typeName, @Nullable String text) {}

  /** What an object of the real driver's own says it holds; null for any other object. */
  public @Nullable TypedText typedText(Object object) {
    return null;
  }

  public abstract DataType typeOf(Object object);

  /** The type of a NULL that is given with a code of {@link java.sql.Types}. */
  public abstract DataType typeOfNull(int jdbcType);

  /** The value for an object, in the type that {@link #typeOf} gave. */
  public abstract @Nullable Object toValue(Object object, DataType type, Session session);

  /** The value for an object in any type, by way of its text where the type is another. */
  public abstract @Nullable Object convert(Object object, DataType wanted, Session session);

  /** What to bind for an object that is given with a code of {@link java.sql.Types}. */
  public abstract Object withTargetType(Object object, int jdbcType);

  /** What to bind for a decimal that is given with a scale. */
  public abstract BigDecimal withScale(BigDecimal number, int scale);

  /** What to bind for a Date, Time or Timestamp that is given with a calendar. */
  public abstract Object inZone(java.util.Date time, TimeZone zone);

  /** An array of a type, from a Java array of any number of dimensions. */
  public abstract ArrayObject array(DataType element, Object elements, Session session);

  /**
   * A value as an object of a class; {@code Object} asks for the driver's own choice.
   *
   * @param zone for a Date, Time or Timestamp, where the value has none; null for the JVM's
   */
  public final <T> @Nullable T fromValue(
      Object value, DataType type, Class<T> wanted, @Nullable TimeZone zone, Session session) {
    if (wanted == String.class) {
      return wanted.cast(type.format(value, session));
    } else if (wanted == value.getClass()
        && value instanceof Number
        && type.category() != Category.DATETIME) {
      return wanted.cast(value);
    }
    Class<T> boxed = Primitives.wrap(wanted);
    return boxed.cast(read(value, type, boxed, zone, session));
  }

  protected abstract @Nullable Object read(
      Object value, DataType type, Class<?> wanted, @Nullable TimeZone zone, Session session);

  public static SqlError cannotRead(DataType type, Class<?> wanted) {
    return SqlState.INVALID_PARAMETER_VALUE.error(
        "conversion to %s from %s is not supported", wanted.getTypeName(), type.name());
  }

  public static SqlError badValue(Class<?> wanted, String text) {
    return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
        "bad value for type %s: %s", wanted.getSimpleName(), text);
  }
}
