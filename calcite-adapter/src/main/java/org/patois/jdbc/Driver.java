package org.patois.jdbc;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;

/** The driver for {@code jdbc:patois:<profile>[:<database>][?key=value&...][;key=value...]}. */
@API(status = API.Status.STABLE)
public final class Driver implements java.sql.Driver {
  static final int MAJOR_VERSION = 0;
  static final int MINOR_VERSION = 1;

  static {
    try {
      DriverManager.registerDriver(new Driver());
    } catch (SQLException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  @Override
  public @Nullable Connection connect(String url, @Nullable Properties info) throws SQLException {
    if (!acceptsURL(url)) {
      return null;
    }
    try {
      return ConnectionUrl.parse(url, info == null ? new Properties() : info).open();
    } catch (SqlError e) {
      throw Errors.of(e, "");
    }
  }

  @Override
  public boolean acceptsURL(String url) {
    return url.startsWith(ConnectionUrl.PREFIX);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, Properties info) {
    return ConnectionUrl.KEYS.stream()
        .map(key -> new DriverPropertyInfo(key, info.getProperty(key)))
        .toArray(DriverPropertyInfo[]::new);
  }

  @Override
  public int getMajorVersion() {
    return MAJOR_VERSION;
  }

  @Override
  public int getMinorVersion() {
    return MINOR_VERSION;
  }

  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public java.util.logging.Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw Errors.unsupported("a logger");
  }
}
