package org.patois.sqlite.value;

import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.SqlCast;
import org.patois.function.SqlFunction;
import org.patois.session.Limits;
import org.patois.type.Utf8;

/** Conversions between storage classes. */
public final class Values {
  private Values() {}

  /** SQLite has no SQLSTATEs; this is its plain error. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static SqlError error(String format, Object... arguments) {
    return SqlState.DATA_EXCEPTION.error(format, arguments);
  }

  /** Call before building a value of a size that the user chose. */
  public static int checkSize(long size) {
    if (size <= Limits.VALUE_SIZE) {
      return Limits.checkValueSize(size);
    }
    throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("string or blob too big");
  }

  @SqlCast(value = "json -> value", context = CastContext.IMPLICIT, safe = true)
  public static Object plain(Object value) {
    return value instanceof JsonText json ? json.text() : value;
  }

  @SqlCast(value = "bool -> integer", context = CastContext.IMPLICIT, safe = true)
  public static long toInteger(boolean truth) {
    return truth ? 1 : 0;
  }

  @SqlCast(value = "value -> integer", context = CastContext.IMPLICIT, safe = true)
  @SqlFunction(value = "$cast_integer(value) -> integer", help = "CAST to INTEGER.", safe = true)
  public static long toInteger(Object value) {
    if (value instanceof Long integer) {
      return integer;
    }
    return value instanceof Double real
        ? real.longValue()
        : SqliteNumbers.parseInteger(toText(value));
  }

  @SqlCast(value = "value -> real", context = CastContext.IMPLICIT, safe = true)
  @SqlFunction(value = "$cast_real(value) -> real", help = "CAST to REAL.", safe = true)
  public static double toReal(Object value) {
    if (value instanceof Double real) {
      return real;
    }
    return value instanceof Long integer
        ? integer.doubleValue()
        : SqliteNumbers.parseReal(toText(value));
  }

  @SqlCast(value = "value -> text", context = CastContext.IMPLICIT, safe = true)
  @SqlFunction(value = "$cast_text(value) -> text", help = "CAST to TEXT.", safe = true)
  public static String toText(Object value) {
    if (value instanceof String text) {
      return text;
    }
    if (value instanceof Double real) {
      return RealDigits.toText(real);
    }
    return value instanceof byte[] bytes ? Utf8.decode(bytes) : plain(value).toString();
  }

  @SqlFunction(
      value = "$cast_json_text(value) -> value",
      help = "CAST to TEXT, which keeps the JSON subtype.",
      safe = true)
  public static Object toTextOrJson(Object value) {
    return value instanceof JsonText ? value : toText(value);
  }

  @SqlCast(value = "value -> blob", context = CastContext.IMPLICIT, safe = true)
  @SqlFunction(value = "$cast_blob(value) -> blob", help = "CAST to BLOB.", safe = true)
  public static byte[] toBlob(Object value) {
    return value instanceof byte[] bytes ? bytes : Utf8.encode(toText(value));
  }

  @SqlCast(value = "value -> bool", context = CastContext.IMPLICIT, safe = true)
  public static boolean isTrue(Object value) {
    return value instanceof Long integer ? integer != 0 : toReal(value) != 0;
  }

  @SqlFunction(value = "$cast_numeric(value) -> value", help = "CAST to NUMERIC.", safe = true)
  public static Object castNumeric(Object value) {
    Number number = value instanceof Number given ? given : toNumber(Utf8.beforeNul(toText(value)));
    boolean whole =
        number != value
            && number instanceof Double real
            && real == Math.rint(real)
            && real >= -0x1p51
            && real < 0x1p51;
    return whole ? (Object) number.longValue() : number;
  }

  /** The operand that arithmetic sees. */
  public static Number toNumber(Object value) {
    return value instanceof Number number ? number : SqliteNumbers.parsePrefix(toText(value));
  }

  /** A number, or text that is wholly one; otherwise null. */
  public static @Nullable Number asNumber(Object value) {
    if (value instanceof Number number) {
      return number;
    }
    return value instanceof byte[] ? null : SqliteNumbers.parseWhole(toText(value));
  }

  @SqlFunction(
      value = {"$affinity_numeric(value) -> value", "$affinity_integer(value) -> value"},
      help = "Applies NUMERIC or INTEGER affinity.",
      safe = true)
  public static Object numericAffinity(Object value) {
    Number number = asNumber(value);
    if (number instanceof Double real && real == Math.rint(real) && Math.abs(real) < 0x1p63) {
      return real.longValue();
    }
    return number == null ? value : number;
  }

  @SqlFunction(
      value = "$affinity_real(value) -> value",
      help = "Applies REAL affinity.",
      safe = true)
  public static Object realAffinity(Object value) {
    Number number = asNumber(value);
    // A whole real is stored as an integer, which has no negative zero.
    return number == null ? value : (Object) (number.doubleValue() + 0.0);
  }

  @SqlFunction(
      value = "$affinity_text(value) -> value",
      help = "Applies TEXT affinity.",
      safe = true)
  public static Object textAffinity(Object value) {
    return value instanceof Number ? toText(value) : value;
  }

  /** A computed real, where NaN is NULL. */
  public static @Nullable Double real(double value) {
    return Double.isNaN(value) ? null : (Double) value;
  }
}
