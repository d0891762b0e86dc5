package org.patois.stock;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.TimeZone;
import org.apache.calcite.DataContext;
import org.apache.calcite.avatica.AvaticaConnection;
import org.apache.calcite.avatica.AvaticaFactory;
import org.apache.calcite.avatica.AvaticaStatement;
import org.apache.calcite.avatica.ColumnMetaData.Rep;
import org.apache.calcite.avatica.NoSuchStatementException;
import org.apache.calcite.avatica.UnregisteredDriver;
import org.apache.calcite.avatica.remote.TypedValue;
import org.apache.calcite.avatica.util.ByteString;
import org.jspecify.annotations.Nullable;
import org.patois.interop.Kind;
import org.patois.type.DataType;

/**
 * The parameters of a statement that runs on a stock connection. Its context gives a date or a time
 * as a bare number; only the statement knows which setter was called.
 */
final class StockParameters {
  private final DataContext context;
  private final List<TypedValue> bound;

  StockParameters(DataContext context) {
    this.context = context;
    this.bound = boundValues(context);
  }

  /** Avatica shows a statement's values only to a kind of connection. None is ever made. */
  private abstract static class Access extends AvaticaConnection {
    @SuppressWarnings("UnusedMethod") // Java demands a constructor.
    Access(UnregisteredDriver driver, AvaticaFactory factory, String url, Properties info) {
      super(driver, factory, url, info);
    }

    static List<TypedValue> valuesOf(AvaticaStatement statement) {
      return createTrojan().getParameterValues(statement);
    }
  }

  /** A context does not name its statement, but shares a cancel flag with it. */
  private static List<TypedValue> boundValues(DataContext context) {
    Object flag = context.get(DataContext.Variable.CANCEL_FLAG.camelName);
    if (context.getQueryProvider() instanceof AvaticaConnection connection) {
      for (AvaticaStatement statement : connection.statementMap.values()) {
        if (hasFlag(connection, statement, flag)) {
          return Access.valuesOf(statement);
        }
      }
    }
    return List.of();
  }

  private static boolean hasFlag(
      AvaticaConnection connection, AvaticaStatement statement, @Nullable Object flag) {
    try {
      return connection.getCancelFlag(statement.handle) == flag;
    } catch (NoSuchStatementException closedMeanwhile) {
      return false;
    }
  }

  /** The value for a parameter of a type, with times in the classes of {@code java.time}. */
  @Nullable Object get(int index, DataType type) {
    Object value = context.get("?" + index);
    TypedValue typed = index < bound.size() ? bound.get(index) : null;
    if (value == null || typed == null) {
      return value;
    }
    return restore(
        value,
        typed.componentType == null ? typed.type : typed.componentType,
        Kind.of(type.isArray() ? type.element() : type));
  }

  private Object restore(Object value, Rep rep, Kind wanted) {
    if (value instanceof List<?> items) {
      List<@Nullable Object> restored = new ArrayList<>();
      items.forEach(item -> restored.add(item == null ? null : restore(item, rep, wanted)));
      return restored;
    } else if (value instanceof String text && rep == Rep.BYTE_STRING) {
      return ByteString.ofBase64(text);
    }
    if (!(value instanceof Number number)) {
      return value;
    }
    return switch (rep) {
      case JAVA_SQL_DATE -> LocalDate.ofEpochDay(number.longValue());
      case JAVA_SQL_TIME -> LocalTime.MIDNIGHT.plus(number.longValue(), ChronoUnit.MILLIS);
      case JAVA_SQL_TIMESTAMP, JAVA_UTIL_DATE -> timestamp(number.longValue(), wanted);
      default -> value;
    };
  }

  /** Avatica's milliseconds are those of a clock in the connection's zone. */
  private Object timestamp(long millis, Kind wanted) {
    LocalDateTime local = LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC);
    return wanted == Kind.INSTANT
            && context.get(DataContext.Variable.TIME_ZONE.camelName) instanceof TimeZone zone
        ? local.atZone(zone.toZoneId()).toInstant()
        : local;
  }
}
