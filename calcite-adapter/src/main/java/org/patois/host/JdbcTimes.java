package org.patois.host;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.MethodCallExpression;
import org.apache.calcite.runtime.SqlFunctions;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/**
 * Reads a JDBC source's times whole, for generated code. Where a driver does not give the classes
 * of {@code java.time}, the older getters serve.
 */
public final class JdbcTimes {
  private static final Set<String> GETTERS = Set.of("getDate", "getTime", "getTimestamp");
  private static final int LAST_YEAR = 9999;
  private static final int NANOS_PER_MILLI = 1_000_000;
  private static final Pattern FINER_THAN_MILLIS = Pattern.compile("\\.\\d{3}0*[1-9]");

  private JdbcTimes() {}

  /** For Calcite's code that reads a time as its number, code that reads it whole; else null. */
  static @Nullable Expression whole(MethodCallExpression call) {
    return call.method.getDeclaringClass() == SqlFunctions.class
            && !call.expressions.isEmpty()
            && call.expressions.get(0) instanceof MethodCallExpression getter
            && getter.method.getDeclaringClass() == ResultSet.class
            && GETTERS.contains(getter.method.getName())
        ? Expressions.call(
            JdbcTimes.class,
            getter.method.getName(),
            requireNonNull(getter.targetExpression),
            getter.expressions.get(0))
        : null;
  }

  public static @Nullable Temporal getDate(ResultSet row, int column) throws SQLException {
    try {
      return row.getObject(column, LocalDate.class);
    } catch (SQLException | RuntimeException | AbstractMethodError unsupported) {
      java.sql.Date date = row.getDate(column);
      return date == null ? null : date.toLocalDate();
    }
  }

  public static @Nullable Temporal getTime(ResultSet row, int column) throws SQLException {
    try {
      return row.getObject(column, LocalTime.class);
    } catch (SQLException | RuntimeException | AbstractMethodError unsupported) {
      Time time = row.getTime(column);
      if (time == null) {
        return null;
      } else if (FINER_THAN_MILLIS.matcher(row.getString(column)).find()) {
        throw tooFine(row.getString(column));
      }
      return time.toLocalTime()
          .with(ChronoField.MILLI_OF_SECOND, Math.floorMod(time.getTime(), 1000));
    }
  }

  public static @Nullable Temporal getTimestamp(ResultSet row, int column) throws SQLException {
    try {
      return row.getObject(column, LocalDateTime.class);
    } catch (SQLException | RuntimeException | AbstractMethodError unsupported) {
      Timestamp time = row.getTimestamp(column);
      return time == null ? null : time.toLocalDateTime();
    }
  }

  /** The number by which Calcite holds a time. */
  public static @Nullable Object toNumber(@Nullable Temporal time) {
    if (time == null) {
      return null;
    } else if (time.isSupported(ChronoField.YEAR)
        && (time.get(ChronoField.YEAR) < 1 || time.get(ChronoField.YEAR) > LAST_YEAR)) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "Calcite cannot hold the value %s, which is outside the years 1 to 9999", time);
    } else if (time instanceof LocalDate date) {
      return Math.toIntExact(date.toEpochDay());
    } else if (time.get(ChronoField.NANO_OF_SECOND) % NANOS_PER_MILLI != 0) {
      throw tooFine(time);
    } else if (time instanceof LocalDateTime local) {
      return local.toInstant(ZoneOffset.UTC).toEpochMilli();
    }
    return time.get(ChronoField.MILLI_OF_DAY);
  }

  public static @Nullable Timestamp requireMillis(@Nullable Timestamp time) {
    if (time != null && time.getNanos() % NANOS_PER_MILLI != 0) {
      throw tooFine(time);
    }
    return time;
  }

  private static SqlError tooFine(Object time) {
    return SqlState.FEATURE_NOT_SUPPORTED.error(
        "Calcite cannot hold the value %s, which is finer than a millisecond", time);
  }
}
