package org.patois.typing;

import com.google.common.collect.ImmutableMap;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.Library;
import org.patois.postgresql.number.Numeric;
import org.patois.session.Session;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/** Converts between the objects of a Java program and a dialect's values, as its driver does. */
public final class JavaValues {
  private static final Map<Class<?>, String> TYPE_NAMES =
      ImmutableMap.<Class<?>, String>builder()
          .put(Boolean.class, "bool")
          .put(Byte.class, "int2")
          .put(Short.class, "int2")
          .put(Integer.class, "int4")
          .put(Long.class, "int8")
          .put(Float.class, "float4")
          .put(Double.class, "float8")
          .put(BigDecimal.class, "numeric")
          .put(BigInteger.class, "numeric")
          .put(String.class, "varchar")
          .put(Character.class, "varchar")
          .put(byte[].class, "bytea")
          .put(UUID.class, "uuid")
          .put(LocalDate.class, "date")
          .put(LocalTime.class, "time")
          .put(LocalDateTime.class, "timestamp")
          .put(OffsetDateTime.class, "timestamptz")
          .put(java.sql.Date.class, "date")
          .put(Time.class, "time")
          .put(Timestamp.class, "timestamp")
          .buildOrThrow();

  private final boolean dynamic;
  private final Map<Class<?>, DataType> types = new HashMap<>();

  JavaValues(Library library, boolean dynamic) {
    this.dynamic = dynamic;
    TYPE_NAMES.forEach(
        (kind, name) ->
            types.put(
                kind,
                dynamic
                    ? SqliteTypes.VALUE
                    : Objects.requireNonNullElse(library.findType(name), PseudoTypes.UNKNOWN)
                        .base()));
  }

  /** Whether a parameter that was never set is NULL, rather than an error. */
  public boolean missingParametersAreNull() {
    return dynamic;
  }

  public DataType typeOf(Object object) {
    DataType type = types.get(object.getClass());
    if (type == null) {
      throw SqlError.unsupported("a parameter of " + object.getClass());
    }
    return type;
  }

  /** The value for an object, in the type that {@link #typeOf} gave. */
  public @Nullable Object toValue(Object object, DataType type, Session session) {
    if (object instanceof byte[] bytes) {
      return bytes.clone();
    } else if (dynamic) {
      return storageClass(object);
    } else if (object instanceof BigDecimal number && type.valueClass() == Numeric.class) {
      return Numeric.of(number);
    }
    return type.valueClass() == object.getClass()
        ? object
        : type.parse(
            object instanceof Float single ? Double.toString(single) : object.toString(), session);
  }

  /** The value for an object in any type, by way of its text where the type is another. */
  public @Nullable Object convert(Object object, DataType wanted, Session session) {
    DataType own = typeOf(object);
    Object value = toValue(object, own, session);
    return value == null || dynamic || own.is(wanted)
        ? value
        : wanted.parse(own.format(value, session), session);
  }

  private static @Nullable Object storageClass(Object object) {
    if (object instanceof Long || object instanceof String) {
      return object;
    } else if (object instanceof Double || object instanceof Float) {
      double number = ((Number) object).doubleValue();
      return Double.isNaN(number) ? null : number;
    } else if (object instanceof Integer || object instanceof Short || object instanceof Byte) {
      return ((Number) object).longValue();
    } else if (object instanceof Boolean truth) {
      return truth ? 1L : 0L;
    }
    return object instanceof java.util.Date time ? (Object) time.getTime() : object.toString();
  }

  /** A value as an object of a class; {@code Object} asks for the driver's own choice. */
  public <T> T fromValue(Object value, DataType type, Class<T> wanted, Session session) {
    if (wanted == String.class) {
      return wanted.cast(type.format(value, session));
    } else if (wanted == value.getClass()
        && value instanceof Number
        && type.category() != Category.DATETIME) {
      return wanted.cast(value);
    }
    Object natural =
        type.isArray() ? type.format(value, session) : type.codec().toJdbc(value, session);
    return wanted.cast(
        wanted.isInstance(natural) ? natural : convert(type.format(value, session), wanted));
  }

  private static Object convert(String text, Class<?> wanted) {
    try {
      if (wanted == byte[].class) {
        return text.getBytes(StandardCharsets.UTF_8);
      } else if (wanted == Boolean.class) {
        return text.equals("t") || (!text.equals("f") && new BigDecimal(text).signum() != 0);
      } else if (wanted == Double.class || wanted == Float.class) {
        return wanted == Double.class
            ? (Object) Double.valueOf(text)
            : (Object) Float.valueOf(text);
      } else if (wanted == BigDecimal.class) {
        return new BigDecimal(text);
      } else if (Set.of(Long.class, Integer.class, Short.class, Byte.class).contains(wanted)) {
        BigInteger whole = new BigDecimal(text.strip()).toBigInteger();
        return wanted == Long.class
            ? (Object) whole.longValueExact()
            : wanted == Integer.class
                ? (Object) whole.intValueExact()
                : wanted == Short.class
                    ? (Object) whole.shortValueExact()
                    : (Object) whole.byteValueExact();
      }
    } catch (NumberFormatException | ArithmeticException e) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
          "bad value for type %s: %s", wanted.getSimpleName(), text);
    }
    throw SqlError.unsupported("reading this value as " + wanted.getName());
  }
}
