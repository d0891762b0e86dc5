package org.patois.testdata.stock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.jdbc.CalciteConnection;
import org.junit.jupiter.api.Test;
import org.patois.testdata.Sql;

/** What Calcite's own planner and operators would hang on, or fail to compile. */
public class StockLimitsTest {
  /** A row. */
  public static final class Row {
    public final int id;
    public final int next;

    public Row(int id, int next) {
      this.id = id;
      this.next = next;
    }
  }

  /** Offers its fields as tables. */
  public static final class Tables {
    public final Row[] few = rows(10);
    public final Row[] many = rows(100_000);

    private static Row[] rows(int count) {
      return IntStream.range(0, count)
          .mapToObj(id -> new Row(id, (id + 1) % count))
          .toArray(Row[]::new);
    }
  }

  private static Connection open() throws SQLException {
    CalciteConnection connection = Stock.open("POSTGRESQL");
    connection.getRootSchema().add("s", new ReflectiveSchema(new Tables()));
    connection.setSchema("s");
    return connection;
  }

  private static String list(int count, String separator, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
  }

  private static String chain(int tables) {
    return "SELECT count(*), sum(t0.id) FROM "
        + list(tables, ", ", i -> "few t" + i)
        + " WHERE "
        + list(tables - 1, " AND ", i -> "t" + i + ".next = t" + (i + 1) + ".id");
  }

  @Test
  void manyJoinsArePlannedInTheirOrder() throws SQLException {
    try (Connection connection = open()) {
      assertEquals("10|45", Sql.text(connection, chain(16)));
      assertFalse(Stock.plan(connection, chain(16)).contains("Patois"));
    }
  }

  @Test
  void aPlanTooLargeToCompileRunsOnOurOperators() throws SQLException {
    try (Connection connection = open()) {
      String arms =
          "SELECT count(*) FROM ("
              + list(300, " UNION ALL ", i -> "SELECT id FROM few WHERE id < " + i % 3)
              + ") u";
      assertEquals("300", Sql.text(connection, arms));
      assertTrue(Stock.plan(connection, arms).contains("Patois"));
      assertEquals(
          list(300, "|", i -> "" + (9 + i)),
          Sql.text(
              connection, "SELECT " + list(300, ", ", i -> "max(id + " + i + ")") + " FROM few"));
      assertEquals(
          list(1500, "|", i -> "" + (9 + i)),
          Sql.text(
              connection,
              "SELECT " + list(1500, ", ", i -> "id + " + i) + " FROM few WHERE id = 9"));
    }
  }

  @Test
  void aLazyFormKeepsItsAnswerAndErrorOnceItIsCompiled() throws SQLException {
    try (Connection connection = open()) {
      String query = "SELECT sum(CASE WHEN id > 0 THEN id / %s END) FROM many";
      assertEquals("99999", Sql.text(connection, query.formatted("id")));
      assertEquals("22012", Stock.state(connection, query.formatted("next")));
    }
  }

  @Test
  void aJoinOfCalcitesStopsAtItsTimeout() throws SQLException {
    try (Connection connection = open();
        Statement statement = connection.createStatement()) {
      statement.setQueryTimeout(1);
      assertEquals(
          "57014",
          Stock.stateOf(
              assertThrows(
                  SQLException.class,
                  () ->
                      statement.executeQuery(
                          "SELECT count(*) FROM many a, many b, many c WHERE a.id < b.id AND b.id < c.next"))));
    }
  }

  /**
   * A project of a column and its cast has two orders, and Calcite's JDBC converter then claims one
   * that it lacks.
   */
  @Test
  void aSortOverAJdbcJoinIsNotLost() throws SQLException {
    String url =
        Stock.database(
            "h2",
            null,
            "CREATE TABLE t (id int PRIMARY KEY)",
            "INSERT INTO t VALUES (1), (2), (3)");
    for (String dialect : new String[] {"POSTGRESQL", "SQLITE"}) {
      try (Connection connection = Stock.over(dialect, url)) {
        assertEquals(
            "3|3 2|2",
            Sql.text(
                connection,
                "SELECT a.id, a.id FROM t a JOIN t b ON a.id = b.id ORDER BY 1 DESC LIMIT 2"));
      }
    }
  }
}
