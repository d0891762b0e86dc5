package org.patois.testdata.host;

import com.google.common.reflect.Reflection;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/** Stands between Patois and a source, as {@code jdbc:watched:<url>}, and notes what passes. */
public final class WatchedDriver extends org.postgresql.Driver {
  static final String PREFIX = "jdbc:watched:";
  static final List<String> STATEMENTS = new CopyOnWriteArrayList<>();
  static final AtomicLong ROWS = new AtomicLong();

  static void reset() {
    STATEMENTS.clear();
    ROWS.set(0);
  }

  /** The value of {@code model=} for a source. */
  static String model(String url, Path folder) throws IOException {
    return Files.writeString(
            Files.createTempFile(folder, "model", ".json"),
            """
            {"version": "1.0", "defaultSchema": "src", "schemas": [{"name": "src", "type": "jdbc",
              "jdbcDriver": "%s", "jdbcUrl": "%s"}]}"""
                .formatted(WatchedDriver.class.getName(), PREFIX + url))
        .toString();
  }

  @Override
  public boolean acceptsURL(String url) {
    return url.startsWith(PREFIX);
  }

  @Override
  public Connection connect(String url, Properties info) throws SQLException {
    return watch(Connection.class, DriverManager.getConnection(url.substring(PREFIX.length())));
  }

  private static <T> T watch(Class<T> kind, Object target) {
    return Reflection.newProxy(
        kind,
        (proxy, method, arguments) -> {
          Object result;
          try {
            result = method.invoke(target, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
          if (method.getName().equals("prepareStatement")
              && !arguments[0].toString().contains("pg_attribute")) {
            STATEMENTS.add((String) arguments[0]);
            return watch(PreparedStatement.class, result);
          } else if (kind == ResultSet.class
              && method.getName().equals("next")
              && (Boolean) result) {
            ROWS.incrementAndGet();
          }
          return method.getName().equals("executeQuery") ? watch(ResultSet.class, result) : result;
        });
  }
}
