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
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.patois.testdata.RealEngines;
import org.patois.testdata.Sql;

/** Queries real PostgreSQL and SQLite under each dialect, with pushdown on and off. */
class SourcePushdownTest {
  private static final int BIG = 20_000;
  private static final Map<String, String> URLS = new HashMap<>();
  private static final Map<String, String> MODELS = new HashMap<>();

  @TempDir static Path folder;

  @BeforeAll
  static void fillSources() throws SQLException, IOException {
    URLS.put("postgresql", RealEngines.postgresqlUrl());
    URLS.put("sqlite", "jdbc:sqlite:" + folder.resolve("source.db"));
    for (String source : URLS.keySet()) {
      boolean postgres = source.equals("postgresql");
      try (Connection connection = DriverManager.getConnection(URLS.get(source))) {
        Sql.execute(
            connection,
            "CREATE TABLE t (id int PRIMARY KEY, a int, b bigint, x double precision, d numeric(10,2), s text,"
                + (postgres ? " u text COLLATE \"und-x-icu\"," : " u text COLLATE NOCASE,")
                + " f boolean, day date)",
            "INSERT INTO t VALUES (1, 0, 5, 0.5, 1.50, 'apple', 'b', true, '2020-01-01'),"
                + " (2, -7, 9223372036854775807, -2.25, -3, 'Apple', 'B', false, '1999-12-31'),"
                + " (3, 7, 9223372036854775807, 1e300, 0, 'a%b_c', 'a', true, NULL),"
                + " (4, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),"
                + " (5, 2147483647, -3, 0, 12.25, '', 'Z', false, '2020-01-01'),"
                + " (6, 2, 2, 2, 2, 'é*[x]', 'é', true, '2021-06-30'),"
                + " (7, 7, 0, 7.5, 7, '7', '😀', NULL, '2020-02-29'),"
                + (" (8, 3, -9, "
                    + (postgres ? "'NaN'" : "9e999")
                    + ", 3, 'a\\b', 'ａ', true, '2020-01-02')"),
            "CREATE TABLE big (id int PRIMARY KEY, g int, s text)",
            "INSERT INTO big WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < "
                + BIG
                + ") SELECT i, i % 10, 'row ' || i FROM n",
            "CREATE TABLE \"odd\"\"; --?\" (\"x\"\"y?\" text)",
            "INSERT INTO \"odd\"\"; --?\" VALUES ('''; DROP TABLE t; --'), ('plain')",
            postgres
                ? "CREATE VIEW slow AS SELECT count(*) AS n FROM big a, big b, big c;"
                    + " CREATE VIEW late AS SELECT 1 / (15000 - id) AS n FROM big"
                : "CREATE TABLE loose AS SELECT id, a FROM t UNION ALL SELECT 9, 1.5");
      }
      MODELS.put(source, WatchedDriver.model(URLS.get(source), folder));
    }
  }

  static Stream<String[]> pairs() {
    return Stream.of("postgresql", "sqlite", "cockroachdb")
        .flatMap(
            profile ->
                Stream.of("postgresql", "sqlite").map(source -> new String[] {profile, source}));
  }

  private static Connection open(String profile, String source, String options)
      throws SQLException {
    WatchedDriver.reset();
    return DriverManager.getConnection(
        "jdbc:patois:" + profile + ";model=" + MODELS.get(source) + options);
  }

  private static List<String> queries() {
    List<String> conditions =
        List.of(
            "a > 2",
            "a = b",
            "a IN (2, 7, NULL)",
            "b <= 2",
            "a IS NULL",
            "x > 1",
            "x < 1",
            "x IS NULL",
            "x = 2",
            "d >= 1.5",
            "d IS NOT NULL",
            "a > 2.5",
            "a = '7'",
            "s = 'apple'",
            "s < 'a'",
            "s <> u",
            "u = 'b'",
            "u > 'a'",
            "u >= 'ａ'",
            "s LIKE 'a%'",
            "s LIKE '_pple'",
            "s LIKE '%*[%'",
            "s NOT LIKE '%\\%%'",
            "u LIKE 'b'",
            "u LIKE 'É'",
            "f",
            "f IS NOT TRUE",
            "day > '2020-01-01'",
            "length(s) = 5",
            "a IS NOT DISTINCT FROM b",
            "coalesce(a, 0) < 1",
            "a % 2 = 1",
            "s || u = 'appleb'",
            "CASE WHEN a > 2 THEN s ELSE u END = 'B'",
            "(a <> 0 AND 14 / a > 1)",
            "(a = 0 OR 14 / a > 1)",
            "upper(s) = 'APPLE'",
            "s IN ('7', '')",
            "substr(s, 2) = 'pple'",
            "a BETWEEN 0 AND 7");
    List<String> values =
        List.of(
            "a",
            "b",
            "x",
            "d",
            "s",
            "u",
            "f",
            "day",
            "a > 2",
            "coalesce(s, u)",
            "s || '!'",
            "a / 2",
            "a + 1",
            "-x",
            "d * 2",
            "length(u)");
    Random random = new Random(6);
    List<String> queries = new ArrayList<>();
    for (String condition : conditions) {
      String other = conditions.get(random.nextInt(conditions.size()));
      queries.add("SELECT id FROM t WHERE " + condition);
      queries.add("SELECT id FROM t WHERE NOT (" + condition + ") OR " + other);
      queries.add("SELECT id, " + condition + " FROM t WHERE " + other);
    }
    for (String value : values) {
      queries.add("SELECT id, " + value + " FROM t");
      queries.add("SELECT id FROM t ORDER BY " + value + ", id LIMIT 4 OFFSET 1");
      queries.add("SELECT id FROM t ORDER BY " + value + " DESC, id");
      queries.add("SELECT count(*), min(id) FROM t GROUP BY " + value);
      Stream.of("min(", "max(", "count(", "count(DISTINCT ", "sum(", "avg(")
          .forEach(call -> queries.add("SELECT " + call + value + ") FROM t WHERE id <> 8"));
    }
    queries.add("SELECT a, sum(id) FROM t GROUP BY a ORDER BY 2 DESC, 1 LIMIT 3");
    queries.add("SELECT sum(a), count(*), max(s) FROM t WHERE id > 100");
    queries.add("SELECT id, (SELECT count(*) FROM t o WHERE o.a < t.a) FROM t");
    queries.add("SELECT t.id, big.s FROM t JOIN big ON t.a = big.id WHERE big.id < 10");
    return queries;
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void answersAreTheSameWithPushdownOnAndOff(String profile, String source) throws SQLException {
    List<String> differences = new ArrayList<>();
    int answered = 0;
    try (Connection on = open(profile, source, "");
        Connection off = open(profile, source, ";pushdown=off")) {
      for (String sql : queries()) {
        String expected = outcome(off, sql);
        String actual = outcome(on, sql);
        answered += expected.startsWith("error") ? 0 : 1;
        if (!actual.equals(expected) || actual.equals("error XX000")) {
          differences.add(sql + ": " + actual + ", not " + expected);
        }
      }
    }
    assertEquals("", String.join("\n", differences));
    assertTrue(answered > queries().size() * 3 / 4, answered + " answered");
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void fetchesOnlyTheRowsItNeeds(String profile, String source) throws SQLException {
    Map<String, String> answers =
        Map.of(
            "SELECT s FROM big WHERE id = 77", "row 77",
            "SELECT id FROM big WHERE s LIKE 'row 1999_' AND g = 3", "19993",
            "SELECT g, count(*), sum(id), max(s) FROM big WHERE g < 2 GROUP BY g ORDER BY g",
                "0|2000|20010000|row 9990 1|2000|19992000|row 9991",
            "SELECT id FROM big ORDER BY s DESC LIMIT 2 OFFSET 1", "9998 9997");
    try (Connection connection = open(profile, source, "")) {
      for (Map.Entry<String, String> answer : answers.entrySet()) {
        WatchedDriver.reset();
        List<String> rows = Sql.rows(connection, answer.getKey());
        assertEquals(answer.getValue(), String.join(" ", rows));
        assertEquals(rows.size(), WatchedDriver.ROWS.get(), answer.getKey());
      }
      WatchedDriver.reset();
      PreparedStatement statement =
          connection.prepareStatement("SELECT id FROM big WHERE s = ? OR id = ?");
      statement.setString(1, "row 5");
      statement.setInt(2, 6);
      assertEquals(List.of("5", "6"), Sql.rows(statement.executeQuery()));
      assertEquals(2, WatchedDriver.ROWS.get());
    }
    try (Connection connection = open(profile, source, ";pushdown=off")) {
      assertEquals("row 77", Sql.text(connection, "SELECT s FROM big WHERE id = 77"));
      assertEquals(BIG, WatchedDriver.ROWS.get());
    }
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void textAndNamesStayText(String profile, String source) throws SQLException {
    try (Connection connection = open(profile, source, "")) {
      assertEquals(
          "'; DROP TABLE t; --",
          Sql.text(
              connection,
              "SELECT * FROM \"odd\"\"; --?\" WHERE \"x\"\"y?\" = '''; DROP TABLE t; --'"));
      assertEquals(1, WatchedDriver.ROWS.get());
      assertFalse(WatchedDriver.STATEMENTS.toString().contains("DROP"));
    }
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void rowsStream(String profile, String source) throws SQLException {
    try (Connection connection = open(profile, source, "")) {
      ResultSet rows = connection.createStatement().executeQuery("SELECT id, upper(s) FROM big");
      assertTrue(WatchedDriver.ROWS.get() <= 1000);
      assertEquals(BIG, Sql.rows(rows).size());
      assertEquals("0A000", assertThrows(SQLException.class, rows::first).getSQLState());
      // The source's pool has eight connections, so each unread result must give its own back.
      for (int i = 0; i < 20; i++) {
        try (Statement statement = connection.createStatement()) {
          assertTrue(statement.executeQuery("SELECT * FROM big").next());
        }
      }
    }
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/source-plans.txt", delimiterString = " => ", quoteCharacter = '`')
  void eachRuleSendsWhatItMayAndKeepsTheRest(
      String profile, String sql, String before, String after) throws SQLException {
    try (Connection off = open(profile, "postgresql", ";pushdown=off");
        Connection on = open(profile, "postgresql", "")) {
      assertEquals(List.of(before, after), List.of(operators(off, sql), operators(on, sql)));
    }
  }

  private static String operators(Connection connection, String sql) throws SQLException {
    return Sql.rows(connection, "EXPLAIN " + sql).stream()
        .map(line -> line.strip().replaceAll("\\(.*|Logical", ""))
        .filter(name -> !name.equals("Project"))
        .collect(Collectors.joining(" "));
  }

  @Test
  void nativeDialectsAgreeWithTheSourceItself() throws SQLException {
    for (String engine : URLS.keySet()) {
      try (Connection ours = open(engine, engine, "");
          Connection real = DriverManager.getConnection(URLS.get(engine))) {
        for (String sql :
            List.of("SELECT * FROM t", "SELECT a / 2, s || a FROM t WHERE u = 'b' OR a = '7'")) {
          assertEquals(outcome(real, sql), outcome(ours, sql));
        }
      }
    }
  }

  @Test
  void errorsKeepTheirState() throws SQLException {
    try (Connection connection = open("sqlite", "postgresql", "")) {
      assertEquals("22012", Sql.state(connection, "SELECT n FROM late"));
      Statement statement = connection.createStatement();
      statement.setQueryTimeout(1);
      assertEquals(
          "57014",
          assertThrows(SQLException.class, () -> statement.executeQuery("SELECT n FROM slow"))
              .getSQLState());
      assertEquals("8", Sql.text(connection, "SELECT count(*) FROM t"));
    }
  }

  @Test
  void aValueOfAnotherTypeIsAnErrorWhereverItIsComputed() throws SQLException {
    for (String options : List.of("", ";pushdown=off")) {
      try (Connection connection = open("postgresql", "sqlite", options)) {
        for (String sql :
            List.of(
                "SELECT a FROM loose",
                "SELECT sum(a) FROM loose",
                "SELECT id FROM loose WHERE a > 1")) {
          assertEquals("42804", Sql.state(connection, sql), sql);
        }
        assertEquals("9", Sql.text(connection, "SELECT max(id) FROM loose"));
      }
    }
  }
}
