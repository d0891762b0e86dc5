package org.patois.testdata.standard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.runtime.Hook;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.patois.testdata.RealEngines;
import org.patois.testdata.Sql;

/** Our driver with {@code backend=enumerable}. */
class EnumerableBackendTest {
  private static Connection real;
  private static Connection ours;

  @BeforeAll
  static void connect() throws IOException, SQLException {
    real = RealEngines.postgresql();
    ours = DriverManager.getConnection("jdbc:patois:postgresql;backend=enumerable");
    Shop.copyTo(real);
    Shop.copyTo(ours);
  }

  @AfterAll
  static void close() throws SQLException {
    real.close();
    ours.close();
  }

  @ParameterizedTest
  @MethodSource("org.patois.testdata.standard.Shop#queries")
  void answersAsTheRealEngine(String sql) throws Exception {
    assertEquals(Shop.outcome(() -> Sql.rows(real, sql)), Shop.outcome(() -> Sql.rows(ours, sql)));
  }

  @Test
  void aSubQuerysSortStillRaisesItsError() throws SQLException {
    assertEquals(
        "22012", Sql.state(ours, "SELECT 1 IN (SELECT id FROM items ORDER BY 1 / (id - 2))"));
  }

  @Test
  void onlyTheOperatorConcernedIsOurs() throws SQLException {
    List<String> nodes =
        Sql.rows(
                ours,
                "EXPLAIN SELECT lag(n) OVER (ORDER BY n) FROM"
                    + " (SELECT count(*) n FROM items GROUP BY shop) counts")
            .stream()
            .map(line -> line.strip().replaceAll("\\(.*", ""))
            .filter(node -> !node.endsWith("Calc") && !node.endsWith("Converter"))
            .toList();
    assertEquals(List.of("PatoisWindowing", "EnumerableAggregate", "PatoisTableScan"), nodes);
  }

  @Test
  void generatedCodeCallsTheDeclaredMethodAndHoldsNoOddText() throws SQLException {
    List<String> code = new ArrayList<>();
    Hook.Closeable hook = Hook.JAVA_PLAN.addThread((Consumer<String>) code::add);
    try (hook) {
      assertEquals(
          "nep\\u0022",
          Sql.text(ours, "SELECT reverse(name) || '\\u0022' FROM items WHERE id = 1"));
    }
    assertTrue(code.get(0).contains(".reverse("), code.get(0));
    assertFalse(code.get(0).contains("u0022"), code.get(0));
  }

  @Test
  void aKeptPlanTakesNewParameters() throws SQLException {
    try (PreparedStatement query =
        ours.prepareStatement("SELECT id FROM items WHERE stock > ? ORDER BY id LIMIT ?")) {
      query.setInt(1, 2);
      query.setInt(2, 2);
      assertEquals(List.of("2", "3"), Sql.rows(query.executeQuery()));
      query.setInt(1, 4);
      query.setInt(2, 9);
      assertEquals(List.of("3", "6"), Sql.rows(query.executeQuery()));
    }
  }

  @Test
  void longListsAndDeepExpressionsCompile() throws SQLException {
    String numbers =
        IntStream.rangeClosed(1, 5000)
            .mapToObj(i -> "(" + i + ")")
            .collect(Collectors.joining(","));
    assertEquals("12502500", Sql.text(ours, "SELECT sum(n) FROM (VALUES " + numbers + ") v(n)"));
    assertEquals("6", Sql.text(ours, "SELECT count(*) FROM items WHERE id IN (" + numbers + ")"));
    assertEquals(
        "1600", Sql.text(ours, "SELECT id" + " + id".repeat(399) + " FROM shops WHERE id = 4"));
  }

  @Test
  void aTimeoutStopsAQuery() throws SQLException {
    try (Statement statement = ours.createStatement()) {
      statement.setQueryTimeout(1);
      String endless = "SELECT count(*) FROM generate_series(1, 1000000000000)";
      assertEquals(
          "57014",
          assertThrows(SQLException.class, () -> statement.executeQuery(endless)).getSQLState());
    }
  }

  @Test
  void anUnknownBackendIsRefused() {
    SQLException error =
        assertThrows(
            SQLException.class, () -> DriverManager.getConnection("jdbc:patois:sqlite;backend=x"));
    assertTrue(error.getMessage().contains("backend must be direct or enumerable"));
  }
}
