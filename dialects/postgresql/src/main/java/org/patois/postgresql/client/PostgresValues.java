package org.patois.postgresql.client;

import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Primitives;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TimeZone;
import java.util.UUID;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.patois.client.ArrayObject;
import org.patois.client.JavaValues;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.Library;
import org.patois.postgresql.number.Numeric;
import org.patois.session.Session;
import org.patois.type.ArrayValue;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/** The conversions of pgjdbc, which is CockroachDB's driver too. */
public final class PostgresValues extends JavaValues {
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
          .put(OffsetTime.class, "timetz")
          .put(LocalDateTime.class, "timestamp")
          .put(OffsetDateTime.class, "timestamptz")
          .put(ZonedDateTime.class, "timestamptz")
          .put(Instant.class, "timestamptz")
          .buildOrThrow();

  private final Library library;
  private final boolean allowsZeroCharacter;

  /** Whether a string takes the type that the statement implies, rather than varchar. */
  private final boolean untypedStrings;

  private final Map<Class<?>, DataType> types = new HashMap<>();

  /** Input text for a type. */
  private record Input(String text, DataType type) {}

  PostgresValues(Library library, boolean allowsZeroCharacter, boolean untypedStrings) {
    this.untypedStrings = untypedStrings;
    this.allowsZeroCharacter = allowsZeroCharacter;
    this.library = library;
    TYPE_NAMES.forEach((kind, name) -> types.put(kind, named(name)));
  }

  PostgresValues withUntypedStrings() {
    return new PostgresValues(library, allowsZeroCharacter, true);
  }

  @Override
  public @Nullable TypedText typedText(Object object) {
    return PgObjects.read(object);
  }

  private DataType named(String name) {
    return Objects.requireNonNullElse(library.findType(name), PseudoTypes.UNKNOWN).base();
  }

  @Override
  public boolean missingParametersAreNull() {
    return false;
  }

  @Override
  public DataType typeOf(Object object) {
    if (untypedStrings && (object instanceof String || object instanceof Character)) {
      return PseudoTypes.UNKNOWN;
    }
    DataType type = types.get(object.getClass());
    return type != null ? type : rareTypeOf(object);
  }

  private DataType rareTypeOf(Object object) {
    if (object instanceof java.util.Date) {
      // Text with an offset suits a column with or without a zone.
      return PseudoTypes.UNKNOWN;
    } else if (object instanceof Input input) {
      return input.type;
    } else if (object instanceof ArrayObject array) {
      return array.type.base();
    }
    Class<?> element = object.getClass();
    while (element.isArray() && element != byte[].class) {
      element = Primitives.wrap(element.getComponentType());
    }
    DataType type = types.get(element);
    if (type == null) {
      throw SqlState.RESTRICTED_DATA_TYPE.error(
          "cannot infer the SQL type to use for an instance of %s",
          object.getClass().getTypeName());
    }
    return type.array();
  }

  @Override
  public DataType typeOfNull(int jdbcType) {
    return named(
        switch (jdbcType) {
          case Types.BIT, Types.BOOLEAN -> "bool";
          case Types.TINYINT, Types.SMALLINT -> "int2";
          case Types.INTEGER -> "int4";
          case Types.BIGINT -> "int8";
          case Types.REAL -> "float4";
          case Types.FLOAT, Types.DOUBLE -> "float8";
          case Types.NUMERIC, Types.DECIMAL -> "numeric";
          case Types.CHAR -> "bpchar";
          case Types.VARCHAR, Types.LONGVARCHAR -> untypedStrings ? "unknown" : "varchar";
          case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY -> "bytea";
          case Types.DATE -> "date";
          default -> "unknown";
        });
  }

  @Override
  public Object toValue(Object object, DataType type, Session session) {
    if (object instanceof String text) {
      if (!allowsZeroCharacter && text.indexOf(0) >= 0) {
        throw SqlState.CHARACTER_NOT_IN_REPERTOIRE.error(
            "invalid byte sequence for encoding \"UTF8\": 0x00");
      }
      return text;
    } else if (object instanceof byte[] bytes) {
      return bytes.clone();
    } else if (type.valueClass() == object.getClass()) {
      return object;
    } else if (object instanceof BigDecimal number && type.valueClass() == Numeric.class) {
      return Numeric.of(number);
    } else if (object instanceof Integer number && type.valueClass() == Long.class) {
      return number.longValue();
    } else if (object instanceof ArrayObject array) {
      return array.value;
    } else if (type.isArray()) {
      return array(type.element(), object, session).value;
    } else if (object instanceof java.util.Date time) {
      return PostgresTimes.text(time, TimeZone.getDefault());
    } else if (object instanceof Temporal time && type != PseudoTypes.UNKNOWN) {
      return PostgresTimes.toValue(time, type);
    }
    return type.parse(object instanceof Input input ? input.text : object.toString(), session);
  }

  @Override
  public Object convert(Object object, DataType wanted, Session session) {
    if (wanted.isArray() && object.getClass().isArray()) {
      return array(wanted.element(), object, session).value;
    }
    DataType own = typeOf(object);
    Object value = toValue(object, own, session);
    return own.is(wanted) ? value : wanted.parse(own.format(value, session), session);
  }

  @Override
  public Object inZone(java.util.Date time, TimeZone zone) {
    return new Input(PostgresTimes.text(time, zone), PseudoTypes.UNKNOWN);
  }

  @Override
  public Object withTargetType(Object object, int jdbcType) {
    return switch (jdbcType) {
      case Types.BIT, Types.BOOLEAN ->
          PostgresGetters.truth(object.toString().replaceFirst("\\.0+$", ""));
      case Types.TINYINT, Types.SMALLINT -> number(object, Short.class);
      case Types.INTEGER -> number(object, Integer.class);
      case Types.BIGINT -> number(object, Long.class);
      case Types.REAL -> number(object, Float.class);
      case Types.FLOAT, Types.DOUBLE -> number(object, Double.class);
      case Types.NUMERIC, Types.DECIMAL -> number(object, BigDecimal.class);
      case Types.CHAR -> new Input(object.toString(), named("bpchar"));
      case Types.VARCHAR, Types.LONGVARCHAR -> object.toString();
      case Types.DATE -> legacy(object, java.sql.Date::new);
      case Types.TIME -> legacy(object, Time::new);
      case Types.TIMESTAMP -> object instanceof Timestamp ? object : legacy(object, Timestamp::new);
      case Types.OTHER ->
          object instanceof UUID || typedText(object) != null
              ? object
              : new Input(object.toString(), PseudoTypes.UNKNOWN);
      default -> object;
    };
  }

  private static Object number(Object object, Class<?> wanted) {
    try {
      return wanted.isInstance(object)
          ? object
          : object instanceof Float single
              ? number(single.doubleValue(), wanted)
              : PostgresGetters.number(
                  object instanceof Boolean truth ? truth ? "1" : "0" : object.toString(), wanted);
    } catch (SqlError e) {
      throw SqlState.RESTRICTED_DATA_TYPE.error(
          "cannot convert %s to %s", object, wanted.getSimpleName());
    }
  }

  private static Object legacy(Object object, LongFunction<Object> ofMillis) {
    return object instanceof java.util.Date time
        ? ofMillis.apply(time.getTime())
        : object instanceof Temporal ? object : new Input(object.toString(), PseudoTypes.UNKNOWN);
  }

  @Override
  public ArrayObject array(DataType element, Object elements, Session session) {
    List<Integer> lengths = new ArrayList<>();
    List<@Nullable Object> level = Collections.singletonList(elements);
    do {
      int length = java.lang.reflect.Array.getLength(level.get(0));
      List<@Nullable Object> next = new ArrayList<>();
      for (Object part : level) {
        if (part == null
            || !part.getClass().isArray()
            || java.lang.reflect.Array.getLength(part) != length) {
          throw SqlState.ARRAY_SUBSCRIPT_ERROR.error(
              "the sub-arrays of an array must have matching dimensions");
        }
        for (int i = 0; i < length; i++) {
          next.add(asElement(java.lang.reflect.Array.get(part, i)));
        }
      }
      lengths.add(length);
      level = next;
    } while (!level.isEmpty() && isSubArray(level.get(0)));
    int[] bounds = new int[lengths.size()];
    Arrays.fill(bounds, 1);
    ArrayValue value =
        ArrayValue.of(level.toArray(), Ints.toArray(lengths), bounds)
            .map(item -> element.fit(convert(item, element.base(), session), false));
    return new ArrayObject(value, element.array(), session, PostgresArrays.ELEMENTS);
  }

  /** In an array, the array's type overrides a PGobject's own. */
  private @Nullable Object asElement(@Nullable Object item) {
    TypedText typed = item == null ? null : typedText(item);
    return typed == null ? item : typed.text();
  }

  private static boolean isSubArray(@Nullable Object item) {
    return item != null && item.getClass().isArray() && !(item instanceof byte[]);
  }

  @Override
  protected Object read(
      Object value, DataType type, Class<?> wanted, @Nullable TimeZone zone, Session session) {
    return PostgresGetters.read(value, type, wanted, zone, session);
  }

  @Override
  public BigDecimal withScale(BigDecimal number, int scale) {
    return number.setScale(Math.min(scale, Numeric.MAX_SCALE), RoundingMode.HALF_UP);
  }
}
