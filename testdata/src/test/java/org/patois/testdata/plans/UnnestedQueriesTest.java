package org.patois.testdata.plans;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.Iterables;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/** Sub-queries that run as joins give the rows of those that run row by row, in the same order. */
class UnnestedQueriesTest {
  private static final List<String> COMMON =
      List.of(
          "SELECT a, b IN (SELECT b FROM u), b NOT IN (SELECT b FROM u WHERE b > 9) FROM t",
          "SELECT a FROM t WHERE b NOT IN (SELECT b FROM u)",
          "SELECT a FROM t WHERE b NOT IN (SELECT b FROM u WHERE b > 1)",
          "SELECT a FROM t WHERE b NOT IN (SELECT b FROM u WHERE b > 9)",
          "SELECT a FROM t WHERE b NOT IN (SELECT b FROM u WHERE u.a = t.a)",
          "SELECT a, (b, s) IN (SELECT b, s FROM u WHERE u.a = t.a) FROM t",
          "SELECT a FROM t WHERE b = 0 OR NOT EXISTS (SELECT 1 FROM u WHERE u.a = t.a + 1 AND u.b <> t.b)",
          "SELECT a, (SELECT count(*) + t.b FROM u WHERE u.d = t.d AND t.a > 0) FROM t",
          "SELECT a, (SELECT count(b) FROM u WHERE u.a = t.a HAVING count(*) <> 2) FROM t",
          "SELECT a FROM t WHERE 0 IN (SELECT count(*) FROM u WHERE u.a = t.a)",
          "SELECT a FROM t WHERE EXISTS (SELECT 1 FROM u WHERE u.a = t.a GROUP BY d HAVING sum(b) > t.b - 2)",
          "SELECT a, (SELECT s FROM u WHERE u.a = t.a ORDER BY s DESC LIMIT 1) FROM t",
          "SELECT a, (SELECT s FROM u WHERE u.b = t.a), (SELECT DISTINCT a FROM u WHERE u.a = t.a) FROM t",
          "SELECT a, (SELECT s FROM u WHERE u.a = t.a) FROM t",
          "SELECT a, CASE WHEN a NOT IN (1, 2) THEN (SELECT s FROM u WHERE u.a = t.a) END FROM t",
          "SELECT t.a, u.s FROM t LEFT JOIN u ON u.a = t.a AND u.b = (SELECT max(b) FROM u v WHERE v.a = t.a)",
          "SELECT t.a FROM t JOIN u ON t.a = (SELECT min(b) FROM u v WHERE v.a = u.a)",
          "SELECT sum(CASE WHEN EXISTS (SELECT 1 FROM u WHERE u.b = t.b) THEN a END) FROM t",
          "SELECT a FROM t WHERE EXISTS (SELECT 1 FROM u WHERE u.a = t.a"
              + " AND u.b IN (SELECT v.b FROM u v WHERE v.s = t.s))");

  private static final Map<String, List<String>> OWN =
      Map.of(
          "postgresql",
          List.of(
              "SELECT a, (SELECT regr_count(a, b) FROM u WHERE u.a = t.a) FROM t",
              "SELECT * FROM t, LATERAL (SELECT count(*), string_agg(s, '') FROM u WHERE u.a = t.a) x",
              "SELECT * FROM t LEFT JOIN LATERAL (SELECT s, 1 FROM u WHERE u.a = t.a) x ON x.s < 'b'"),
          "sqlite",
          List.of(
              "SELECT a, (SELECT total(b) || json_group_array(s) FROM u WHERE u.a = t.a) FROM t",
              "SELECT a, (SELECT count(*) FROM u WHERE u.s COLLATE NOCASE = t.s) FROM t",
              "SELECT a, (SELECT count(*) FROM u WHERE u.s = t.a), a IN (SELECT s FROM u) FROM t"));

  private static String outcome(Connection connection, String sql) {
    try {
      return Sql.text(connection, sql);
    } catch (SQLException e) {
      assertEquals("21000", e.getSQLState(), () -> sql + ": " + e);
      return e.getMessage();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void joinsAnswerAsSubQueriesDo(String profile) throws SQLException {
    String url = "jdbc:patois:" + profile + ":unnested_" + profile;
    try (Connection byRow = DriverManager.getConnection(url + ";rules=off");
        Connection joined = DriverManager.getConnection(url + ";codegen=always")) {
      Sql.execute(byRow, RandomQueries.SETUP.toArray(String[]::new));
      for (String sql : Iterables.concat(COMMON, OWN.get(profile))) {
        assertEquals(outcome(byRow, sql), outcome(joined, sql), sql);
      }
    }
  }
}
