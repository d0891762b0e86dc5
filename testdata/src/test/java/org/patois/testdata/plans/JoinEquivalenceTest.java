package org.patois.testdata.plans;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/**
 * Joins that are ordered by cost give the answers of the written order, and fail only if that does.
 * The system properties {@code joins.count} and {@code joins.seed} make a longer run.
 */
class JoinEquivalenceTest {
  private static final int COUNT = Integer.getInteger("joins.count", 60);
  private static final long SEED = Long.getLong("joins.seed", 1);
  private static final Pattern TABLE = Pattern.compile("huge|large|medium");

  /** Null for a division by zero. */
  private static List<String> rows(Connection connection, String sql) {
    try {
      return Sql.rows(connection, sql);
    } catch (SQLException e) {
      assertEquals("22012", e.getSQLState(), () -> sql + ": " + e);
      return null;
    }
  }

  private static List<String> tablesInPlan(Connection connection, String sql) throws SQLException {
    return TABLE
        .matcher(Sql.text(connection, "EXPLAIN " + sql))
        .results()
        .map(MatchResult::group)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void theOrderChangesNoAnswer(String profile) throws SQLException {
    String url = "jdbc:patois:" + profile + ":joins_" + profile;
    RandomJoins queries = new RandomJoins(SEED);
    int reordered = 0;
    try (Connection plain = DriverManager.getConnection(url + ";rules=off");
        Connection ruled = DriverManager.getConnection(url);
        Connection compiled = DriverManager.getConnection(url + ";codegen=always")) {
      Sql.execute(plain, RandomJoins.setUp().toArray(String[]::new));
      for (int i = 0; i < COUNT; i++) {
        String sql = queries.query();
        List<String> expected = rows(plain, sql);
        if (expected != null) {
          assertEquals(expected, rows(ruled, sql), sql);
          // Compiling is slow.
          if (i % 4 == 0) {
            assertEquals(expected, rows(compiled, sql), sql);
          }
        }
        reordered += tablesInPlan(plain, sql).equals(tablesInPlan(ruled, sql)) ? 0 : 1;
      }
    }
    assertTrue(reordered > COUNT / 4, reordered + " were reordered");
  }
}
