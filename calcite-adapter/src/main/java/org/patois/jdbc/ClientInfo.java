package org.patois.jdbc;

import com.google.common.collect.Sets;
import java.sql.ClientInfoStatus;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.session.Setting;

/** A connection's client info. Some names stand for a setting, which SQL can see and change. */
final class ClientInfo {
  private final PatoisConnection connection;
  private final Properties kept;

  ClientInfo(PatoisConnection connection, Properties initial) {
    this.connection = connection;
    this.kept = initial;
  }

  Properties all() {
    Properties all = new Properties();
    all.putAll(kept);
    connection
        .client
        .clientInfoSettings()
        .forEach((name, setting) -> all.put(name, connection.engine.session().show(setting)));
    return all;
  }

  /** A null value clears the name. */
  void set(@Nullable String name, @Nullable String value) throws SQLClientInfoException {
    checkOpen();
    if (name == null) {
      throw failure(Errors.of(SqlState.INVALID_PARAMETER_VALUE, "client info needs a name"), "");
    }
    Setting<?> setting = connection.client.clientInfoSettings().get(name);
    String text = Objects.requireNonNullElse(value, "");
    if (setting != null && !text.equals(connection.engine.session().show(setting))) {
      try {
        connection.engine.configure(setting, text);
      } catch (SqlError e) {
        throw failure(connection.error(e, ""), name);
      }
    }
    kept.compute(name, (key, old) -> value);
  }

  void replace(@Nullable Properties given) throws SQLClientInfoException {
    checkOpen();
    Properties next = given == null ? new Properties() : given;
    for (String name : Sets.union(all().stringPropertyNames(), next.stringPropertyNames())) {
      set(name, next.getProperty(name));
    }
  }

  private void checkOpen() throws SQLClientInfoException {
    try {
      connection.checkOpen();
    } catch (SQLException e) {
      throw failure(e, "");
    }
  }

  private static SQLClientInfoException failure(SQLException cause, String name) {
    return new SQLClientInfoException(
        cause.getMessage(),
        cause.getSQLState(),
        name.isEmpty() ? Map.of() : Map.of(name, ClientInfoStatus.REASON_UNKNOWN),
        cause);
  }
}
