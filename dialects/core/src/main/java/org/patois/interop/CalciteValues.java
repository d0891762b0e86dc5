package org.patois.interop;

import static java.util.Objects.requireNonNull;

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
import java.util.List;
import java.util.UUID;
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
  private static final long NANOS_PER_MILLI = 1_000_000;

  private final Interop interop;
  private final boolean dynamic;

  public CalciteValues(Dialect dialect) {
    this.interop = Interop.of(dialect);
    this.dynamic = interop instanceof Interop.Dynamic;
  }

  /** Takes a value of one of Calcite's types to the type that {@link CalciteTypes} gave for it. */
  public @Nullable Object read(Object value, RelDataType source, DataType type) {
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
    return interop.fromNeutral(neutral(value, source), type);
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
      case DATE ->
          value instanceof java.sql.Date date
              ? date.toLocalDate()
              : LocalDate.ofEpochDay(SqlFunctions.toInt(value));
      case TIME -> LocalTime.ofNanoOfDay(SqlFunctions.toInt(value) * NANOS_PER_MILLI);
      case TIMESTAMP ->
          value instanceof Timestamp time
              ? time.toLocalDateTime()
              : LocalDateTime.ofInstant(
                  Instant.ofEpochMilli(SqlFunctions.toLong(value)), ZoneOffset.UTC);
      case INSTANT -> Instant.ofEpochMilli(SqlFunctions.toLong(value));
      case BOOLEAN, UUID -> value;
      case DYNAMIC -> anyNeutral(value);
      default -> ForeignType.TYPE.format(value, NeutralValues.DEFAULT_SETTINGS);
    };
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
    boolean tooFine =
        neutral instanceof Temporal time
            && time.isSupported(ChronoField.NANO_OF_SECOND)
            && time.get(ChronoField.NANO_OF_SECOND) % NANOS_PER_MILLI != 0;
    if (neutral == null || tooFine) {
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

  private static Object internal(Object neutral, RelDataType target) {
    return switch (target.getSqlTypeName()) {
      case TINYINT -> ((Long) neutral).byteValue();
      case SMALLINT -> ((Long) neutral).shortValue();
      case INTEGER -> ((Long) neutral).intValue();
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

  /** Takes a parameter as Avatica passes it, with times as numbers, to its inferred type. */
  public @Nullable Object readParameter(Object value, DataType type, Session session) {
    if (dynamic) {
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
}
