package org.patois.testdata.validator;

import com.google.common.base.Throwables;
import com.google.common.reflect.Reflection;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.Callable;
import org.patois.Patois;

/**
 * Just enough of a driver, at {@code jdbc:stock:<profile>}, for a runner of recorded cases to query
 * a {@link StockHost} without tables. An error has a SQLSTATE only if the dialect gave it one.
 */
public final class StockDriver extends org.apache.calcite.jdbc.Driver {
  private static final String PREFIX = "jdbc:stock:";

  static {
    new StockDriver().register();
  }

  @Override
  public boolean acceptsURL(String url) {
    return url.startsWith(PREFIX);
  }

  @Override
  public Connection connect(String url, Properties info) throws SQLException {
    if (!acceptsURL(url)) {
      return null;
    }
    StockHost host = new StockHost(Patois.named(url.substring(PREFIX.length())));
    return Reflection.newProxy(
        Connection.class,
        (proxy, method, arguments) ->
            switch (method.getName()) {
              case "createStatement" -> statement(host);
              case "close" -> {
                host.close();
                yield null;
              }
              default -> throw new SQLException(method.getName() + " is not supported", "0A000");
            });
  }

  private static Statement statement(StockHost host) {
    ResultSet[] result = {null};
    return Reflection.newProxy(
        Statement.class,
        (proxy, method, arguments) ->
            switch (method.getName()) {
              case "execute" -> {
                result[0] = reporting(() -> host.query((String) arguments[0]));
                yield true;
              }
              case "getResultSet" -> rows(result[0], host.dialect.name().equals("sqlite"));
              case "close" -> null;
              default -> throw new SQLException(method.getName() + " is not supported", "0A000");
            });
  }

  /** Rows whose errors are reported in the same way. */
  private static ResultSet rows(ResultSet rows, boolean showsClasses) {
    return Reflection.newProxy(
        ResultSet.class,
        (proxy, method, arguments) ->
            reporting(
                () ->
                    showsClasses && method.getName().equals("getString")
                        ? spelled(rows.getObject((int) arguments[0]))
                        : method.invoke(rows, arguments)));
  }

  /** SQLite's cases spell text and blobs as literals, and Avatica has no text for bytes. */
  private static String spelled(Object value) {
    if (value instanceof byte[] bytes) {
      return "x'" + HexFormat.of().formatHex(bytes) + "'";
    }
    return value instanceof String ? "'" + value + "'" : Objects.toString(value, null);
  }

  private static <T> T reporting(Callable<T> step) throws SQLException {
    try {
      return step.call();
    } catch (Exception e) {
      throw new SQLException(Throwables.getRootCause(e).toString(), StockHost.state(e), e);
    }
  }
}
