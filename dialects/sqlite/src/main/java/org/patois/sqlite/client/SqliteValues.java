package org.patois.sqlite.client;

import java.math.BigDecimal;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.TimeZone;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.patois.client.ArrayObject;
import org.patois.client.JavaValues;
import org.patois.error.SqlError;
import org.patois.session.Session;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.sqlite.value.Values;
import org.patois.type.DataType;

/** The conversions of sqlite-jdbc, which leans on SQLite's casts and never finds a number bad. */
public final class SqliteValues extends JavaValues {
  private final SqliteDates dates;

  SqliteValues(SqliteDates dates) {
    this.dates = dates;
  }

  @Override
  public boolean missingParametersAreNull() {
    return true;
  }

  @Override
  public DataType typeOf(Object object) {
    return SqliteTypes.VALUE;
  }

  @Override
  public DataType typeOfNull(int jdbcType) {
    return SqliteTypes.VALUE;
  }

  @Override
  public @Nullable Object toValue(Object object, DataType type, Session session) {
    if (object instanceof Long || object instanceof String) {
      return object;
    } else if (object instanceof Double || object instanceof Float) {
      return Values.real(((Number) object).doubleValue());
    } else if (object instanceof Integer || object instanceof Short || object instanceof Byte) {
      return ((Number) object).longValue();
    } else if (object instanceof Boolean truth) {
      return truth ? 1L : 0L;
    } else if (object instanceof byte[] bytes) {
      return bytes.clone();
    } else if (object.getClass().isArray() || object instanceof java.sql.Array) {
      throw SqlError.unsupported("an array");
    }
    return object instanceof java.util.Date time ? dates.store(time, null) : object.toString();
  }

  @Override
  public @Nullable Object convert(Object object, DataType wanted, Session session) {
    return toValue(object, wanted, session);
  }

  @Override
  public Object withTargetType(Object object, int jdbcType) {
    return object;
  }

  @Override
  public Object inZone(java.util.Date time, TimeZone zone) {
    return dates.store(time, zone);
  }

  @Override
  public ArrayObject array(DataType element, Object elements, Session session) {
    throw SqlError.unsupported("an array");
  }

  @Override
  protected @Nullable Object read(
      Object given, DataType type, Class<?> wanted, @Nullable TimeZone zone, Session session) {
    if (wanted == Object.class) {
      return type.codec().toJdbc(given, session);
    }
    Object value =
        given instanceof Boolean truth ? (Object) (truth ? 1L : 0L) : Values.plain(given);
    if (wanted == Long.class) {
      return Values.toInteger(value);
    } else if (wanted == Integer.class) {
      return (int) Values.toInteger(value);
    } else if (wanted == Short.class) {
      return (short) Values.toInteger(value);
    } else if (wanted == Byte.class) {
      return (byte) Values.toInteger(value);
    } else if (wanted == Boolean.class) {
      return (int) Values.toInteger(value) != 0;
    } else if (wanted == Double.class) {
      return Values.toReal(value);
    } else if (wanted == Float.class) {
      return (float) Values.toReal(value);
    } else if (wanted == byte[].class) {
      return Values.toBlob(value).clone();
    }
    String text = Values.toText(value);
    try {
      if (wanted == BigDecimal.class) {
        return new BigDecimal(text);
      } else if (wanted == UUID.class) {
        return UUID.fromString(text);
      } else if (wanted == OffsetDateTime.class) {
        return OffsetDateTime.parse(text.replace(' ', 'T'));
      } else if (wanted == LocalTime.class && value instanceof String && text.indexOf(':') == 2) {
        return LocalTime.parse(text);
      }
      return value.equals("") ? null : time(dates.millis(value, zone), type, wanted, value);
    } catch (IllegalArgumentException | DateTimeException e) {
      throw badValue(wanted, text);
    }
  }

  private Object time(long millis, DataType type, Class<?> wanted, Object value) {
    if (wanted == java.sql.Date.class) {
      return new java.sql.Date(millis);
    } else if (wanted == Time.class) {
      return new Time(millis);
    } else if (wanted == Timestamp.class) {
      return new Timestamp(millis);
    }
    LocalDateTime local = dates.local(value);
    if (wanted == LocalDate.class) {
      return local.toLocalDate();
    } else if (wanted == LocalTime.class) {
      return local.toLocalTime().withNano(0);
    } else if (wanted == LocalDateTime.class) {
      return local;
    }
    throw cannotRead(type, wanted);
  }

  @Override
  public BigDecimal withScale(BigDecimal number, int scale) {
    return number;
  }
}
