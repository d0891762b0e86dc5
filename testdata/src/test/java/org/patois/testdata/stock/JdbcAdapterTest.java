package org.patois.testdata.stock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.RelRunner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.Patois;
import org.patois.testdata.Sql;

/** Standard plans over Calcite's JDBC adapter: what reaches the database, and what must not. */
class JdbcAdapterTest {
  private static final String JOIN =
      "SELECT d.name, count(*), max(e.id) FROM emp e JOIN dept d ON e.dept = d.id WHERE e.id > 1 AND d.name <> 'none' GROUP BY d.name";

  @TempDir Path folder;

  private String company(String engine) throws SQLException {
    return Stock.database(
        engine,
        folder,
        "CREATE TABLE dept (id int PRIMARY KEY, name varchar(9))",
        "CREATE TABLE emp (id int PRIMARY KEY, dept int, name varchar(9))",
        "INSERT INTO dept VALUES (1, 'ops'), (2, 'Ops')",
        "INSERT INTO emp VALUES (1, 1, 'Ada'), (2, 1, 'bob'), (3, 2, 'Cy'), (4, 2, 'ada'), (5, 0, NULL)");
  }

  private static String viaPlanner(CalciteConnection host, String sql) throws Exception {
    Planner planner =
        Patois.POSTGRESQL.planner(
            Frameworks.newConfigBuilder()
                .defaultSchema(host.getRootSchema().subSchemas().get("db"))
                .build());
    var plan = planner.rel(planner.validate(planner.parse(sql))).project();
    return String.join(
        " ", Sql.rows(host.unwrap(RelRunner.class).prepareStatement(plan).executeQuery()));
  }

  @ParameterizedTest
  @CsvSource({
    "POSTGRESQL, h2",
    "SQLITE, h2",
    "COCKROACHDB, h2",
    "POSTGRESQL, postgresql",
    "SQLITE, postgresql",
    "POSTGRESQL, sqlite",
    "SQLITE, sqlite"
  })
  void aJoinWithItsFilterAndAggregateIsOneQuery(String dialect, String engine) throws SQLException {
    try (Connection connection = Stock.over(dialect, company(engine))) {
      assertEquals("Ops|2|4 ops|1|2", Sql.text(connection, JOIN + " ORDER BY 1"));
      String plan = Stock.plan(connection, JOIN);
      assertTrue(plan.matches("(?s)Enumerable.*JdbcAggregate.*JdbcJoin.*JdbcFilter.*"), plan);
      assertEquals(1, Stock.sent(connection, JOIN).size(), plan);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql", "sqlite"})
  void parametersAndLimitsGoThereToo(String engine) throws SQLException {
    String query =
        "SELECT e.id FROM emp e JOIN dept d ON e.dept = d.id WHERE e.id > ? AND d.name = ? ORDER BY 1 DESC LIMIT 5";
    try (Connection connection = Stock.over("POSTGRESQL", company(engine));
        PreparedStatement statement = connection.prepareStatement(query)) {
      statement.setString(1, "2");
      statement.setString(2, "Ops");
      assertEquals(List.of("4", "3"), Sql.rows(statement.executeQuery()));
      statement.setObject(1, null);
      assertEquals(List.of(), Sql.rows(statement.executeQuery()));
      List<String> sent = Stock.sent(connection, query);
      assertTrue(
          sent.size() == 1 && sent.get(0).matches("(?s).*\\?.*JOIN.*\\?.*"), sent.toString());
      // Calcite does not know SQLite's syntax for a limit.
      assertEquals(!engine.equals("sqlite"), sent.get(0).contains("ORDER BY"));
      assertEquals(
          "5 4", Sql.text(connection, "SELECT id FROM emp ORDER BY id DESC OFFSET 0 LIMIT 2"));
      assertEquals(
          "4 5",
          Sql.text(
              connection,
              "SELECT e.id FROM emp e LEFT JOIN dept d ON e.dept = d.id ORDER BY 1 OFFSET 3"));
      assertEquals(
          "10 10",
          Sql.text(
              connection,
              "SELECT 10 / e.dept FROM emp e JOIN dept d ON e.dept = d.id WHERE e.id < 3"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  void theSqlThatCalciteWritesMeansWhatThePlanDoes(String engine) throws Exception {
    String numbered = "(SELECT row_number() OVER (ORDER BY id DESC) AS r FROM emp) t";
    String[][] cases = {
      {"SELECT dept AS id, dept AS \"ID\" FROM emp ORDER BY emp.id DESC LIMIT 3", "0|0 2|2 2|2"},
      {
        "SELECT x FROM (SELECT dept AS y, id AS x FROM emp ORDER BY id DESC LIMIT 3) t ORDER BY y, x LIMIT 2",
        "5 3"
      },
      {"SELECT count(*), max(r) FROM " + numbered + " WHERE r < 3", "2|2"},
      {"SELECT r FROM " + numbered + " ORDER BY r DESC LIMIT 1", "5"},
      {
        "SELECT id, row_number() OVER (ORDER BY id) FROM (SELECT id FROM emp ORDER BY id DESC LIMIT 2) t ORDER BY 1",
        "4|1 5|2"
      },
      {"SELECT 7 FROM (SELECT count(*) FROM emp LIMIT 9) t", "7"},
      {"SELECT count(*) FROM emp a, (SELECT x.id FROM dept x, dept y) b, dept c", "40"},
      {"SELECT id FROM dept UNION ALL SELECT NULL FROM dept ORDER BY 1", "1 2 null null"}
    };
    try (CalciteConnection connection = Stock.over("POSTGRESQL", company(engine))) {
      for (String[] each : cases) {
        assertEquals(each[1], Sql.text(connection, each[0]), each[0]);
        assertEquals(each[1], viaPlanner(connection, each[0]), each[0]);
      }
    }
  }

  @Test
  void theStandardPartOfAFilterGoesAlone() throws SQLException {
    try (Connection connection = Stock.over("POSTGRESQL", company("h2"))) {
      String query = "SELECT initcap(name) FROM emp WHERE name ~* '^a' AND id > 1";
      assertEquals("Ada", Sql.text(connection, query));
      assertTrue(Stock.sent(connection, query).get(0).contains("\"ID\" > 1"));
      assertEquals(Stock.plan(connection, query), Sql.text(connection, "EXPLAIN " + query));
      assertTrue(
          Sql.text(connection, "EXPLAIN PLAN WITHOUT IMPLEMENTATION FOR " + query)
              .contains("LogicalFilter"));
      assertEquals("42601", Stock.state(connection, "EXPLAIN PLAN SOON FOR " + query));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "h2, varchar_ignorecase(9)",
    "sqlite, text COLLATE NOCASE",
    "sqlite, text COLLATE RTRIM"
  })
  void theSourcesCollationChangesNoAnswer(String engine, String type) throws Exception {
    String url =
        Stock.database(
            engine,
            folder,
            "CREATE TABLE t (id int, s " + type + ")",
            "INSERT INTO t VALUES (1, 'a'), (2, 'A'), (3, 'a '), (4, 'B')");
    String[][] cases = {
      {"SELECT id FROM t WHERE s <> 'a' ORDER BY 1", "2 3 4"},
      {"SELECT id, s FROM t WHERE s = 'a'", "1|a"},
      {"SELECT id FROM t WHERE s < 'a' OR s LIKE 'b%' ORDER BY 1", "2 4"},
      {"SELECT count(*) FROM t x JOIN t y ON x.s = y.s", "4"},
      {"SELECT count(*) FROM (SELECT s FROM t GROUP BY s) g", "4"},
      {"SELECT count(*) FROM (SELECT s FROM t UNION SELECT 'b') g", "5"},
      {"SELECT count(*) FROM (SELECT s FROM t EXCEPT SELECT s FROM t WHERE id = 1) g", "3"},
      {"SELECT id FROM t WHERE s IN (VALUES ('A'), ('b'))", "2"}
    };
    try (CalciteConnection connection = Stock.over("POSTGRESQL", url)) {
      for (String[] each : cases) {
        assertEquals(each[1], Sql.text(connection, each[0]), each[0]);
        assertEquals(each[1], viaPlanner(connection, each[0]), each[0]);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  void microsecondsAreKeptOrRefused(String engine) throws Exception {
    String url =
        Stock.database(
            engine,
            folder,
            "CREATE TABLE t (id int, at timestamp)",
            "INSERT INTO t VALUES (1, '2024-01-02 03:04:05.678'), (2, '2024-01-02 03:04:05.678901')");
    String query = "SELECT x.at::text FROM t x JOIN t y ON x.id = y.id WHERE x.id = ";
    try (CalciteConnection connection = Stock.over("POSTGRESQL", url)) {
      assertEquals("2024-01-02 03:04:05.678901", Sql.text(connection, query + 2));
      assertEquals("2024-01-02 03:04:05.678", viaPlanner(connection, query + 1));
      assertEquals(
          "0A000",
          Stock.stateOf(assertThrows(Exception.class, () -> viaPlanner(connection, query + 2))));
    }
  }

  @Test
  void sqlitesMisfitsAreKeptOrRefused() throws Exception {
    String url =
        Stock.database(
            "sqlite",
            folder,
            "CREATE TABLE t (id int, n int)",
            "INSERT INTO t VALUES (1, 4294967297), (2, 'x'), (3, 1.5), (4, 7)");
    String query = "SELECT x.n FROM t x JOIN t y ON x.id = y.id";
    try (CalciteConnection connection = Stock.over("SQLITE", url)) {
      assertEquals("4294967297 x 1.5 7", Sql.text(connection, query + " ORDER BY x.id"));
      assertEquals("7", viaPlanner(connection, query + " WHERE x.id = 4"));
      for (int id = 1; id < 4; id++) {
        String one = query + " WHERE x.id = " + id;
        assertEquals(
            "0A000",
            Stock.stateOf(assertThrows(Exception.class, () -> viaPlanner(connection, one))));
      }
    }
  }

  @Test
  void whatOnlyOurReaderCanSendStillGoesToTheSource() throws SQLException {
    String url =
        Stock.database(
            "postgresql",
            folder,
            "CREATE TABLE t (id int, n numeric(6, 2), d date, s text)",
            "INSERT INTO t VALUES (1, 1.50, '2024-01-02', 'a'), (2, 'NaN', 'infinity', 'B')");
    try (Connection connection = Stock.over("POSTGRESQL", url)) {
      assertEquals(
          "NaN|infinity", Sql.text(connection, "SELECT n::text, d::text FROM t WHERE id = 2"));
      assertEquals(
          "1.50|2024-01-02",
          Sql.text(connection, "SELECT x.n, y.d FROM t x JOIN t y USING (id) WHERE id = 1"));
      assertEquals(
          "0A000",
          Stock.state(connection, "SELECT x.n::text FROM t x JOIN t y USING (id) WHERE id = 2"));
      assertEquals(
          "0A000",
          Stock.state(connection, "SELECT x.d::text FROM t x JOIN t y USING (id) WHERE id = 2"));
      for (String query : List.of("SELECT avg(id) FROM t", "SELECT id FROM t WHERE s < 'a'")) {
        String plan = Stock.plan(connection, query);
        assertFalse(plan.contains("Aggregate") || plan.contains("$condition"), plan);
      }
      assertEquals("1.5000000000000000", Sql.text(connection, "SELECT avg(id) FROM t"));
      assertEquals("2", Sql.text(connection, "SELECT id FROM t WHERE s < 'a'"));
    }
  }
}
