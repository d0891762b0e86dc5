package org.patois.testdata.stock;

import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.base.Throwables;
import com.google.common.collect.Iterables;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.schema.SchemaPlus;
import org.patois.error.SqlError;
import org.patois.testdata.RealEngines;
import org.patois.testdata.Sql;

/** Stock connections with a dialect as their parser. */
final class Stock {
  private Stock() {}

  static CalciteConnection open(String dialect) throws SQLException {
    return DriverManager.getConnection("jdbc:calcite:parserFactory=org.patois.Patois#" + dialect)
        .unwrap(CalciteConnection.class);
  }

  /** One whose default schema is a database's. */
  static CalciteConnection over(String dialect, String url) throws SQLException {
    CalciteConnection connection = open(dialect);
    addDatabase(connection.getRootSchema(), url);
    connection.setSchema("db");
    return connection;
  }

  /** The URL of a new database. */
  static String database(String engine, Path folder, String... setup) throws SQLException {
    String url =
        switch (engine) {
          case "postgresql" -> RealEngines.postgresqlUrl();
          case "sqlite" -> "jdbc:sqlite:" + folder.resolve("source.db");
          default -> "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1";
        };
    try (Connection connection = DriverManager.getConnection(url)) {
      Sql.execute(connection, setup);
    }
    return url;
  }

  static SchemaPlus addDatabase(SchemaPlus root, String url) {
    String schema =
        url.startsWith("jdbc:h2") ? "PUBLIC" : url.startsWith("jdbc:postgresql") ? "public" : null;
    return root.add(
        "db",
        JdbcSchema.create(root, "db", JdbcSchema.dataSource(url, null, null, null), null, schema));
  }

  static int update(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return statement.executeUpdate(sql);
    }
  }

  static String plan(Connection connection, String sql) throws SQLException {
    return Sql.text(connection, "EXPLAIN PLAN FOR " + sql);
  }

  /** The SQL that Calcite's JDBC adapter writes for a query. */
  static List<String> sent(Connection connection, String sql) throws SQLException {
    List<String> sent = new ArrayList<>();
    try (Hook.Closeable hook = Hook.QUERY_PLAN.addThread((Consumer<String>) sent::add)) {
      connection.prepareStatement(sql).close();
    }
    return sent;
  }

  static String state(Connection connection, String sql) {
    return stateOf(assertThrows(SQLException.class, () -> Sql.execute(connection, sql), sql));
  }

  /** Avatica drops the SQLSTATE, but keeps the cause. */
  static String stateOf(Exception thrown) {
    SqlError error =
        Iterables.getFirst(
            Iterables.filter(Throwables.getCausalChain(thrown), SqlError.class), null);
    if (error == null) {
      throw new AssertionError(thrown);
    }
    return error.state();
  }
}
