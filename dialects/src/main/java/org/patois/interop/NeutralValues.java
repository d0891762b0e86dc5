package org.patois.interop;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.patois.cockroachdb.number.Decimal;
import org.patois.cockroachdb.time.ZonedInstant;
import org.patois.error.SqlState;
import org.patois.postgresql.datetime.JavaTimes;
import org.patois.postgresql.datetime.Timestamps;
import org.patois.postgresql.number.Numeric;
import org.patois.session.Session;
import org.patois.sqlite.value.Values;
import org.patois.type.Category;
import org.patois.type.DataType;

/** Converts between a dialect's values and the Java classes that {@link Kind} names. */
final class NeutralValues {
  private static final int LAST_YEAR = 9999;

  /** Only read, and so safe to share. */
  static final Session DEFAULT_SETTINGS = new Session();

  private NeutralValues() {}

  /** Null where there is none: for NaN as a decimal, or a date outside the years 1 to 9999. */
  static @Nullable Object of(Object value, DataType type) {
    Object neutral =
        switch (Kind.of(type)) {
          case INTEGER -> ((Number) value).longValue();
          case FLOAT -> ((Number) value).doubleValue();
          case DECIMAL ->
              value instanceof Numeric number
                  ? number.isFinite() ? number.toBigDecimal() : null
                  : ((Decimal) value).isFinite() ? ((Decimal) value).toBigDecimal() : null;
          case DATE -> JavaTimes.toLocalDate((Integer) value);
          case TIME -> (Long) value == Timestamps.DAY ? null : JavaTimes.toLocalTime((Long) value);
          case TIMESTAMP -> JavaTimes.toLocalDateTime((Long) value);
          case INSTANT ->
              JavaTimes.toOffsetDateTime(
                  value instanceof ZonedInstant zoned ? zoned.micros() : (Long) value);
          case OPAQUE -> null;
          default -> value;
        };
    if (neutral instanceof Temporal time && time.isSupported(ChronoField.YEAR)) {
      int year = time.get(ChronoField.YEAR);
      return year < 1 || year > LAST_YEAR
          ? null
          : time instanceof OffsetDateTime instant ? instant.toInstant() : time;
    }
    return neutral;
  }

  /** A value of a type of PostgreSQL or CockroachDB. */
  static Object toStatic(Object neutral, DataType type) {
    Class<?> wanted = type.valueClass();
    if (neutral instanceof Long whole && Kind.of(type) == Kind.INTEGER) {
      return wanted == Long.class
          ? neutral
          : wanted == Integer.class ? (Object) whole.intValue() : (Object) whole.shortValue();
    } else if (neutral instanceof Double number && Kind.of(type) == Kind.FLOAT) {
      return wanted == Float.class ? (Object) number.floatValue() : neutral;
    } else if (neutral instanceof BigDecimal number) {
      return wanted == Numeric.class ? Numeric.of(number) : Decimal.of(number);
    } else if (neutral instanceof LocalDate date) {
      return JavaTimes.fromLocalDate(date);
    } else if (neutral instanceof LocalTime time) {
      return JavaTimes.fromLocalTime(time);
    } else if (neutral instanceof LocalDateTime time) {
      return JavaTimes.fromLocalDateTime(time);
    } else if (neutral instanceof Instant instant) {
      long micros = JavaTimes.fromInstant(instant);
      return wanted == Long.class ? (Object) micros : ZonedInstant.utc(micros);
    }
    return neutral.getClass() == wanted && type.category() != Category.DATETIME
        ? neutral
        : type.parse(neutral.toString(), DEFAULT_SETTINGS);
  }

  /** One of SQLite's values: times are ISO text, and NaN is NULL. */
  static @Nullable Object toDynamic(Object neutral) {
    if (neutral instanceof Boolean truth) {
      return truth ? 1L : 0L;
    } else if (neutral instanceof Double number) {
      return Values.real(number);
    } else if (neutral instanceof BigDecimal number) {
      Object stored = Values.numericAffinity(number.stripTrailingZeros().toPlainString());
      if (stored instanceof Double real
          && (real.isInfinite() || decimal(real).compareTo(number) != 0)) {
        throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
            "%s has more digits than a REAL can hold", number);
      }
      return stored;
    } else if (neutral instanceof Temporal time) {
      return text(time);
    }
    return neutral instanceof UUID ? neutral.toString() : neutral;
  }

  /** The shortest decimal that reads back as a finite double. */
  static BigDecimal decimal(double number) {
    return new BigDecimal(NumberOutput.toString(number, true));
  }

  /** SQL's spelling of a time; an instant's is that of UTC. */
  static String text(Temporal time) {
    if (time instanceof Instant instant) {
      return text(LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
    } else if (time instanceof LocalDateTime local) {
      return local.toLocalDate() + " " + text(local.toLocalTime());
    }
    return time instanceof LocalTime
        ? DateTimeFormatter.ISO_LOCAL_TIME.format(time)
        : time.toString();
  }

  /** Reads what {@link #toDynamic} wrote; null if the value is not of that kind. */
  static @Nullable Object fromDynamic(Object value, Kind kind) {
    Kind own = Kind.ofDynamic(value);
    if (own == kind || kind == Kind.DYNAMIC) {
      return value;
    } else if (value instanceof Long whole) {
      return kind == Kind.DECIMAL
          ? BigDecimal.valueOf(whole)
          : kind == Kind.BOOLEAN && whole >>> 1 == 0 ? (Object) (whole == 1) : null;
    } else if (value instanceof Double number) {
      return kind == Kind.DECIMAL && !number.isInfinite() ? decimal(number) : null;
    }
    try {
      return value instanceof String text ? parse(text, kind) : null;
    } catch (DateTimeParseException | IllegalArgumentException e) {
      return null;
    }
  }

  private static @Nullable Object parse(String text, Kind kind) {
    return switch (kind) {
      case DATE -> LocalDate.parse(text);
      case TIME -> LocalTime.parse(text);
      case TIMESTAMP ->
          LocalDateTime.parse(text.contains(":") ? text.replace(' ', 'T') : text + "T00:00");
      case INSTANT -> LocalDateTime.parse(text.replace(' ', 'T')).toInstant(ZoneOffset.UTC);
      case UUID -> UUID.fromString(text);
      default -> null;
    };
  }
}
