package org.patois.interop;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.runtime.SqlFunctions;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.session.Session;
import org.patois.type.ArrayValue;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** Converts values to and from the classes in which Calcite's generated code holds them. */
public final class CalciteValues {
  private static final long NANOS_PER_MICRO = 1_000;
  private static final long NANOS_PER_MILLI = 1_000_000;

  private static final int RECENT_DAYS = 4096;

  private final Interop interop;
  private final boolean dynamic;

  private record Day(int number, @Nullable Object value) {}

  public CalciteValues(Dialect dialect) {
    this.interop = Interop.of(dialect);
    this.dynamic = interop instanceof Interop.Dynamic;
  }

  /** Takes a value of one of Calcite's types to the type that {@link CalciteTypes} gave for it. */
  public @Nullable Object read(Object given, RelDataType source, DataType type) {
    Object value = source.isStruct() ? given : withLists(given);
    if (type == ForeignType.TYPE) {
      return value;
    } else if (type.isArray()) {
      RelDataType element = requireNonNull(source.getComponentType());
      return ArrayValue.of((List<?>) value).map(item -> read(item, element, type.element()));
    } else if (SqlTypeUtil.isInterval(source) && !dynamic) {
      return type.parse(
          value + (source.getSqlTypeName().isYearMonth() ? " months" : " milliseconds"),
          NeutralValues.DEFAULT_SETTINGS);
    }
    Object neutral = neutral(value, source);
    if (!dynamic && isFinerThan(neutral, NANOS_PER_MICRO)) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "%s cannot hold the value %s, which is finer than a microsecond", type.name(), neutral);
    }
    return interop.fromNeutral(neutral, type);
  }

  /** {@link #read} for all the values of a column, with the common types decided once. */
  public UnaryOperator<@Nullable Object> reader(RelDataType source, DataType type) {
    Kind kind = CalciteTypes.kind(source);
    int scale = source.getScale();
    if (kind == Kind.DECIMAL && type != ForeignType.TYPE) {
      return value ->
          value instanceof BigDecimal number && number.scale() >= scale
              ? interop.fromNeutral(number, type)
              : read(requireNonNull(value), source, type);
    } else if (kind == Kind.DATE) {
      // A column has few different days, and a dialect may have to spell each.
      @Nullable Day[] recent = new Day[RECENT_DAYS];
      return value -> {
        if (!(value instanceof Integer number)) {
          return read(requireNonNull(value), source, type);
        }
        Day day = recent[number & (RECENT_DAYS - 1)];
        if (day == null || day.number != number) {
          day = new Day(number, read(number, source, type));
          recent[number & (RECENT_DAYS - 1)] = day;
        }
        return day.value;
      };
    } else if (kind == Kind.INTEGER && dynamic) {
      return value -> ((Number) requireNonNull(value)).longValue();
    } else if (kind == Kind.FLOAT && dynamic) {
      return value ->
          value instanceof Double number && !number.isNaN()
              ? value
              : read(requireNonNull(value), source, type);
    }
    return value -> read(requireNonNull(value), source, type);
  }

  private static boolean isFinerThan(@Nullable Object neutral, long nanos) {
    return neutral instanceof Temporal time
        && time.isSupported(ChronoField.NANO_OF_SECOND)
        && time.get(ChronoField.NANO_OF_SECOND) % nanos != 0;
  }

  /** Calcite's own arrays are lists, but a host may give Java's arrays, of any depth. */
  private static Object withLists(Object value) {
    if (!value.getClass().isArray() || value instanceof byte[]) {
      return value;
    }
    List<@Nullable Object> items = new ArrayList<>();
    for (int i = 0; i < Array.getLength(value); i++) {
      Object item = Array.get(value, i);
      items.add(item == null ? null : withLists(item));
    }
    return items;
  }

  private static Object neutral(Object value, RelDataType type) {
    return switch (CalciteTypes.kind(type)) {
      case INTEGER -> ((Number) value).longValue();
      case FLOAT -> ((Number) value).doubleValue();
      case DECIMAL -> {
        BigDecimal number = SqlFunctions.toBigDecimal(value);
        yield number.scale() < type.getScale() ? number.setScale(type.getScale()) : number;
      }
      case BYTES -> value instanceof ByteString bytes ? bytes.getBytes() : ((byte[]) value).clone();
      case DATE, TIME, TIMESTAMP, INSTANT ->
          value instanceof Temporal ? value : time(value, CalciteTypes.kind(type));
      case BOOLEAN, UUID -> value;
      case DYNAMIC -> anyNeutral(value);
      default -> ForeignType.TYPE.format(value, NeutralValues.DEFAULT_SETTINGS);
    };
  }

  private static Temporal time(Object value, Kind kind) {
    if (kind == Kind.DATE) {
      return value instanceof java.sql.Date date
          ? date.toLocalDate()
          : LocalDate.ofEpochDay(SqlFunctions.toInt(value));
    } else if (kind == Kind.TIME) {
      return LocalTime.ofNanoOfDay(SqlFunctions.toInt(value) * NANOS_PER_MILLI);
    }
    LocalDateTime local =
        value instanceof Timestamp time
            ? time.toLocalDateTime()
            : LocalDateTime.ofInstant(
                Instant.ofEpochMilli(SqlFunctions.toLong(value)), ZoneOffset.UTC);
    return kind == Kind.INSTANT ? local.toInstant(ZoneOffset.UTC) : local;
  }

  private static Object anyNeutral(Object value) {
    if (value instanceof Integer || value instanceof Short || value instanceof Byte) {
      return ((Number) value).longValue();
    } else if (value instanceof Float single) {
      return single.doubleValue();
    } else if (value instanceof ByteString bytes) {
      return bytes.getBytes();
    }
    return value instanceof Long
            || value instanceof Double
            || value instanceof BigDecimal
            || value instanceof Boolean
            || value instanceof byte[]
        ? value
        : value.toString();
  }

  /** Takes a value to one of Calcite's types, or refuses it if that would change it. */
  public Object write(Object value, DataType type, RelDataType target, Session session) {
    Kind kind = CalciteTypes.kind(target);
    if (ForeignType.isForeign(type)) {
      return kind == Kind.TEXT ? type.format(value, session) : type.codec().toJdbc(value, session);
    } else if (kind == Kind.TEXT) {
      return type.format(value, session);
    } else if (value instanceof ArrayValue array) {
      RelDataType element = requireNonNull(target.getComponentType());
      return array.map(item -> write(item, type.element(), element, session)).elements();
    } else if (SqlTypeUtil.isInterval(target)) {
      return interop.toCalciteInterval(
          type.format(value, session), target.getSqlTypeName().isYearMonth(), session);
    }
    Object neutral =
        interop instanceof Interop.Dynamic anyKind
            ? anyKind.toNeutral(value, kind)
            : interop.toNeutral(value, type);
    if (neutral == null || isFinerThan(neutral, NANOS_PER_MILLI)) {
      throw misfit(type.format(value, session), target);
    }
    return neutral instanceof byte[] bytes && !dynamic
        ? new Bytea(bytes)
        : internal(neutral, target);
  }

  /** Bytes that print as the engine prints them. */
  private static final class Bytea extends ByteString {
    private static final long serialVersionUID = 1L;

    Bytea(byte[] bytes) {
      super(bytes);
    }

    @Override
    public String toString() {
      return "\\x" + toString(16);
    }
  }

  /** As {@link #write}, for a value that Calcite will round to its type's scale. */
  public Object writeOperand(Object value, DataType type, RelDataType target, Session session) {
    Object written = write(value, type, target, session);
    if (written instanceof BigDecimal number) {
      if (number.stripTrailingZeros().scale() > target.getScale()
          || (number.signum() != 0
              && number.precision() - number.scale() > target.getPrecision() - target.getScale())) {
        throw misfit(number.toPlainString(), target);
      }
      return number.setScale(target.getScale(), RoundingMode.UNNECESSARY);
    }
    return written;
  }

  private static SqlError misfit(String value, RelDataType target) {
    return SqlState.FEATURE_NOT_SUPPORTED.error(
        "Calcite's %s cannot hold the value %s; cast it to text", target, value);
  }

  private static long within(long number, int bits, RelDataType target) {
    if (number >> (bits - 1) != number >> (Long.SIZE - 1)) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("%d is out of range for %s", number, target);
    }
    return number;
  }

  private static Object internal(Object neutral, RelDataType target) {
    return switch (target.getSqlTypeName()) {
      case TINYINT -> (byte) within((Long) neutral, Byte.SIZE, target);
      case SMALLINT -> (short) within((Long) neutral, Short.SIZE, target);
      case INTEGER -> (int) within((Long) neutral, Integer.SIZE, target);
      case REAL -> ((Double) neutral).floatValue();
      case DECIMAL ->
          ((BigDecimal) neutral)
              .setScale(Math.max(((BigDecimal) neutral).scale(), target.getScale()));
      case BINARY, VARBINARY -> new ByteString((byte[]) neutral);
      case DATE -> (int) ((LocalDate) neutral).toEpochDay();
      case TIME -> (int) (((LocalTime) neutral).toNanoOfDay() / NANOS_PER_MILLI);
      case TIMESTAMP -> ((LocalDateTime) neutral).toInstant(ZoneOffset.UTC).toEpochMilli();
      case TIMESTAMP_WITH_LOCAL_TIME_ZONE -> ((Instant) neutral).toEpochMilli();
      default -> neutral instanceof byte[] bytes ? bytes.clone() : neutral;
    };
  }

  /**
   * Takes a parameter to its inferred type. A number given for a time counts as Avatica counts: in
   * days for a date, and otherwise in milliseconds.
   */
  public @Nullable Object readParameter(Object given, DataType type, Session session) {
    Object value = withLists(given);
    if (value instanceof List<?> items) {
      return readArrayParameter(items, type, session);
    } else if (value instanceof LocalTime || value instanceof LocalDateTime) {
      return readParameter(NeutralValues.text((Temporal) value), type, session);
    } else if (dynamic) {
      Object neutral = anyNeutral(value);
      return neutral instanceof BigDecimal
          ? neutral.toString()
          : interop.fromNeutral(neutral, type);
    } else if (value instanceof Integer number && Kind.of(type) == Kind.DATE) {
      return interop.fromNeutral(LocalDate.ofEpochDay(number), type);
    } else if (value instanceof Integer number && Kind.of(type) == Kind.TIME) {
      return interop.fromNeutral(LocalTime.ofNanoOfDay(number * NANOS_PER_MILLI), type);
    } else if (value instanceof Long number && type.category() == Category.DATETIME) {
      return type.parse(NeutralValues.text(Instant.ofEpochMilli(number)), session);
    }
    return type.parse(ForeignType.TYPE.format(anyNeutral(value), session), session);
  }

  private Object readArrayParameter(List<?> items, DataType type, Session session) {
    if (dynamic) {
      throw SqlError.unsupported("an array");
    } else if (type.isArray()) {
      return array(items, type.element(), session);
    } else if (Kind.of(type) == Kind.TEXT) {
      return type.array().format(array(items, type, session), session);
    }
    throw SqlError.unsupported("an array as a parameter of type " + type.name());
  }

  /** Lists within the list are further dimensions. */
  private ArrayValue array(List<?> items, DataType element, Session session) {
    List<Integer> lengths = new ArrayList<>(List.of(items.size()));
    List<@Nullable Object> level = new ArrayList<>(items);
    while (!level.isEmpty() && level.get(0) instanceof List<?> first) {
      lengths.add(first.size());
      ArrayValue.checkDimensions(lengths.size());
      List<@Nullable Object> next = new ArrayList<>();
      for (Object item : level) {
        if (!(item instanceof List<?> part) || part.size() != first.size()) {
          throw SqlState.ARRAY_SUBSCRIPT_ERROR.error(
              "the sub-arrays of an array must have matching dimensions");
        }
        next.addAll(part);
      }
      level = next;
    }
    int[] lowerBounds = new int[lengths.size()];
    Arrays.fill(lowerBounds, 1);
    return ArrayValue.of(level.toArray(), Ints.toArray(lengths), lowerBounds)
        .map(item -> readParameter(item, element, session));
  }
}
