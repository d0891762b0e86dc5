package org.patois.postgresql.client;

import com.google.common.base.Ascii;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.sql.Timestamp;
import java.time.temporal.Temporal;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Set;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import org.patois.client.ArrayObject;
import org.patois.client.JavaValues;
import org.patois.error.SqlState;
import org.patois.postgresql.number.Numeric;
import org.patois.session.Session;
import org.patois.type.ArrayValue;
import org.patois.type.Category;
import org.patois.type.DataType;

/** Reads values as pgjdbc's getters do, which is mostly from their text. */
public final class PostgresGetters {
  private static final Set<String> TRUE = Set.of("1", "t", "true", "y", "yes", "on");
  private static final Set<String> FALSE = Set.of("0", "f", "false", "n", "no", "off");
  private static final int DIGITS_IN_LONG = 19;

  private PostgresGetters() {}

  static Object read(
      Object value, DataType type, Class<?> wanted, @Nullable TimeZone zone, Session session) {
    if (value instanceof byte[] bytes && wanted.isInstance(bytes)) {
      return bytes.clone();
    } else if (wanted == Long.class
        && value instanceof Integer number
        && type.category() == Category.NUMERIC) {
      return number.longValue();
    } else if (java.util.Date.class.isAssignableFrom(wanted)) {
      return PostgresTimes.toLegacy(value, type, wanted, zone, session);
    } else if (wanted == Calendar.class) {
      Calendar calendar = new GregorianCalendar();
      calendar.setTime(PostgresTimes.toLegacy(value, type, Timestamp.class, zone, session));
      return calendar;
    } else if (Temporal.class.isAssignableFrom(wanted)) {
      return PostgresTimes.toTemporal(value, type, wanted);
    } else if (type.isArray() && wanted.isArray() && wanted != byte[].class) {
      return new ArrayObject((ArrayValue) value, type, session, PostgresArrays.ELEMENTS).as(wanted);
    }
    Object natural =
        type.isArray()
            ? new ArrayObject((ArrayValue) value, type, session, PostgresArrays.ELEMENTS)
            : type.codec().toJdbc(value, session);
    if (wanted.isInstance(natural)) {
      return natural;
    }
    String text = type.format(value, session);
    if (wanted == Object.class || wanted == String.class) {
      return text;
    } else if (wanted == byte[].class) {
      return text.getBytes(StandardCharsets.UTF_8);
    } else if (wanted == Boolean.class) {
      return truth(text);
    } else if (Number.class.isAssignableFrom(wanted)) {
      return number(text, wanted);
    }
    throw JavaValues.cannotRead(type, wanted);
  }

  static boolean truth(String text) {
    String word = Ascii.toLowerCase(text.strip());
    if (!TRUE.contains(word) && !FALSE.contains(word)) {
      throw SqlState.CANNOT_COERCE.error("cannot cast to boolean: \"%s\"", text);
    }
    return TRUE.contains(word);
  }

  /** A whole number drops the fraction, and must hold the rest. */
  static Object number(String text, Class<?> wanted) {
    try {
      if (wanted == Double.class) {
        return Double.valueOf(text);
      } else if (wanted == Float.class) {
        return Float.valueOf(text);
      }
      BigDecimal number = new BigDecimal(text.strip());
      long digits = (long) number.precision() - number.scale();
      if (wanted == BigDecimal.class) {
        return number;
      } else if (digits
          > (wanted == BigInteger.class ? Numeric.MAX_INTEGER_DIGITS : DIGITS_IN_LONG)) {
        throw JavaValues.badValue(wanted, text);
      }
      BigInteger whole = digits <= 0 ? BigInteger.ZERO : number.toBigInteger();
      if (wanted == Long.class) {
        return whole.longValueExact();
      } else if (wanted == Integer.class) {
        return whole.intValueExact();
      } else if (wanted == Short.class) {
        return whole.shortValueExact();
      } else if (wanted == Byte.class) {
        return whole.byteValueExact();
      } else if (wanted.isInstance(whole)) {
        return whole;
      }
      throw JavaValues.badValue(wanted, text);
    } catch (NumberFormatException | ArithmeticException e) {
      throw JavaValues.badValue(wanted, text);
    }
  }
}
