package org.patois.testdata.plans;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.testdata.RealEngines;
import org.patois.testdata.Sql;

/**
 * Random queries give the same rows without rules, with them, all compiled, and on the real engine.
 * The system properties {@code plans.count} and {@code plans.seed} make a longer run.
 */
class PlanEquivalenceTest {
  private static final int COUNT = Integer.getInteger("plans.count", 120);
  private static final long SEED = Long.getLong("plans.seed", 5);

  /** A volatile function that counts its calls. */
  public static final class Counter {
    static final AtomicLong CALLS = new AtomicLong();

    @SqlFunction(value = "tick() -> int8", volatility = Volatility.VOLATILE, help = "Counts.")
    public static long tick() {
      return CALLS.incrementAndGet();
    }
  }

  private static Connection filled(Connection connection) throws SQLException {
    Sql.execute(connection, RandomQueries.SETUP.toArray(String[]::new));
    return connection;
  }

  private static Connection open(String url) throws SQLException {
    return filled(DriverManager.getConnection("jdbc:patois:" + url));
  }

  /**
   * The rows in order of their text; null for a division by zero. Which of equal decimals stands
   * for its group is unspecified.
   */
  private static List<String> rows(Connection connection, String sql) {
    try {
      return Sql.rows(connection, sql).stream()
          .map(row -> row.replaceAll("(\\.\\d*?)0+\\|", "$1|").replace(".|", "|"))
          .sorted()
          .toList();
    } catch (SQLException e) {
      assertTrue(
          Set.of("22012", "22003").contains(String.valueOf(e.getSQLState())), () -> sql + ": " + e);
      return null;
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void rulesAndGeneratedCodeChangeNoAnswer(String profile) throws SQLException {
    RandomQueries queries = new RandomQueries(SEED);
    int withRows = 0;
    try (Connection plain = open(profile + ";rules=off");
        Connection ruled = open(profile);
        Connection compiled = open(profile + ";codegen=always")) {
      for (int i = 0; i < COUNT; i++) {
        String sql = queries.query();
        List<String> expected = rows(plain, sql);
        List<String> actual = rows(ruled, sql);
        assertEquals(expected == null ? actual : expected, actual, sql);
        // Like a rule, a flow may drop a row before anything fails on it.
        List<String> flowed = rows(compiled, sql);
        assertEquals(actual == null ? flowed : actual, flowed, sql);
        withRows += expected == null || expected.isEmpty() ? 0 : 1;
      }
    }
    assertTrue(withRows > COUNT / 3, withRows + " queries had rows");
  }

  /** Where an engine divides by zero depends on its plan, so only answers are compared. */
  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void answersAreTheRealEngines(String profile) throws SQLException {
    RandomQueries queries = new RandomQueries(SEED + 1);
    int compared = 0;
    try (Connection ours = open(profile);
        Connection real =
            filled(profile.equals("sqlite") ? RealEngines.sqlite() : RealEngines.postgresql())) {
      for (int i = 0; i < COUNT; i++) {
        String sql = queries.query();
        List<String> expected = rows(real, sql);
        List<String> actual = rows(ours, sql);
        if (expected != null && actual != null) {
          assertEquals(expected, actual, sql);
          compared++;
        }
      }
    }
    assertTrue(compared > COUNT / 2, compared + " were compared");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT x + x FROM (SELECT tick() AS x FROM u) q WHERE x > 2",
        "SELECT tick(), tick() FROM u",
        "SELECT * FROM u WHERE tick() BETWEEN 2 AND 4",
        "SELECT * FROM t JOIN u ON t.a = u.a WHERE tick() > u.b",
        "SELECT a FROM u GROUP BY a HAVING tick() > a",
        "WITH w AS (SELECT tick() AS x) SELECT * FROM w, w AS v, t",
        "SELECT (SELECT tick() FROM t WHERE t.a = u.a) FROM u",
        "SELECT count(*) FROM (SELECT tick() FROM u UNION ALL SELECT tick() FROM t) q"
      })
  void noRuleChangesHowOftenAVolatileCallRuns(String sql) throws SQLException {
    Set<String> outcomes = new HashSet<>();
    for (String options : List.of(";rules=off", "", ";codegen=always")) {
      try (Connection connection =
          open("postgresql;functions=" + Counter.class.getName() + options)) {
        Counter.CALLS.set(0);
        outcomes.add(rows(connection, sql) + " in " + Counter.CALLS);
      }
    }
    assertEquals(1, outcomes.size(), outcomes::toString);
  }
}
