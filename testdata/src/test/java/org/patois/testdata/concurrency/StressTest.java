package org.patois.testdata.concurrency;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/** Eight threads of seeded transactions on one database, and what must hold of their history. */
@Timeout(600)
class StressTest {
  private static final int THREADS = 8;
  private static final int TRANSACTIONS = Integer.getInteger("transactions", 300);
  private static final long SEED = Long.getLong("seed", 1);

  /** Few keys are in use at a time, and they move on, so that rows are also new or absent. */
  private static final int LIVE_KEYS = 12;

  private final AtomicInteger numbers = new AtomicInteger();

  private interface Work<T> {
    T run(Connection connection, Random random) throws SQLException;
  }

  private static <T> List<T> onEachThread(String url, Work<T> work) throws Exception {
    List<Callable<T>> tasks = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      Random random = new Random(SEED * THREADS + i);
      tasks.add(
          () -> {
            try (Connection connection = DriverManager.getConnection(url)) {
              return work.run(connection, random);
            }
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      List<T> results = new ArrayList<>();
      for (Future<T> result : threads.invokeAll(tasks)) {
        results.add(result.get());
      }
      return results;
    } finally {
      threads.shutdownNow();
    }
  }

  private static String newDatabase(String profile) {
    return "jdbc:patois:"
        + (profile.contains("%s") ? profile : profile + ":%s").formatted(UUID.randomUUID());
  }

  @ParameterizedTest
  @CsvSource({
    "postgresql, read committed",
    "postgresql, repeatable read",
    "postgresql, serializable",
    "postgresql:%s;backend=enumerable, serializable",
    "cockroachdb, serializable"
  })
  void noUpdateIsLostAndSerializableHasNoCycle(String profile, String level) throws Exception {
    String url = newDatabase(profile);
    try (Connection connection = DriverManager.getConnection(url)) {
      Sql.execute(connection, "CREATE TABLE lists (k int PRIMARY KEY, list text, size int)");
      Sql.execute(connection, "CREATE INDEX ON lists (size)");
      List<History.Transaction> committed = new ArrayList<>();
      onEachThread(url, (own, random) -> transactions(own, level, random))
          .forEach(committed::addAll);
      History history = new History(committed, lists(connection, "SELECT k, list FROM lists"));
      assertTrue(committed.size() > TRANSACTIONS);
      assertEquals(List.of(), history.faults());
      assertFalse(level.equals("serializable") && history.hasCycle());
      assertEquals(
          Sql.text(connection, "SELECT k FROM lists WHERE size + 0 = 3 ORDER BY k"),
          Sql.text(connection, "SELECT k FROM lists WHERE size = 3 ORDER BY k"));
    }
  }

  @Test
  void theCheckFindsWriteSkewAndALostUpdate() {
    List<History.Transaction> skew =
        List.of(
            new History.Transaction(
                List.of(new History.Read(1, List.of())), List.of(new History.Append(2, 20))),
            new History.Transaction(
                List.of(new History.Read(2, List.of())), List.of(new History.Append(1, 10))));
    assertTrue(new History(skew, Map.of(1, List.of(10), 2, List.of(20))).hasCycle());
    assertEquals(2, new History(skew, Map.of(1, List.of(10))).faults().size());
  }

  private List<History.Transaction> transactions(Connection connection, String level, Random random)
      throws SQLException {
    List<History.Transaction> committed = new ArrayList<>();
    Set<String> expected =
        level.equals("read committed") ? Set.of("40P01") : Set.of("40P01", "40001");
    connection.setAutoCommit(false);
    for (int i = 0; i < TRANSACTIONS; i++) {
      History.Transaction done = new History.Transaction(new ArrayList<>(), new ArrayList<>());
      try {
        Sql.execute(connection, "SET TRANSACTION ISOLATION LEVEL " + level);
        for (int steps = 1 + random.nextInt(4); steps > 0; steps--) {
          step(connection, random, done);
          Thread.yield();
        }
        if (random.nextInt(10) > 0) {
          connection.commit();
          committed.add(done);
        }
      } catch (SQLException e) {
        assertTrue(expected.contains(e.getSQLState()), e::toString);
      }
      connection.rollback();
    }
    return committed;
  }

  private void step(Connection connection, Random random, History.Transaction done)
      throws SQLException {
    int key = numbers.get() / LIVE_KEYS + random.nextInt(LIVE_KEYS);
    int kind = random.nextInt(10);
    if (kind < 4) {
      int last = key + Math.max(0, kind - 1);
      String condition = kind == 3 ? "k + 0 BETWEEN ? AND ?" : "k BETWEEN ? AND ?";
      Map<Integer, List<Integer>> found =
          kind == 0
              ? lists(connection, "SELECT k, list FROM lists WHERE k = ?", key)
              : lists(connection, "SELECT k, list FROM lists WHERE " + condition, key, last);
      for (int read = key; read <= last; read++) {
        done.reads().add(new History.Read(read, found.getOrDefault(read, List.of())));
      }
      return;
    }
    int number = numbers.incrementAndGet();
    Sql.execute(connection, "SAVEPOINT a");
    try (PreparedStatement append =
        connection.prepareStatement(
            kind < 7
                ? "UPDATE lists SET list = list || ?, size = size + 1 WHERE k = ?"
                : "INSERT INTO lists (list, k, size) VALUES (?, ?, 1) ON CONFLICT (k)"
                    + " DO UPDATE SET list = lists.list || excluded.list, size = lists.size + 1")) {
      append.setString(1, number + " ");
      append.setInt(2, key);
      if (append.executeUpdate() == 0) {
        done.reads().add(new History.Read(key, List.of()));
      } else if (kind == 9) {
        Sql.execute(connection, "ROLLBACK TO a");
      } else {
        done.appends().add(new History.Append(key, number));
      }
    }
  }

  private static Map<Integer, List<Integer>> lists(Connection connection, String sql, int... keys)
      throws SQLException {
    Map<Integer, List<Integer>> lists = new HashMap<>();
    try (PreparedStatement query = connection.prepareStatement(sql)) {
      for (int i = 0; i < keys.length; i++) {
        query.setInt(i + 1, keys[i]);
      }
      for (ResultSet rows = query.executeQuery(); rows.next(); ) {
        List<Integer> list =
            Arrays.stream(rows.getString(2).split(" ")).map(Integer::valueOf).toList();
        assertEquals(null, lists.put(rows.getInt(1), list), "a key is there twice");
      }
    }
    return lists;
  }

  /** CockroachDB retries these itself, scripts too, so there no conflict reaches the client. */
  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "cockroachdb"})
  void constraintsHoldWhileRowsAndDefinitionsChange(String profile) throws Exception {
    String url = newDatabase(profile);
    List<String> statements =
        List.of(
            "INSERT INTO p VALUES (#, #)",
            "INSERT INTO p VALUES (#, #), (#, #) ON CONFLICT DO NOTHING",
            "UPDATE p SET code = # WHERE id = #",
            "UPDATE p SET id = # WHERE id = #",
            "DELETE FROM p WHERE id % 7 = # % 7",
            "INSERT INTO c (p) VALUES (#), (#)",
            "INSERT INTO d SELECT id FROM p WHERE id < #; UPDATE c SET p = # WHERE p = #",
            "DELETE FROM d WHERE p > #",
            "CREATE INDEX IF NOT EXISTS children ON c (p)",
            "DROP INDEX IF EXISTS children",
            "CREATE TABLE IF NOT EXISTS e (p int REFERENCES p (id) ON DELETE CASCADE)",
            "DROP TABLE IF EXISTS e",
            "TRUNCATE d");
    try (Connection connection = DriverManager.getConnection(url)) {
      Sql.execute(
          connection,
          "CREATE TABLE p (id int PRIMARY KEY, code int UNIQUE)",
          "CREATE TABLE c (id serial PRIMARY KEY, p int REFERENCES p (id) ON DELETE CASCADE ON UPDATE CASCADE)",
          "CREATE TABLE d (p int REFERENCES p (id) ON DELETE CASCADE)");
      onEachThread(
          url,
          (own, random) -> {
            for (int i = 0; i < TRANSACTIONS; i++) {
              String sql = statements.get(random.nextInt(statements.size()));
              while (sql.contains("#")) {
                sql = sql.replaceFirst("#", String.valueOf(random.nextInt(LIVE_KEYS)));
              }
              try {
                Sql.execute(own, sql);
              } catch (SQLException e) {
                boolean deadlock = e.getSQLState().equals("40P01") && profile.equals("postgresql");
                assertTrue(deadlock || e.getSQLState().matches("2350[35]"), sql + e);
              }
              assertEquals(
                  "0|0|0",
                  Sql.text(
                      own,
                      "SELECT count(*) - count(DISTINCT id), count(*) - count(DISTINCT code),"
                          + " (SELECT count(*) FROM (SELECT p FROM c UNION SELECT p FROM d"
                          + " EXCEPT SELECT id FROM p) AS orphans) FROM p"));
            }
            return null;
          });
    }
  }
}
