package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.base.Defaults;
import com.google.common.util.concurrent.MoreExecutors;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLType;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Executor;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.RealEngines;

/** Every method of a closed connection, statement and result set, beside the real drivers. */
class ClosedObjectsTest {
  private static final Map<Class<?>, Object> ARGUMENTS =
      Map.of(
          int.class,
          1,
          long.class,
          1L,
          String.class,
          "a",
          Properties.class,
          new Properties(),
          Executor.class,
          MoreExecutors.directExecutor(),
          Map.class,
          Map.of(),
          Class.class,
          String.class,
          SQLType.class,
          java.sql.JDBCType.INTEGER);

  private static Object closed(Class<?> kind, Connection connection) throws Exception {
    PreparedStatement prepared = connection.prepareStatement("SELECT ? AS a");
    prepared.setInt(1, 1);
    ResultSet rows = prepared.executeQuery();
    rows.next();
    AutoCloseable object =
        kind == Connection.class
            ? connection
            : kind == ResultSet.class
                ? rows
                : kind == Statement.class ? connection.createStatement() : prepared;
    object.close();
    return object;
  }

  /** Null if it returns. */
  private static Throwable thrown(Method method, Object object) throws IllegalAccessException {
    try {
      method.invoke(
          object,
          Arrays.stream(method.getParameterTypes())
              .map(type -> ARGUMENTS.getOrDefault(type, Defaults.defaultValue(type)))
              .toArray());
      return null;
    } catch (InvocationTargetException e) {
      return e.getCause();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void refusesSettersAndWhatTheRealDriverRefuses(String profile) throws Exception {
    List<String> faults = new ArrayList<>();
    for (Class<?> kind :
        List.of(ResultSet.class, Statement.class, PreparedStatement.class, Connection.class)) {
      try (Connection patois = DriverManager.getConnection("jdbc:patois:" + profile);
          Connection real =
              profile.equals("sqlite") ? RealEngines.sqlite() : RealEngines.postgresql()) {
        Object ours = closed(kind, patois);
        Object theirs = closed(kind, real);
        for (Method method : kind.getMethods()) {
          Throwable own = thrown(method, ours);
          Throwable other = thrown(method, theirs);
          boolean refused =
              method.getName().startsWith("set")
                  || (other instanceof SQLException
                      && !(other instanceof SQLFeatureNotSupportedException)
                      && !method.getName().equals("isWrapperFor"));
          if (own == null ? refused : !(own instanceof SQLException)) {
            faults.add(method + " gives " + own);
          }
        }
      }
    }
    assertEquals(List.of(), faults);
  }
}
