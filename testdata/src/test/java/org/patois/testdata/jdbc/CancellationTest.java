package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.Timeout.ThreadMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/** Statements that would run for minutes or for ever are stopped. */
@Timeout(value = 20, threadMode = ThreadMode.SEPARATE_THREAD)
class CancellationTest {
  private static final String ENDLESS =
      "WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT n FROM r) SELECT count(*) FROM r";

  private static Connection open(String profile) throws SQLException {
    Connection connection = DriverManager.getConnection("jdbc:patois:" + profile);
    Sql.execute(
        connection,
        "CREATE TABLE t AS WITH RECURSIVE r (a) AS (SELECT 1 UNION ALL SELECT a + 1 FROM r WHERE a < 5000) SELECT a FROM r");
    return connection;
  }

  /** Runs a statement, and does something again and again from another thread until it ends. */
  private static String stateWhen(Statement statement, String sql, Callable<?> interference) {
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    try {
      timer.scheduleWithFixedDelay(
          () -> new FutureTask<>(interference).run(), 200, 200, TimeUnit.MILLISECONDS);
      return assertThrows(SQLException.class, () -> statement.execute(sql)).getSQLState();
    } finally {
      timer.shutdownNow();
    }
  }

  @ParameterizedTest
  @CsvFileSource(
      resources = "/endless-statements.txt",
      delimiterString = " ; ",
      quoteCharacter = '`')
  void cancelStops(String profile, String sql) throws SQLException {
    try (Connection connection = open(profile);
        Statement statement = connection.createStatement()) {
      assertEquals(
          "57014",
          stateWhen(
              statement,
              sql,
              () -> {
                statement.cancel();
                return null;
              }));
      assertEquals("5000", Sql.text(connection, "SELECT count(*) FROM t"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite;codegen=always"})
  void aTimeoutStopsOneExecutionAndKeepsNoneOfItsRows(String profile) throws SQLException {
    try (Connection connection = open(profile);
        PreparedStatement insert =
            connection.prepareStatement(
                "INSERT INTO t VALUES (CASE WHEN ? THEN (" + ENDLESS + ") END), (0)")) {
      insert.setQueryTimeout(1);
      insert.setBoolean(1, true);
      SQLException failure = assertThrows(SQLException.class, insert::execute);
      assertEquals("57014", failure.getSQLState());
      assertTrue(failure.getMessage().contains("statement timeout"));
      insert.cancel();
      insert.setQueryTimeout(0);
      insert.setBoolean(1, false);
      assertEquals(2, insert.executeUpdate());
      assertEquals("5002", Sql.text(connection, "SELECT count(*) FROM t"));
    }
  }

  @Test
  void closingStops() throws SQLException {
    Connection connection = open("postgresql");
    Statement statement = connection.createStatement();
    assertEquals(
        "57014",
        stateWhen(
            statement,
            ENDLESS,
            () -> {
              statement.close();
              return null;
            }));
    assertEquals(
        "57014",
        stateWhen(
            connection.createStatement(),
            ENDLESS,
            () -> {
              connection.abort(Runnable::run);
              return null;
            }));
    assertTrue(connection.isClosed());
  }

  @Test
  void planningIsStoppedToo() throws SQLException {
    try (Connection connection = open("sqlite");
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE VIEW v0 AS SELECT 1 AS a");
      for (int i = 0; i < 40; i++) {
        statement.execute("CREATE VIEW v%d AS SELECT x.a FROM v%d x, v%2$d y".formatted(i + 1, i));
      }
      assertEquals(
          "57014",
          stateWhen(
              statement,
              "SELECT * FROM v40",
              () -> {
                statement.cancel();
                return null;
              }));
    }
  }
}
