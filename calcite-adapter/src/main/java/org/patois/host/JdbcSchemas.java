package org.patois.host;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import javax.sql.DataSource;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.commons.dbcp2.BasicDataSource;
import org.jspecify.annotations.Nullable;

/** Works around the traps in Calcite's schemas of JDBC databases. */
final class JdbcSchemas {
  private JdbcSchemas() {}

  /**
   * Calcite keeps one pool of eight connections for each URL in the JVM, and waits for a ninth
   * without end. Each open result holds one, so the only limit is to be the database's own. A pool
   * that the host has made keeps the size that the host gave it.
   */
  @SuppressWarnings("deprecation")
  static void unlimitPool(JdbcSchema schema) {
    DataSource source = schema.getDataSource();
    if (source instanceof BasicDataSource pool
        && pool.getMaxTotal() >= 0
        && pool.getUrl() != null
        && pool
            == JdbcSchema.dataSource(
                pool.getUrl(), pool.getDriverClassName(), pool.getUsername(), pool.getPassword())) {
      pool.setMaxTotal(-1);
    }
  }

  /**
   * Calcite passes a table's name to the driver as a LIKE pattern and takes the first match, so
   * that {@code a_b} may find {@code a1b}. Given that match, this finds the table that was meant.
   */
  static @Nullable JdbcTable exactly(JdbcTable match, String name) throws SQLException {
    if (match.jdbcTableName.equalsIgnoreCase(name)) {
      return match;
    }
    String escape;
    try (Connection connection = match.jdbcSchema.getDataSource().getConnection()) {
      escape = connection.getMetaData().getSearchStringEscape();
    }
    String pattern =
        name.replace(escape, escape + escape).replace("_", escape + "_").replace("%", escape + "%");
    return match.jdbcSchema.tables().get(pattern) instanceof JdbcTable table
            && table.jdbcTableName.equalsIgnoreCase(name)
        ? table
        : null;
  }

  /** What the database calls each object beside a table. Calcite knows only some of these types. */
  static Map<String, String> typesBeside(JdbcTable table) throws SQLException {
    Map<String, String> types = new HashMap<>();
    try (Connection connection = table.jdbcSchema.getDataSource().getConnection();
        ResultSet found =
            connection
                .getMetaData()
                .getTables(table.jdbcCatalogName, table.jdbcSchemaName, "%", null)) {
      while (found.next()) {
        types.put(
            found.getString("TABLE_NAME"),
            Objects.requireNonNullElse(found.getString("TABLE_TYPE"), "OTHER"));
      }
    }
    return types;
  }
}
