package org.patois.testdata.plans;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.function.SqlFunction;
import org.patois.testdata.Sql;

/**
 * A keyed statement reads few rows, however large its tables are. They are read through views whose
 * first condition counts each row that a scan looks at.
 */
class IndexCostTest {
  private static final int ROWS = 8000;
  private static final int FEW = 120;
  private static final Map<String, Connection> DATABASES = new HashMap<>();

  private static final List<String> EVERYWHERE =
      List.of(
          "SELECT * FROM o WHERE id = ?",
          "SELECT * FROM o WHERE id = CAST(CAST(? AS text) AS int)",
          "SELECT * FROM o WHERE id = (SELECT max(id) FROM c)",
          "SELECT * FROM o WHERE customer = ? AND status = 1",
          "SELECT * FROM o WHERE placed BETWEEN ? AND 60",
          "SELECT * FROM o WHERE placed IS NULL",
          "SELECT * FROM o WHERE id IN (1, ?, 7000)",
          "SELECT * FROM o WHERE id = 1 OR customer = ? OR placed < 5",
          "SELECT * FROM o WHERE (customer, placed) IN ((1, 2), (?, 4))",
          "SELECT * FROM o WHERE id IN (SELECT id FROM c WHERE id < ?)",
          "SELECT * FROM o WHERE code LIKE 'c123%'",
          "SELECT * FROM o WHERE code LIKE 'c1' || CAST(? AS text) || '%'",
          "SELECT * FROM c WHERE lower(name) = 'n' || CAST(? AS text)",
          "SELECT * FROM o WHERE amount > 0 AND amount < 9 AND status = 2",
          "SELECT * FROM o WHERE amount BETWEEN 1 AND 9 AND status = ? - 40",
          "SELECT * FROM o ORDER BY id LIMIT ?",
          "SELECT * FROM o ORDER BY placed DESC NULLS LAST LIMIT 5 OFFSET 5",
          "SELECT * FROM o ORDER BY placed NULLS FIRST LIMIT 5",
          "SELECT * FROM o ORDER BY status LIMIT 5",
          "SELECT * FROM o ORDER BY status DESC LIMIT 5",
          "SELECT * FROM o WHERE status = 1 ORDER BY id DESC LIMIT 5",
          "SELECT * FROM o WHERE customer = ? ORDER BY id LIMIT 2",
          "SELECT * FROM o WHERE (customer, placed) > (?, 9) ORDER BY customer, placed LIMIT 5",
          "SELECT * FROM o WHERE (customer, placed) < (900, ?) ORDER BY customer DESC, placed DESC LIMIT 5",
          "SELECT * FROM o JOIN c ON c.id = o.customer ORDER BY o.placed LIMIT 5",
          "SELECT * FROM c JOIN o ON c.id = o.customer ORDER BY o.id DESC LIMIT 5",
          "SELECT * FROM o JOIN s ON s.id = o.status ORDER BY o.id LIMIT 5",
          "SELECT min(placed), max(placed), max(id) FROM o",
          "SELECT min(status), max(status) FROM o",
          "SELECT max(placed) FROM o WHERE customer = ?",
          "SELECT count(*), sum(amount) FROM o WHERE customer = ?",
          "SELECT * FROM o JOIN c ON c.id = o.customer WHERE o.id = ?",
          "SELECT * FROM o JOIN c ON c.id = o.customer WHERE c.id = ?",
          "SELECT * FROM o, c WHERE c.id = o.customer AND o.customer = ?",
          "SELECT * FROM o JOIN c ON c.id = o.customer LIMIT 5",
          "SELECT * FROM c LEFT JOIN o ON c.id = o.customer WHERE c.id = ?",
          "SELECT * FROM c LEFT JOIN o ON c.id = o.customer WHERE o.id = ?",
          "SELECT * FROM o RIGHT JOIN c ON c.id = o.customer WHERE c.id = ?",
          "SELECT * FROM o JOIN s ON s.id = o.status JOIN c ON c.id = o.customer WHERE c.id = ?",
          "SELECT * FROM s JOIN o ON s.id = o.status JOIN c ON c.id = o.customer WHERE c.id = ?",
          "SELECT * FROM c JOIN o ON o.placed BETWEEN c.id AND c.id + 5 WHERE c.id = ?",
          "SELECT * FROM o JOIN (SELECT 5 AS k UNION ALL SELECT ?) v ON o.id = v.k",
          "SELECT count(*) FROM o JOIN c ON c.id = o.customer WHERE c.id = ?",
          "SELECT * FROM c JOIN (SELECT customer, sum(amount) FROM o GROUP BY customer) g ON g.customer = c.id WHERE c.id = ?",
          "SELECT * FROM c JOIN (SELECT id FROM o UNION ALL SELECT id FROM c) b ON b.id = c.id WHERE c.id = ?",
          "SELECT (SELECT count(*) FROM o WHERE o.customer = c.id) FROM c WHERE id = ?",
          "SELECT (SELECT max(placed) FROM o WHERE o.customer = c.id) FROM c WHERE id < 5",
          "SELECT (SELECT o.id FROM o WHERE o.placed > c.id ORDER BY placed LIMIT 1) FROM c WHERE id = ?",
          "SELECT * FROM c WHERE id = ? AND NOT EXISTS (SELECT 1 FROM o WHERE o.customer = c.id)",
          "WITH RECURSIVE r (k, depth) AS (SELECT CAST(5000 AS bigint), 0 UNION ALL SELECT customer, depth + 1 FROM o JOIN r ON o.id = r.k WHERE depth < 9) SELECT * FROM r",
          "UPDATE orders SET amount = amount WHERE seen(id) AND customer = ?",
          "UPDATE orders SET amount = amount FROM c WHERE seen(orders.id) AND customer = c.id AND c.id = ?",
          "DELETE FROM orders WHERE seen(id) AND placed = ? AND amount < 0");

  private static final Map<String, List<String>> BY_PROFILE =
      Map.of(
          "postgresql",
          List.of(
              "SELECT * FROM o WHERE id = ANY (ARRAY[1, ?])",
              "SELECT * FROM o WHERE id = CAST(? AS bigint)",
              "SELECT * FROM orders WHERE seen(id) AND status = 1 ORDER BY placed LIMIT 2 FOR UPDATE SKIP LOCKED",
              "UPDATE orders SET amount = amount WHERE seen(id) AND id = (SELECT id FROM orders WHERE seen(id) ORDER BY placed LIMIT 1 FOR UPDATE SKIP LOCKED)",
              "UPDATE orders SET amount = amount WHERE seen(id) AND id IN (SELECT id FROM orders WHERE seen(id) ORDER BY placed LIMIT 3 FOR UPDATE)",
              "WITH w AS (SELECT id FROM orders WHERE seen(id) ORDER BY placed LIMIT 3 FOR UPDATE) UPDATE orders SET amount = amount FROM w WHERE seen(orders.id) AND orders.id = w.id",
              "SELECT * FROM c, LATERAL (SELECT * FROM o WHERE customer = c.id ORDER BY placed LIMIT 1) l ORDER BY c.id LIMIT 3",
              "MERGE INTO orders USING (VALUES (?)) v (k) ON seen(id) AND id = k WHEN MATCHED THEN UPDATE SET amount = amount"),
          "sqlite",
          List.of(
              "SELECT * FROM o WHERE code GLOB 'c123*'",
              "SELECT * FROM o WHERE code LIKE 'C123%'",
              "SELECT id, max(status) FROM o",
              "SELECT * FROM o ORDER BY status DESC, id DESC LIMIT 5"),
          "cockroachdb",
          List.of("SELECT * FROM o WHERE id = ANY (ARRAY[1, ?])"));

  /** Counts its calls. It claims to have no effect, so that plans are those of any query. */
  public static final class Counter {
    static final AtomicLong CALLS = new AtomicLong();

    @SqlFunction(value = "seen(any) -> bool", safe = true, help = "Counts, and holds.")
    public static boolean seen(Object id) {
      CALLS.incrementAndGet();
      return true;
    }
  }

  private static Connection database(String profile) throws SQLException {
    if (!DATABASES.containsKey(profile)) {
      Connection connection =
          DriverManager.getConnection(
              "jdbc:patois:" + profile + ";functions=" + Counter.class.getName());
      String numbers =
          "WITH RECURSIVE g (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM g WHERE n < "
              + ROWS
              + ") ";
      Sql.execute(
          connection,
          "CREATE TABLE customers (id integer PRIMARY KEY, name text)",
          "CREATE TABLE statuses (id integer PRIMARY KEY)",
          "CREATE TABLE orders (id integer PRIMARY KEY, customer bigint, placed int, status smallint, code varchar(9), amount int)",
          "INSERT INTO statuses VALUES (0), (1), (2)",
          numbers
              + "INSERT INTO customers SELECT n, 'N' || CAST(n AS text) FROM g WHERE n * 4 <= "
              + ROWS,
          numbers
              + "INSERT INTO orders SELECT n, 1 + n * 7 % 2000, nullif(n * 13 % 8000, 77), n % 3, 'c' || CAST(n AS text), n FROM g",
          "CREATE INDEX by_name ON customers (lower(name))",
          "CREATE INDEX by_customer ON orders (customer, placed)",
          "CREATE INDEX by_time ON orders (placed DESC)",
          "CREATE INDEX by_status ON orders (status)",
          "CREATE INDEX by_amount ON orders (amount) WHERE status = 2",
          "CREATE INDEX by_code ON orders (code"
              + (profile.equals("sqlite") ? " COLLATE NOCASE)" : ")"),
          "CREATE VIEW o AS SELECT * FROM orders WHERE seen(id)",
          "CREATE VIEW c AS SELECT * FROM customers WHERE seen(id)",
          "CREATE VIEW s AS SELECT * FROM statuses WHERE seen(id)");
      DATABASES.put(profile, connection);
    }
    return DATABASES.get(profile);
  }

  @AfterAll
  static void close() throws SQLException {
    for (Connection connection : DATABASES.values()) {
      connection.close();
    }
    DATABASES.clear();
  }

  private static long rowsSeen(String profile, String sql) throws SQLException {
    try (PreparedStatement statement = database(profile).prepareStatement(sql)) {
      if (sql.contains("?")) {
        statement.setInt(1, 42);
      }
      Counter.CALLS.set(0);
      statement.execute();
      return Counter.CALLS.get();
    }
  }

  static Stream<Arguments> keyed() {
    return BY_PROFILE.entrySet().stream()
        .flatMap(
            own ->
                Stream.concat(EVERYWHERE.stream(), own.getValue().stream())
                    .map(sql -> Arguments.of(own.getKey(), sql)));
  }

  @ParameterizedTest
  @MethodSource("keyed")
  void readsFewRows(String profile, String sql) throws SQLException {
    long seen = rowsSeen(profile, sql);
    assertTrue(seen <= FEW, () -> profile + " read " + seen + " rows for " + sql);
  }

  @Test
  void scansWhereAnIndexWouldFindMostRows() throws SQLException {
    assertEquals(ROWS, rowsSeen("postgresql", "SELECT * FROM o WHERE amount = ?"));
    assertEquals(ROWS, rowsSeen("postgresql", "SELECT * FROM o WHERE placed > 4000"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM c LEFT JOIN o ON o.status = c.id % 3 AND o.amount = c.id",
        "SELECT (SELECT count(*) FROM o WHERE o.status = c.id % 3 AND o.amount = c.id) FROM c",
        "SELECT (SELECT min(placed) FROM o WHERE o.amount = c.id) FROM c",
        "SELECT * FROM o WHERE amount < 0 ORDER BY placed LIMIT 1"
      })
  void givesUpOnAnIndexThatDoesNotPay(String sql) throws SQLException {
    long seen = rowsSeen("postgresql", sql);
    assertTrue(seen < 3 * ROWS, () -> seen + " rows");
  }
}
