package org.patois.testdata.plans;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;
import org.patois.testdata.plans.RandomSearches.Search;

/**
 * Random statements give the same rows, in the same order, with and without random indexes. The
 * system properties {@code indexes.count} and {@code indexes.seed} make a longer run.
 */
class IndexEquivalenceTest {
  private static final int SCHEMAS = Integer.getInteger("indexes.count", 3);
  private static final long SEED = Long.getLong("indexes.seed", 1);
  private static final int STATEMENTS = 96;

  private static Connection open(String url, List<String> setup) throws SQLException {
    Connection connection = DriverManager.getConnection("jdbc:patois:" + url);
    Sql.execute(connection, setup.toArray(String[]::new));
    return connection;
  }

  private static List<String> rows(Connection connection, String prefix, Search search)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(prefix + search.sql())) {
      for (int i = 0; i < search.parameters().size(); i++) {
        statement.setObject(i + 1, search.parameters().get(i));
      }
      return Sql.rows(statement.executeQuery());
    }
  }

  /** Null if the statement fails, which it need not do with an index. */
  private static List<String> expected(Connection connection, Search search) {
    try {
      return rows(connection, "", search);
    } catch (SQLException e) {
      assertNotEquals("XX000", e.getSQLState(), () -> search + ": " + e);
      return null;
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void anIndexChangesNoAnswer(String profile) throws SQLException {
    int served = 0;
    for (long seed = SEED; seed < SEED + SCHEMAS; seed++) {
      served += compare(profile, seed);
    }
    assertTrue(served > SCHEMAS * STATEMENTS / 4, served + " statements had an index and rows");
  }

  private static int compare(String profile, long seed) throws SQLException {
    RandomSearches searches = new RandomSearches(seed, profile);
    List<String> tables = searches.tables();
    List<String> indexes = searches.indexes();
    // SQLite's tables always have the index of their key, which only a plan without rules ignores.
    boolean unruled = profile.equals("sqlite") && seed % 3 == 0;
    int served = 0;
    try (Connection plain = open(profile + (unruled ? ";rules=off" : ""), tables);
        Connection indexed = open(profile, tables)) {
      Sql.execute(indexed, indexes.toArray(String[]::new));
      for (int i = 0; i < STATEMENTS; i++) {
        Search search = i % 8 == 7 ? searches.change() : searches.query();
        List<String> expected = expected(plain, search);
        if (expected != null) {
          String where = "seed " + seed + ", " + search + " with " + indexes;
          assertEquals(expected, assertDoesNotThrow(() -> rows(indexed, "", search), where), where);
          boolean usesIndex = rows(indexed, "EXPLAIN ", search).toString().contains("index=");
          served += usesIndex && !expected.isEmpty() ? 1 : 0;
        }
      }
      assertEquals(Sql.rows(plain, "SELECT * FROM t"), Sql.rows(indexed, "SELECT * FROM t"));
    }
    return served;
  }

  /**
   * The rows lie around the hour that New York's clocks skipped, and the one that they repeated.
   */
  @ParameterizedTest
  @ValueSource(strings = {"2021-03-14", "2021-11-07"})
  void timesOfOtherTypesAreFoundAcrossAChangeOfTheClocks(String day) throws SQLException {
    List<String> table =
        List.of(
            "SET TIME ZONE 'America/New_York'",
            "CREATE TABLE t AS SELECT g::date AS d, g AS ts, g AT TIME ZONE 'UTC' AS tz FROM generate_series(date '%1$s' - interval '2 days', date '%1$s' + interval '2 days', '30 min') g"
                .formatted(day),
            "INSERT INTO t SELECT 'infinity', 'infinity', 'infinity' FROM generate_series(1, 2400)");
    try (Connection plain = open("postgresql", table);
        Connection indexed = open("postgresql", table)) {
      Sql.execute(
          indexed, "CREATE INDEX ON t (d)", "CREATE INDEX ON t (ts)", "CREATE INDEX ON t (tz)");
      for (String column : List.of("d", "ts", "tz")) {
        for (String value :
            List.of(
                "date '%s'",
                "timestamp '%s 02:30'",
                "timestamptz '%s 05:30Z'",
                "timestamptz '%s 06:30Z'",
                "timestamptz '%s 07:00Z'")) {
          for (String condition :
              List.of(
                  "%1$s = %2$s",
                  "%1$s < %2$s",
                  "%2$s >= %1$s",
                  "%1$s >= %2$s AND %1$s < %2$s + interval '1 day'")) {
            String sql =
                "SELECT * FROM t WHERE " + condition.formatted(column, value.formatted(day));
            assertEquals(Sql.rows(plain, sql), Sql.rows(indexed, sql), sql);
            assertTrue(Sql.text(indexed, "EXPLAIN " + sql).contains("index="), sql);
          }
        }
      }
    }
  }

  @Test
  void aRowThatIfErrorKeepsIsFound() throws SQLException {
    try (Connection connection =
        open(
            "cockroachdb",
            List.of(
                "CREATE TABLE t (id int PRIMARY KEY, n int)",
                "INSERT INTO t VALUES (1, 1), (2, 0)"))) {
      assertEquals(
          "1 2",
          Sql.text(connection, "SELECT id FROM t WHERE iferror(1 / n > 0 AND id = 1, true)"));
    }
  }

  @Test
  void whatAScanWouldNotReachNeitherFailsNorHangs() throws SQLException {
    String endless =
        "(WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT n FROM r)";
    try (Connection connection =
        open(
            "postgresql",
            List.of(
                "CREATE TABLE t (id int PRIMARY KEY, n int)",
                "INSERT INTO t SELECT g, 0 FROM generate_series(1, 99) g"))) {
      for (String rest :
          List.of(
              "WHERE n = 1 AND id = (SELECT 1 / n FROM t)",
              "WHERE n = 1 AND id IN " + endless,
              "JOIN " + endless + " r ON r.n = t.id WHERE t.n = 1",
              "JOIN (SELECT 1 / n AS k FROM t LIMIT 1) q ON q.k = t.id WHERE t.n = 1")) {
        assertEquals("", Sql.text(connection, "SELECT t.id FROM t " + rest), rest);
      }
    }
  }

  @Test
  void anErrorThatASearchPassesOverStillComes() throws SQLException {
    try (Connection connection =
        open(
            "postgresql",
            List.of("CREATE TABLE t (id int PRIMARY KEY)", "INSERT INTO t VALUES (0), (1)"))) {
      assertEquals(
          "22012",
          Sql.state(
              connection,
              "WITH w AS MATERIALIZED (SELECT 1 / id AS k FROM t) SELECT id FROM t WHERE id IN (SELECT k FROM w)"));
    }
  }
}
