package org.patois.testdata.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.calcite.runtime.Hook;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/** A database that is read through Calcite's JDBC adapter, and a model's views of it. */
class ForeignSourceTest {
  private static final String MODEL =
      """
      inline:{version: '1.0', defaultSchema: 'DB', schemas: [
        {name: 'DB', type: 'jdbc', jdbcUrl: 'jdbc:h2:mem:foreign', jdbcSchema: 'PUBLIC'},
        {name: 'V', tables: [
          {name: 'PLAIN', type: 'view', sql: 'SELECT id, nc FROM db.words'},
          {name: 'ONLY_A', type: 'view', sql: "SELECT id, nc FROM db.words WHERE nc = 'a'"},
          {name: 'INNER_QUERY', type: 'view',
            sql: 'SELECT 2 AS id, (SELECT nc FROM db.words WHERE id = 2) AS nc'},
          {name: 'SORTED', type: 'view', sql: 'SELECT id, nc FROM db.words ORDER BY id DESC'},
          {name: 'TIMES', type: 'view', sql: 'SELECT id, ts, t FROM db.times'},
          {name: 'JOINED', type: 'view',
            sql: 'SELECT id, ts, t, d FROM db.times, UNNEST(ARRAY[1])'}]}]}""";

  private static Connection source;

  @BeforeAll
  static void fill() throws SQLException {
    source = DriverManager.getConnection("jdbc:h2:mem:foreign");
    Sql.execute(
        source,
        "CREATE TABLE words (id int, nc varchar_ignorecase(9))",
        "INSERT INTO words VALUES (1, 'a'), (2, 'A'), (3, 'b'), (4, 'B'), (5, ''), (6, 'a '), (7, NULL)",
        "CREATE TABLE amounts (id int, n decimal(40, 22), price decimal(9, 2))",
        "INSERT INTO amounts VALUES (1, 0.0000000000000000000001, 1.5), (2, 9999, 1000)",
        "CREATE TABLE times (id int, ts timestamp(9), t time(9), d date)",
        "INSERT INTO times VALUES (1, '2024-01-02 03:04:05.123456', '03:04:05.123456', '2024-01-02'),"
            + " (2, '2024-01-02 03:04:05.123', '03:04:05.123', '1500-01-02'), (3, NULL, NULL, NULL),"
            + " (4, '2024-01-02 03:04:05.123456789', '03:04:05.123456789', NULL)",
        "CREATE TABLE zoned AS SELECT TIMESTAMP WITH TIME ZONE '2024-01-02 03:04:05.123456+02' AS ts",
        "CREATE TABLE a1b (other int)",
        "CREATE TABLE a_b AS SELECT ts FROM times WHERE id = 1");
  }

  @AfterAll
  static void drop() throws SQLException {
    Sql.execute(source, "DROP ALL OBJECTS");
    source.close();
  }

  private static Connection open(String profile) throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("model", MODEL);
    return DriverManager.getConnection("jdbc:patois:" + profile, properties);
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void aSourcesCollationLosesNoRows(String profile) throws SQLException {
    List<String> conditions =
        List.of(
            "nc <> 'a'",
            "nc = 'A'",
            "nc < 'a'",
            "nc > 'B'",
            "nc BETWEEN 'B' AND 'a'",
            "nc NOT IN ('a', 'b')",
            "nc IN ('A', 'b')",
            "NOT (nc = 'a' OR id = 3)",
            "NOT (nc <> 'A')",
            "nc NOT LIKE 'a%'",
            "nc LIKE 'A%'",
            "(nc = 'a') IS NOT TRUE",
            "(nc = 'a') = (id = 1)",
            "nc IS DISTINCT FROM 'a'",
            "nc = ''",
            "nc <> ''",
            "nc = 'a '",
            "nc IS NULL",
            "id = 7 OR nc <> 'b'");
    try (Connection connection = open(profile)) {
      for (String table : List.of("words", "v.plain", "v.only_a", "v.inner_query")) {
        Sql.execute(connection, "CREATE TABLE copied AS SELECT id, nc FROM " + table);
        for (String condition : conditions) {
          String query = "SELECT id FROM %s WHERE %s ORDER BY id";
          assertEquals(
              Sql.text(connection, query.formatted("copied", condition)),
              Sql.text(connection, query.formatted(table, condition)),
              table + ": " + condition);
        }
        Sql.execute(connection, "DROP TABLE copied");
      }
    }
  }

  private static String sent(Connection connection, String condition) throws SQLException {
    List<String> statements = new ArrayList<>();
    Hook.Closeable hook = Hook.QUERY_PLAN.addThread((Consumer<String>) statements::add);
    try {
      Sql.text(connection, "SELECT id FROM words WHERE " + condition);
    } finally {
      hook.close();
    }
    return statements.get(0);
  }

  @Test
  void onlyEqualityWithPlainTextIsSent() throws SQLException {
    try (Connection connection = open("postgresql")) {
      assertTrue(sent(connection, "nc = 'a'").endsWith("WHERE \"NC\" = 'a'"));
      assertTrue(sent(connection, "nc <> 'a' AND id > 2").endsWith("WHERE \"ID\" > 2"));
      for (String condition : List.of("nc = ''", "nc = ' '", "nc = 'a\\'", "nc LIKE 'a%'")) {
        assertFalse(sent(connection, condition).contains("WHERE"), condition);
      }
    }
  }

  @Test
  void decimalsOfAnySizeAreCompared() throws SQLException {
    try (Connection connection = open("postgresql")) {
      String query = "SELECT id FROM amounts WHERE ";
      assertEquals("1", Sql.text(connection, query + "n = 0.0000000000000000000001"));
      assertEquals("2", Sql.text(connection, query + "price > 1.5000000000000000000001"));
      assertEquals("1 2", Sql.text(connection, query + "price < 9999999999999999999"));
      assertEquals("1 2", Sql.text(connection, query + "price < 1e30"));
      assertEquals("2", Sql.text(connection, query + "price = 1e3"));
      assertEquals(
          "1 2", Sql.text(connection, query + "price > 1.49999999999999999 AND price < 1000000.5"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void microsecondsAreKept(String profile) throws SQLException {
    try (Connection connection = open(profile)) {
      for (String table : List.of("times", "v.times")) {
        assertEquals(
            "2024-01-02 03:04:05.123456|03:04:05.123456 2024-01-02 03:04:05.123|03:04:05.123 null|null",
            Sql.text(
                connection,
                "SELECT CAST(ts AS text), CAST(t AS text) FROM "
                    + table
                    + " WHERE id < 4 ORDER BY id"));
      }
      assertEquals(
          "1",
          Sql.text(
              connection, "SELECT id FROM times WHERE id < 4 AND ts > '2024-01-02 03:04:05.123'"));
      assertEquals(
          "2024-01-02 03:04:05.123456", Sql.text(connection, "SELECT CAST(ts AS text) FROM a_b"));
      assertTrue(Sql.text(connection, "SELECT CAST(ts AS text) FROM zoned").contains("05.123456"));
    }
  }

  @Test
  void timesThatWouldBeCutAreRefused() throws SQLException {
    try (Connection connection = open("postgresql")) {
      assertEquals("0A000", Sql.state(connection, "SELECT ts FROM times WHERE id = 4"));
      assertEquals("0A000", Sql.state(connection, "SELECT t FROM times WHERE id = 4"));
      assertEquals("0A000", Sql.state(connection, "SELECT ts FROM v.joined WHERE id = 1"));
      assertEquals("0A000", Sql.state(connection, "SELECT t FROM v.joined WHERE id = 1"));
      assertEquals(
          "2024-01-02 03:04:05.123|03:04:05.123|1500-01-02",
          Sql.text(connection, "SELECT ts, t, d FROM v.joined WHERE id = 2"));
    }
  }

  @Test
  void aViewKeepsItsOrder() throws SQLException {
    try (Connection connection = open("postgresql")) {
      assertEquals("7 6 5 4 3 2 1", Sql.text(connection, "SELECT id FROM v.sorted"));
      assertEquals("b A a", Sql.text(connection, "SELECT nc FROM v.sorted WHERE id < 4"));
    }
  }
}
