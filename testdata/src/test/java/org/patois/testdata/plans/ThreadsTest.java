package org.patois.testdata.plans;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.util.concurrent.Uninterruptibles;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.function.SqlFunction;
import org.patois.testdata.Sql;

/** Which threads a query runs on, and what becomes of their errors. */
class ThreadsTest {
  private static final Set<Thread> CALLERS = ConcurrentHashMap.newKeySet();
  private static final CountDownLatch TWO_CALLERS = new CountDownLatch(2);
  private static Connection connection;

  /** Functions that note the threads that call them. */
  public static final class Witnesses {
    @SqlFunction(value = "alone(int4) -> int4", help = "Its argument.")
    public static int alone(int value) {
      CALLERS.add(Thread.currentThread());
      return value;
    }

    @SqlFunction(value = "together(int4) -> int4", parallel = true, help = "Its argument.")
    public static int together(int value) {
      if (CALLERS.add(Thread.currentThread())) {
        TWO_CALLERS.countDown();
        Uninterruptibles.awaitUninterruptibly(TWO_CALLERS, 20, TimeUnit.SECONDS);
      }
      return value;
    }
  }

  @BeforeAll
  static void fill() throws SQLException {
    connection =
        DriverManager.getConnection(
            "jdbc:patois:postgresql;threads=2;functions=" + Witnesses.class.getName());
    Sql.execute(connection, "CREATE TABLE t AS SELECT n FROM generate_series(1, 100000) n");
  }

  @AfterAll
  static void close() throws SQLException {
    connection.close();
  }

  @Test
  void aUsersFunctionRunsOnOneThreadUnlessItIsDeclaredParallel() throws SQLException {
    CALLERS.clear();
    assertEquals("5000050000", Sql.text(connection, "SELECT sum(alone(n)) FROM t"));
    assertEquals(Set.of(Thread.currentThread()), CALLERS);
    CALLERS.clear();
    assertEquals("5000050000", Sql.text(connection, "SELECT sum(together(n)) FROM t"));
    assertEquals(2, CALLERS.size());
  }

  @Test
  void anErrorComesOnlyIfItsRowIsReached() throws SQLException {
    String query =
        "SELECT count(*) FROM (SELECT 1 / (n - 90000) AS q FROM t LIMIT %d) s WHERE q <= 0";
    assertEquals("89999", Sql.text(connection, query.formatted(89_999)));
    assertEquals(
        "22012",
        assertThrows(SQLException.class, () -> Sql.text(connection, query.formatted(90_000)))
            .getSQLState());
  }

  @Test
  void aSumThatOverflowsALongIsStillExact() throws SQLException {
    assertEquals(
        "450004500000000000000000", Sql.text(connection, "SELECT sum(n * 90000000000000) FROM t"));
  }

  @Test
  void aConditionReadsTheRightRowsOfALargeBuildSide() throws SQLException {
    String wide =
        "(SELECT 3 * n + i AS id, nullif(i, 2) AS r FROM t, (VALUES (0), (1), (2)) v(i) OFFSET 0)";
    String query = "SELECT count(*) FROM %s a FULL JOIN %s b ON a.id = b.id + 1 AND a.r > b.r";
    assertEquals("500000", Sql.text(connection, query.formatted(wide, wide)));
  }

  @Test
  void aJoinReadsNoMoreOfAnEndlessSeriesThanItNeeds() throws SQLException {
    assertEquals(
        "6",
        Sql.text(
            connection,
            "SELECT sum(n) FROM (SELECT n FROM generate_series(1, 9e15::int8) g JOIN t ON n = g LIMIT 3) s"));
  }

  /** The volatile call keeps the query on the row operators. */
  @Test
  void anOuterValueFailsOnlyIfARowIsComparedWithIt() throws SQLException {
    String query =
        "SELECT count(*) FROM t a WHERE random() < 2 AND EXISTS (SELECT 1 FROM t b WHERE %s)";
    assertEquals("99997", Sql.text(connection, query.formatted("b.n = a.n + 3")));
    assertEquals("0", Sql.text(connection, query.formatted("b.n < 0 AND b.n = 9 / (a.n - 7)")));
    String failing = query.formatted("b.n > 0 AND b.n = 9 / (a.n - 7)");
    assertEquals(
        "22012",
        assertThrows(SQLException.class, () -> Sql.text(connection, failing)).getSQLState());
  }

  @Test
  void aTimeoutStopsAllThreads() throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.setQueryTimeout(1);
      String endless = "SELECT count(*) FROM t a, t b, t c WHERE a.n + b.n <> c.n";
      assertEquals(
          "57014",
          assertThrows(SQLException.class, () -> statement.executeQuery(endless)).getSQLState());
    }
    assertEquals("100000", Sql.text(connection, "SELECT count(n) FROM t"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"threads=0", "threads=two", "threads=", "codegen=sometimes"})
  void aBadValueIsRefused(String option) {
    SQLException error =
        assertThrows(
            SQLException.class, () -> DriverManager.getConnection("jdbc:patois:sqlite;" + option));
    assertEquals("08001", error.getSQLState());
  }
}
