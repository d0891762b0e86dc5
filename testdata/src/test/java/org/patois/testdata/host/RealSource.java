package org.patois.testdata.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.patois.testdata.RealEngines;
import org.patois.testdata.Sql;

/** A database on a real engine, and the model through which Patois reads it. */
record RealSource(String engine, String url, String model) {
  static final List<String> PROFILES = List.of("postgresql", "sqlite", "cockroachdb");

  static RealSource of(String engine, Path folder, String... setup)
      throws SQLException, IOException {
    String url =
        engine.equals("postgresql")
            ? RealEngines.postgresqlUrl()
            : "jdbc:sqlite:" + Files.createTempFile(folder, "source", ".db");
    RealSource source = new RealSource(engine, url, WatchedDriver.model(url, folder));
    source.execute(setup);
    return source;
  }

  void execute(String... statements) throws SQLException {
    try (Connection connection = itself()) {
      Sql.execute(connection, statements);
    }
  }

  Connection itself() throws SQLException {
    return DriverManager.getConnection(url);
  }

  Connection under(String profile) throws SQLException {
    return DriverManager.getConnection("jdbc:patois:" + profile + ";model=" + model);
  }

  Connection withoutPushdown(String profile) throws SQLException {
    return DriverManager.getConnection("jdbc:patois:" + profile + ";pushdown=off;model=" + model);
  }

  /** A query's rows, sorted unless it orders them, or its SQLSTATE. */
  static String outcome(Connection connection, String sql) {
    try {
      List<String> rows = Sql.rows(connection, sql);
      return (sql.contains("ORDER BY") ? rows : rows.stream().sorted().toList()).toString();
    } catch (SQLException e) {
      return "error " + e.getSQLState();
    }
  }
}
