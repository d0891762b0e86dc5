package org.patois.sqlite.core;

import java.util.Iterator;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.session.Session;
import org.patois.sqlite.value.JsonText;
import org.patois.sqlite.value.ValueOrdering;
import org.patois.sqlite.value.Values;

/** Functions of any storage class, and those that report on the connection. */
public final class ValueFunctions {
  private ValueFunctions() {}

  @SqlFunction(
      value = "typeof(value) -> text",
      help = "The name of the storage class.",
      strict = false,
      safe = true)
  public static String typeOf(@Nullable Object value) {
    if (value instanceof Number) {
      return value instanceof Long ? "integer" : "real";
    }
    return value == null ? "null" : value instanceof byte[] ? "blob" : "text";
  }

  @SqlFunction(
      value = "subtype(json) -> integer",
      help = "74 for JSON, otherwise 0.",
      strict = false,
      safe = true)
  public static long subtype(@Nullable Object value) {
    return value instanceof JsonText ? 'J' : 0;
  }

  @SqlFunction(
      value = "nullif(value, value) -> value",
      help = "The first argument, or NULL if it equals the second.",
      strict = false,
      safe = true)
  public static @Nullable Object nullIf(CallSite site, @Nullable Object a, @Nullable Object b) {
    return a != null && b != null && ValueOrdering.compare(a, b, site.collation()) == 0 ? null : a;
  }

  @SqlFunction(
      value = "min(value, variadic value) -> value",
      help = "The least argument; NULL if any is.",
      safe = true)
  public static @Nullable Object min(CallSite site, Object first, @Nullable Object[] rest) {
    return extreme(site, first, rest, true);
  }

  @SqlFunction(
      value = "max(value, variadic value) -> value",
      help = "The greatest argument; NULL if any is.",
      safe = true)
  public static @Nullable Object max(CallSite site, Object first, @Nullable Object[] rest) {
    return extreme(site, first, rest, false);
  }

  /** Of equal values, min takes the last and max the first. */
  private static @Nullable Object extreme(
      CallSite site, Object first, @Nullable Object[] rest, boolean least) {
    Object best = first;
    for (Object value : rest) {
      if (value == null) {
        return null;
      }
      if ((ValueOrdering.compare(best, value, site.collation()) >= 0) == least) {
        best = value;
      }
    }
    return best;
  }

  @SqlFunction(
      value = "random() -> integer",
      help = "A random integer.",
      volatility = Volatility.VOLATILE,
      safe = true)
  public static long random(Session session) {
    return Math.max(session.random().nextLong(), -Long.MAX_VALUE);
  }

  @SqlFunction(
      value = "randomblob(integer) -> blob",
      help = "Random bytes, at least one.",
      strict = false,
      volatility = Volatility.VOLATILE)
  public static byte[] randomBlob(Session session, @Nullable Long size) {
    byte[] bytes = zeroBlob(size == null ? 1 : Math.max(size, 1));
    session.random().nextBytes(bytes);
    return bytes;
  }

  @SqlFunction(value = "zeroblob(integer) -> blob", help = "A blob of zero bytes.", strict = false)
  public static byte[] zeroBlob(@Nullable Long size) {
    return new byte[size == null ? 0 : Values.checkSize(Math.max(size, 0))];
  }

  @SqlFunction(
      value = "changes() -> integer",
      help = "The rows that the last statement changed.",
      volatility = Volatility.VOLATILE,
      safe = true)
  public static long changes(Session session) {
    return session.changes();
  }

  @SqlFunction(
      value = "total_changes() -> integer",
      help = "The rows that this connection has changed.",
      volatility = Volatility.VOLATILE,
      safe = true)
  public static long totalChanges(Session session) {
    return session.totalChanges();
  }

  @SqlFunction(
      value = "last_insert_rowid() -> integer",
      help = "The rowid of the last row inserted.",
      volatility = Volatility.VOLATILE,
      safe = true)
  public static long lastInsertRowId(Session session) {
    return session.lastInsertRowId();
  }

  @SqlFunction(
      value = "sqlite_version() -> text",
      help = "The version of SQLite that this profile follows.",
      safe = true)
  public static String version() {
    return "3.54.1";
  }

  @SqlFunction(
      value = {"sqlite_source_id() -> text"},
      help = "Not supported.")
  public static String sourceId() {
    throw SqlError.unsupported("sqlite_source_id()");
  }

  @SqlFunction(
      value =
          "generate_series(start integer, stop integer = 4294967295, step integer = 1) -> table(value integer)",
      help = "Integers from start to stop.")
  public static Iterator<Object[]> series(long start, long stop, long step) {
    long stride = step == 0 ? 1 : step;
    Predicate<Long> within = n -> n != null && (stride > 0 ? n <= stop : n >= stop);
    return Stream.iterate(
            start, within, n -> Operators.add(n, stride) instanceof Long next ? next : null)
        .map(n -> new Object[] {n})
        .iterator();
  }
}
