package org.patois.testdata.plans;

import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/**
 * Flows give the rows of the row operators, in their order and to the last bit, on any number of
 * threads. The system properties {@code flows.count} and {@code flows.seed} make a longer run.
 */
class FlowEquivalenceTest {
  private static final int COUNT = Integer.getInteger("flows.count", 30);
  private static final long SEED = Long.getLong("flows.seed", 1);

  /** Shapes that the seeded queries seldom have. */
  private static final List<String> FIXED =
      List.of(
          "SELECT k, count(DISTINCT s), max(DISTINCT s) FROM facts GROUP BY k",
          "SELECT count(DISTINCT id), sum(DISTINCT id) FROM facts",
          "SELECT count(DISTINCT d), sum(DISTINCT d) FROM facts WHERE k > 1000",
          "SELECT s, sum(DISTINCT x) FROM facts GROUP BY s",
          "SELECT id, s, min(d), avg(k), count(*) FROM facts GROUP BY id, s",
          "SELECT id, s FROM facts ORDER BY s DESC, k LIMIT 700",
          "SELECT id, s FROM facts WHERE id > 8000 AND s > 'h' ORDER BY s LIMIT 9",
          """
          SELECT lag(d) OVER w, lead(s, 2) OVER w, lag(x, 0) OVER w, first_value(s) OVER w,
            last_value(id) OVER (w ROWS BETWEEN 3 PRECEDING AND 2 PRECEDING),
            min(k) OVER (w ROWS BETWEEN 2 FOLLOWING AND 300 FOLLOWING),
            max(id) OVER (w RANGE BETWEEN 3 PRECEDING AND 1 PRECEDING), max(d) OVER w
          FROM wide WINDOW w AS (PARTITION BY id % 2 ORDER BY x)""",
          "SELECT g.n, f.s FROM generate_series(1, 30, 7) AS g(n) JOIN facts f ON f.k = g.n",
          "SELECT id, (SELECT max(b.s) FROM facts b WHERE b.k = a.k + 3) FROM dims a");

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void flowsAndThreadsChangeNoRowAndNoOrder(String profile) throws SQLException {
    String url = "jdbc:patois:" + profile + ":flows-" + profile;
    RandomReports reports = new RandomReports(SEED + profile.length());
    int withRows = 0;
    try (Connection rows = DriverManager.getConnection(url + ";codegen=never");
        Connection adaptive = DriverManager.getConnection(url + ";threads=1");
        Connection threaded = DriverManager.getConnection(url + ";codegen=always;threads=3")) {
      Sql.execute(rows, RandomReports.SETUP);
      for (int i = 0; i < FIXED.size() + COUNT; i++) {
        String sql = i < FIXED.size() ? FIXED.get(i) : reports.query();
        if (profile.equals("sqlite")) {
          sql =
              sql.replaceAll("(INTERSECT|EXCEPT) ALL", "$1")
                  .replace("g(n)", "g")
                  .replace("g.n", "g.value")
                  .replace("ROLLUP (a.k, a.s)", "a.k, a.s");
        }
        List<String> expected = Sql.rows(rows, sql);
        assertIterableEquals(expected, Sql.rows(adaptive, sql), sql);
        assertIterableEquals(expected, Sql.rows(threaded, sql), sql);
        withRows += expected.isEmpty() ? 0 : 1;
      }
      Sql.execute(rows, "DROP TABLE facts", "DROP TABLE dims", "DROP TABLE wide");
    }
    assertTrue(withRows > COUNT / 3, withRows + " queries had rows");
  }
}
