package org.patois.testdata.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.patois.testdata.host.RealSource.outcome;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaFactory;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.commons.dbcp2.BasicDataSource;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.patois.testdata.Sql;

/** What we send stays within a source's limits, and no wait for a source is endless. */
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SourceLimitsTest {
  @TempDir static Path folder;
  private static final List<RealSource> SOURCES = new ArrayList<>();

  @BeforeAll
  static void fillSources() throws SQLException, IOException {
    for (String engine : List.of("postgresql", "sqlite")) {
      SOURCES.add(
          RealSource.of(
              engine,
              folder,
              "CREATE TABLE t (id int, a int, s text)",
              "INSERT INTO t VALUES (1, 0, 'x'), (2, 5, ' y '), (3, NULL, NULL)",
              "CREATE TABLE big AS WITH RECURSIVE n(i) AS"
                  + " (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3000) SELECT i FROM n"));
    }
    SOURCES
        .get(0)
        .execute(
            "CREATE VIEW stalls AS SELECT i, CASE WHEN i > 1500 THEN pg_sleep(600) END::text AS s FROM big");
  }

  static Stream<RealSource> sources() {
    return SOURCES.stream();
  }

  private static String repeated(int count, String item, String separator) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> item.replace("#", Integer.toString(i)))
        .collect(Collectors.joining(separator));
  }

  /** Puts each level in the place of the next one's @, starting with the innermost. */
  private static String nested(int depth, String innermost, String... levels) {
    String sql = innermost;
    for (int i = 0; i < depth; i++) {
      sql = levels[i % levels.length].replace("#", Integer.toString(i)).replace("@", sql);
    }
    return sql;
  }

  private static List<String> largeQueries(String engine) {
    String search = engine.equals("sqlite") ? "instr" : "strpos";
    String where = "SELECT id FROM t WHERE ";
    return List.of(
        where + nested(18, "length(s) = 1", "(@ AND s || 'a' <> '#')", "(@ OR s || 'b' = '#')"),
        where + nested(26, "s", "trim(@)") + " = 'y'",
        where + nested(26, "a", "(- @)") + " = 5",
        where + nested(30, "a", "nullif(@, 1#)") + " = 5",
        where + nested(30, "a", "CASE @ WHEN 1 THEN 2 WHEN 3 THEN 4 ELSE 5 END") + " = 5",
        where + nested(20, "a", "CASE WHEN @ BETWEEN 1 AND 9 THEN 5 END") + " = 5",
        where + nested(190, "a", "coalesce(@, a)") + " = 5",
        where + repeated(370, search + "(s, 'z#') = 0", " AND "),
        where + repeated(1100, "a <> 1#", " AND "),
        where + repeated(1100, "a = #", " OR "),
        where + repeated(40, "s NOT IN (" + repeated(1900, "'v#'", ", ") + ", 'w#')", " AND "),
        where + repeated(40, "s || '#' IN ('x#', " + repeated(1900, "'v#'", ", ") + ")", " AND "),
        where + "coalesce(" + repeated(150, "a", ", ") + ") = 5",
        "SELECT " + repeated(1650, "a + #", ", ") + " FROM t",
        "SELECT " + repeated(1650, "max(a + #)", ", ") + " FROM t",
        "SELECT id FROM t ORDER BY " + repeated(1700, "a + #", ", ") + ", id LIMIT 2");
  }

  @ParameterizedTest
  @MethodSource("sources")
  void largeQueriesAreSentInLinearSizeOrRunHere(RealSource source) throws SQLException {
    try (Connection on = source.under(source.engine());
        Connection off = source.withoutPushdown(source.engine())) {
      for (String sql : largeQueries(source.engine())) {
        String start = sql.substring(0, 80);
        String expected = outcome(off, sql);
        assertFalse(expected.startsWith("error"), start);
        WatchedDriver.reset();
        assertEquals(expected, outcome(on, sql), start);
        assertTrue(WatchedDriver.STATEMENTS.get(0).length() < 15 * sql.length(), start);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("sources")
  void manyResultsCanBeOpenAtOnce(RealSource source) throws SQLException {
    try (Connection connection = source.under("sqlite")) {
      List<ResultSet> open = new ArrayList<>();
      for (int i = 0; i < 20; i++) {
        open.add(connection.createStatement().executeQuery("SELECT i FROM big"));
      }
      for (ResultSet rows : open) {
        assertEquals(3000, Sql.rows(rows).size());
      }
    }
  }

  /** A host's own pool, of one connection. */
  public static final class SmallPool implements SchemaFactory {
    @Override
    public Schema create(SchemaPlus parent, String name, Map<String, Object> operand) {
      BasicDataSource pool = new BasicDataSource();
      pool.setUrl((String) operand.get("url"));
      pool.setMaxTotal(1);
      return JdbcSchema.create(parent, name, pool, null, null);
    }
  }

  @ParameterizedTest
  @MethodSource("sources")
  void aTimeoutEndsTheWaitForAHostsPool(RealSource source) throws SQLException {
    Properties model = new Properties();
    model.setProperty(
        "model",
        ("inline:{version: '1.0', defaultSchema: 'src', schemas: [{name: 'src', type: 'custom',"
                + " factory: '%s', operand: {url: '%s'}}]}")
            .formatted(SmallPool.class.getName(), source.url()));
    try (Connection connection = DriverManager.getConnection("jdbc:patois:sqlite", model)) {
      ResultSet holder = connection.createStatement().executeQuery("SELECT i FROM big");
      Statement waiter = connection.createStatement();
      waiter.setQueryTimeout(1);
      for (String sql : List.of("SELECT i FROM big", "SELECT id FROM t")) {
        assertEquals(
            "57014", assertThrows(SQLException.class, () -> waiter.execute(sql)).getSQLState());
        assertFalse(Thread.currentThread().isInterrupted());
      }
      holder.close();
      assertEquals("3", Sql.text(connection, "SELECT count(*) FROM t"));
    }
  }

  @Test
  void cancelReachesPostgresAfterTheFirstRows() throws SQLException {
    try (Connection connection = SOURCES.get(0).under("postgresql");
        Statement statement = connection.createStatement()) {
      ResultSet rows = statement.executeQuery("SELECT * FROM stalls");
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS).execute(() -> cancel(statement));
      assertEquals("57014", assertThrows(SQLException.class, () -> Sql.rows(rows)).getSQLState());
      assertEquals("3", Sql.text(connection, "SELECT count(*) FROM t"));
    }
  }

  private static void cancel(Statement statement) {
    try {
      statement.cancel();
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }
}
