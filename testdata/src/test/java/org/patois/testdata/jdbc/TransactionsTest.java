package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/** What connections to one named database see of each other. */
@Timeout(120)
class TransactionsTest {
  private static final int ACCOUNTS = 10;
  private static final int WRITERS = 8;
  private static final int TRANSFERS = 150;

  private static String newDatabase(String profile) {
    return "jdbc:patois:" + profile + ":" + UUID.randomUUID();
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void othersSeeOnlyCommitsAndARollbackRestoresEverything(String profile) throws SQLException {
    String url = newDatabase(profile);
    try (Connection writer = DriverManager.getConnection(url);
        Connection reader = DriverManager.getConnection(url)) {
      Sql.execute(
          writer,
          "CREATE TABLE t (a int PRIMARY KEY, b int)",
          "CREATE TABLE old (a int)",
          "INSERT INTO old VALUES (9)",
          "INSERT INTO t VALUES (1, 1), (2, 2)");
      writer.setAutoCommit(false);
      Sql.execute(
          writer,
          "DELETE FROM t WHERE a = 1",
          "UPDATE t SET b = 5",
          "INSERT INTO t VALUES (3, 3)",
          "DROP TABLE old",
          "CREATE VIEW v AS SELECT 1",
          "CREATE UNIQUE INDEX i ON t (b)");
      assertEquals("2|5 3|3", Sql.text(writer, "SELECT * FROM t ORDER BY a"));
      assertEquals("1|1 2|2", Sql.text(reader, "SELECT * FROM t ORDER BY a"));
      assertEquals("42P01", Sql.state(reader, "SELECT * FROM v"));
      writer.rollback();
      Sql.execute(writer, "INSERT INTO t SELECT a, 1 FROM old", "CREATE VIEW v AS SELECT 2");
      Savepoint savepoint = writer.setSavepoint("before");
      Sql.execute(writer, "DROP VIEW v", "DELETE FROM t");
      writer.rollback(savepoint);
      writer.releaseSavepoint(savepoint);
      writer.commit();
      assertEquals("1|1 2|2 9|1", Sql.text(reader, "SELECT * FROM t ORDER BY a"));
      assertEquals("2", Sql.text(reader, "SELECT * FROM v"));
      assertEquals("23505", Sql.state(reader, "INSERT INTO t VALUES (1, 7) RETURNING a"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "postgresql-8.2", "cockroachdb"})
  void anErrorAbortsTheTransaction(String profile) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:" + profile)) {
      Sql.execute(connection, "CREATE TABLE t (a int)", "BEGIN", "INSERT INTO t VALUES (1)");
      assertEquals("42P01", Sql.state(connection, "SELECT * FROM missing"));
      assertEquals("25P02", Sql.state(connection, "SELECT 1"));
      Sql.execute(connection, "COMMIT");
      assertEquals("0", Sql.text(connection, "SELECT count(*) FROM t"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void foreignKeysAreEnforcedWhereTheEngineEnforcesThem(String profile) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:" + profile)) {
      Sql.execute(
          connection,
          "CREATE TABLE p (a int PRIMARY KEY)",
          "CREATE TABLE c (a int REFERENCES p (a))");
      if (profile.equals("sqlite")) {
        Sql.execute(connection, "INSERT INTO c VALUES (5)", "PRAGMA foreign_keys = ON");
      }
      Sql.execute(connection, "INSERT INTO p VALUES (1)", "INSERT INTO c VALUES (1)");
      assertEquals("23503", Sql.state(connection, "INSERT INTO c VALUES (2)"));
      assertEquals("23503", Sql.state(connection, "DELETE FROM p"));
    }
  }

  @Test
  void isolationLevels() throws SQLException {
    String url = newDatabase("postgresql");
    try (Connection first = DriverManager.getConnection(url);
        Connection second = DriverManager.getConnection(url)) {
      Sql.execute(first, "CREATE TABLE t AS SELECT 0 AS a");
      first.setAutoCommit(false);
      assertEquals("0", Sql.text(first, "TABLE t"));
      Sql.execute(second, "UPDATE t SET a = 1");
      assertEquals("1", Sql.text(first, "TABLE t"));
      first.commit();
      first.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
      assertEquals("1", Sql.text(first, "TABLE t"));
      Sql.execute(second, "UPDATE t SET a = 2");
      assertEquals("1", Sql.text(first, "TABLE t"));
      assertEquals("40001", Sql.state(first, "UPDATE t SET a = 3"));
      first.rollback();
      first.setReadOnly(true);
      assertEquals("25006", Sql.state(first, "DELETE FROM t"));
    }
  }

  @Test
  void aWriterWaitsUntilTheOtherEndsOrItsTimeIsUp() throws SQLException {
    String url = newDatabase("sqlite");
    try (Connection second = DriverManager.getConnection(url);
        Statement waiting = second.createStatement()) {
      try (Connection first = DriverManager.getConnection(url)) {
        Sql.execute(first, "CREATE TABLE t (a)", "BEGIN IMMEDIATE");
        waiting.setQueryTimeout(1);
        assertEquals(
            "57014",
            assertThrows(SQLException.class, () -> waiting.execute("INSERT INTO t VALUES (1)"))
                .getSQLState());
        Sql.execute(first, "INSERT INTO t VALUES (2)");
      }
      waiting.execute("INSERT INTO t VALUES (3)");
      assertEquals("3", Sql.text(second, "SELECT a FROM t"));
    }
  }

  /** Under a snapshot the new balance is computed by the client, which is how updates get lost. */
  @ParameterizedTest
  @CsvSource({"postgresql, false", "postgresql, true", "sqlite, true", "cockroachdb, true"})
  void transfersLoseNothing(String profile, boolean snapshot) throws Exception {
    String url = newDatabase(profile);
    AtomicIntegerArray expected = new AtomicIntegerArray(ACCOUNTS);
    ExecutorService threads = Executors.newCachedThreadPool();
    try (Connection connection = DriverManager.getConnection(url)) {
      Sql.execute(connection, "CREATE TABLE accounts (id int PRIMARY KEY, balance int)");
      for (int i = 0; i < ACCOUNTS; i++) {
        Sql.execute(connection, "INSERT INTO accounts VALUES (" + i + ", 0)");
      }
      List<Future<?>> work = new ArrayList<>();
      for (int seed = 0; seed < WRITERS; seed++) {
        Random random = new Random(seed);
        work.add(threads.submit(() -> transfer(url, snapshot, random, expected)));
      }
      List<Future<?>> writers = List.copyOf(work);
      for (int i = 0; i < 2; i++) {
        work.add(threads.submit(() -> watchTotal(url, writers)));
      }
      for (Future<?> task : work) {
        task.get();
      }
      assertEquals(
          expected.toString(),
          Sql.rows(connection, "SELECT balance FROM accounts ORDER BY id").toString());
    } finally {
      threads.shutdownNow();
    }
  }

  private static Void watchTotal(String url, List<Future<?>> writers) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      do {
        assertEquals(
            "0|" + ACCOUNTS, Sql.text(connection, "SELECT sum(balance), count(*) FROM accounts"));
      } while (!writers.stream().allMatch(Future::isDone));
    }
    return null;
  }

  private static Void transfer(
      String url, boolean snapshot, Random random, AtomicIntegerArray expected)
      throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      connection.setTransactionIsolation(
          snapshot ? Connection.TRANSACTION_SERIALIZABLE : Connection.TRANSACTION_READ_COMMITTED);
      connection.setAutoCommit(false);
      for (int done = 0; done < TRANSFERS; ) {
        int from = random.nextInt(ACCOUNTS);
        int to = random.nextInt(ACCOUNTS);
        int amount = random.nextInt(100);
        try {
          add(connection, from, -amount, snapshot);
          add(connection, to, amount, snapshot);
          if (amount % 10 != 0) {
            connection.commit();
            expected.addAndGet(from, -amount);
            expected.addAndGet(to, amount);
            done++;
          }
        } catch (SQLException e) {
          assertTrue(e.getSQLState().matches(snapshot ? "40001|40P01" : "40P01"), e::toString);
        }
        connection.rollback();
      }
    }
    return null;
  }

  private static void add(Connection connection, int id, int amount, boolean snapshot)
      throws SQLException {
    int read =
        snapshot
            ? Integer.parseInt(
                Sql.text(connection, "SELECT balance FROM accounts WHERE id = " + id))
            : 0;
    try (PreparedStatement update =
        connection.prepareStatement(
            "UPDATE accounts SET balance = " + (snapshot ? "" : "balance + ") + "? WHERE id = ?")) {
      update.setInt(1, read + amount);
      update.setInt(2, id);
      assertEquals(1, update.executeUpdate());
    }
  }

  @Test
  void aWaitForARowCanBeCancelledAndEndsWithItsConnection() throws SQLException {
    String url = newDatabase("postgresql");
    try (Connection second = DriverManager.getConnection(url);
        Statement waiting = second.createStatement()) {
      try (Connection first = DriverManager.getConnection(url)) {
        Sql.execute(
            first, "CREATE TABLE t AS SELECT 1 AS a", "SELECT pg_advisory_lock(1)", "BEGIN");
        assertEquals("1", Sql.text(first, "SELECT a FROM t FOR UPDATE"));
        waiting.setQueryTimeout(1);
        assertEquals(
            "57014",
            assertThrows(SQLException.class, () -> waiting.execute("UPDATE t SET a = 5"))
                .getSQLState());
      }
      assertEquals(
          "1|t", Sql.text(second, "SELECT a, pg_try_advisory_lock(1) FROM t FOR UPDATE NOWAIT"));
    }
  }

  /** As Spring's REQUIRES_NEW does. */
  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "cockroachdb"})
  void oneThreadMayWriteInTwoTransactions(String profile) throws SQLException {
    String url = newDatabase(profile);
    try (Connection outer = DriverManager.getConnection(url);
        Connection inner = DriverManager.getConnection(url)) {
      Sql.execute(outer, "CREATE TABLE t (a int PRIMARY KEY)", "BEGIN", "INSERT INTO t VALUES (1)");
      Sql.execute(inner, "BEGIN", "INSERT INTO t VALUES (2)", "COMMIT");
      Sql.execute(outer, "INSERT INTO t VALUES (3)", "COMMIT");
      assertEquals("1 2 3", Sql.text(inner, "SELECT a FROM t"));
    }
  }

  @Test
  void aReaderWaitsForNoLock() throws SQLException {
    String url = newDatabase("postgresql");
    try (Connection writer = DriverManager.getConnection(url);
        Connection reader = DriverManager.getConnection(url)) {
      Sql.execute(writer, "CREATE TABLE t AS SELECT 1 AS a", "BEGIN", "LOCK t", "DROP TABLE t");
      assertEquals("1", Sql.text(reader, "SELECT a FROM t"));
    }
  }

  /** The retry loop of CockroachDB's manual, which needs a new snapshot to get anywhere. */
  @Test
  void aRollbackToTheRestartSavepointStartsAfresh() throws SQLException {
    String url = newDatabase("cockroachdb");
    try (Connection first = DriverManager.getConnection(url);
        Connection second = DriverManager.getConnection(url)) {
      Sql.execute(
          first,
          "CREATE TABLE t AS SELECT 1 AS a",
          "BEGIN",
          "SAVEPOINT cockroach_restart",
          "TABLE t");
      Sql.execute(second, "UPDATE t SET a = 2");
      assertEquals("40001", Sql.state(first, "UPDATE t SET a = a * 10 RETURNING a"));
      Sql.execute(first, "ROLLBACK TO SAVEPOINT cockroach_restart");
      assertEquals("20", Sql.text(first, "UPDATE t SET a = a * 10 RETURNING a"));
      assertEquals("serializable", Sql.text(first, "SHOW TRANSACTION ISOLATION LEVEL"));
    }
  }

  @Test
  void aDeferrableReaderWaitsForASnapshotOnWhichItCannotFail() throws Exception {
    String url = newDatabase("postgresql");
    ExecutorService thread = Executors.newSingleThreadExecutor();
    try (Connection pivot = DriverManager.getConnection(url);
        Connection other = DriverManager.getConnection(url)) {
      String begin = "BEGIN ISOLATION LEVEL SERIALIZABLE";
      Sql.execute(
          pivot,
          "CREATE TABLE t (a int PRIMARY KEY, b int)",
          "INSERT INTO t VALUES (1, 0), (2, 0)",
          begin,
          "TABLE t");
      Sql.execute(
          other,
          begin,
          "UPDATE t SET b = 5 WHERE a = 2",
          "COMMIT",
          begin + " READ ONLY DEFERRABLE");
      Future<String> report = thread.submit(() -> Sql.text(other, "SELECT sum(b) FROM t"));
      assertThrows(TimeoutException.class, () -> report.get(200, TimeUnit.MILLISECONDS));
      Sql.execute(pivot, "UPDATE t SET b = 7 WHERE a = 1", "COMMIT");
      assertEquals("12", report.get());
    } finally {
      thread.shutdownNow();
    }
  }

  @Test
  void theDriverAndSqlAgreeOnTheLevel() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:postgresql")) {
      connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
      assertEquals("repeatable read", Sql.text(connection, "SHOW transaction_isolation"));
      Sql.execute(connection, "BEGIN ISOLATION LEVEL SERIALIZABLE");
      assertEquals(Connection.TRANSACTION_SERIALIZABLE, connection.getTransactionIsolation());
    }
  }
}
