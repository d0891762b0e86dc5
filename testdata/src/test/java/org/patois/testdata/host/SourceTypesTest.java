package org.patois.testdata.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.patois.testdata.host.RealSource.outcome;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/** A source's columns mean here what they mean there. */
class SourceTypesTest {
  @TempDir static Path folder;
  private static RealSource postgres;
  private static RealSource sqlite;

  @BeforeAll
  static void fillSources() throws SQLException, IOException {
    postgres =
        RealSource.of(
            "postgresql",
            folder,
            """
            CREATE DOMAIN whole AS int; CREATE DOMAIN stock AS whole;
            CREATE DOMAIN price AS numeric(8,3); CREATE DOMAIN cost AS price;
            CREATE DOMAIN stocks AS stock[];
            CREATE TYPE mood AS ENUM ('sad', 'fine', 'glad');
            CREATE TYPE pair AS (a stock, ip inet); CREATE TYPE date AS (m mood, p pair);
            CREATE TABLE t (id int PRIMARY KEY, n stock, c cost, ns stocks, ip inet, ips inet[],
              p pair, deep public.date, m mood, ms mood[], o oid, r int4range);
            INSERT INTO t VALUES
              (1, 9, 1.5, '{9,10}', '10.0.0.1', '{10.0.0.1}', '(,)', '(glad,"(1,::1)")', 'glad',
                '{sad}', 9, '[1,3)'),
              (2, 10, 10, '{}', '10.0.0.0/8', NULL, '(1,10.0.0.2)', '(,)', 'sad', '{}', 10, 'empty'),
              (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
              (4, 2, 2, NULL, '::1', NULL, '(1,)', NULL, 'fine', NULL, 2, NULL);
            CREATE TABLE sized (d numeric(10,2) NOT NULL, e numeric(5), v varchar(7), b char(3),
              ts timestamp(3), bits bit(4), ds numeric(6,1)[]);
            CREATE VIEW v AS SELECT * FROM t; CREATE MATERIALIZED VIEW mv AS SELECT 1 AS one;
            CREATE SEQUENCE s; CREATE TABLE parted (a int) PARTITION BY RANGE (a);
            CREATE TABLE a1b AS SELECT 'wrong' AS s; CREATE TABLE a_b AS SELECT 'right' AS s""");
    sqlite =
        RealSource.of(
            "sqlite",
            folder,
            "CREATE TABLE strict (id INTEGER PRIMARY KEY, a ANY) STRICT",
            "INSERT INTO strict (a) VALUES ('1'), (1), ('01')",
            "CREATE VIEW over_strict AS SELECT * FROM strict",
            "CREATE TABLE lax (id INTEGER PRIMARY KEY, a ANY, i INTEGER, b)",
            "INSERT INTO lax (a, i, b) VALUES ('1', 1, 1), ('01', 2, '2')",
            "CREATE VIEW v AS SELECT id, i + 0 AS sum, CAST(i AS TEXT) AS text, b FROM lax",
            "CREATE TABLE odd (id INTEGER PRIMARY KEY, qty INTEGER, s TEXT, u TEXT, \"false\" INTEGER,"
                + " f BOOLEAN)",
            "INSERT INTO odd VALUES (1, 1, 'a' || char(0) || 'b', CAST(x'ff' AS TEXT), 1, NULL),"
                + " (2, '', 'ab', CAST(x'fe' AS TEXT), 1, 1), (3, 7, 'a', 'é', 1, 0),"
                + " (4, 8, NULL, CAST(x'80' AS TEXT), 1, 0)",
            "CREATE INDEX by_qty ON odd (qty)",
            "CREATE TABLE a1b AS SELECT 'wrong' AS s",
            "CREATE TABLE a_b AS SELECT 'right' AS s");
  }

  private static void assertGives(String expected, RealSource source, String profile, String sql)
      throws SQLException {
    try (Connection on = source.under(profile);
        Connection off = source.withoutPushdown(profile)) {
      assertEquals(List.of(expected, expected), List.of(outcome(on, sql), outcome(off, sql)), sql);
    }
  }

  private static void assertAgreesWithItself(RealSource source, String sql) throws SQLException {
    try (Connection real = source.itself()) {
      String expected = outcome(real, sql);
      assertFalse(expected.startsWith("error"), sql);
      assertGives(expected, source, source.engine(), sql);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM t",
        "SELECT max(n), sum(n), max(c), pg_typeof(max(c)) FROM t",
        "SELECT id, ns[2] + 1 FROM t",
        "SELECT ip::text, ip::varchar, ip || '!', concat(ip), ips::text, r::text FROM t",
        "SELECT id, p IS NULL, p IS NOT NULL, p IS DISTINCT FROM NULL, deep IS NULL FROM t",
        "SELECT id FROM t WHERE p IS NULL",
        "SELECT id FROM t WHERE p IS NOT DISTINCT FROM NULL",
        "SELECT count(p), count(ip), count(m) FROM t",
        "SELECT (p).a + 1, (p).ip, ((deep).p).ip, p::text FROM t",
        "SELECT id FROM t WHERE m > 'sad' ORDER BY m",
        "SELECT p, m, ip FROM t UNION ALL SELECT p, m, ip FROM v",
        "SELECT * FROM a_b"
      })
  void postgresTypesKeepTheirMeaning(String sql) throws SQLException {
    assertAgreesWithItself(postgres, sql);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          sqlite => SELECT max(n), max(c), max(o) FROM t => [10|10|10]
          sqlite => SELECT ip, p FROM t WHERE ip = '10.0.0.1' => [10.0.0.1|(,)]
          cockroachdb => SELECT max(n), max(c) FROM t => [10|10.000]
          cockroachdb => SELECT ip, m, p FROM t WHERE id = 1 => [10.0.0.1|glad|(,)]
          postgresql => SELECT (p).ip::text FROM t WHERE id = 2 => error 0A000
          postgresql => SELECT coalesce(ip, 'x') FROM t => error 0A000
          postgresql => SELECT * FROM a_1 => error 42P01
          postgresql => SELECT * FROM "a%" => error 42P01""")
  void postgresTypesReachEveryProfile(String profile, String sql, String expected)
      throws SQLException {
    assertGives(expected, postgres, profile, sql);
  }

  @Test
  void modifiersAndKindsOfTablesAreTheSources() throws SQLException {
    try (Connection real = postgres.itself();
        Connection ours = postgres.under("postgresql")) {
      assertEquals(sizes(real), sizes(ours));
      assertEquals(
          cells(real.getMetaData().getTables(null, "public", "%", null), 3, 4),
          cells(ours.getMetaData().getTables(null, "src", "%", null), 3, 4));
      assertEquals(
          cells(real.getMetaData().getColumns(null, "public", "sized", "d"), 4, 6, 7, 9, 18),
          cells(ours.getMetaData().getColumns(null, "src", "sized", "d"), 4, 6, 7, 9, 18));
      assertEquals(List.of(), cells(ours.getMetaData().getColumns(null, "src", "t_pkey", "%"), 4));
    }
  }

  private static List<String> sizes(Connection connection) throws SQLException {
    ResultSetMetaData columns =
        connection
            .createStatement()
            .executeQuery("SELECT *, t.ip FROM sized, (SELECT ip FROM t) t")
            .getMetaData();
    List<String> sizes = new ArrayList<>();
    for (int i = 1; i <= 7; i++) {
      sizes.add(columns.getPrecision(i) + "," + columns.getScale(i));
    }
    sizes.add(columns.getColumnTypeName(8));
    return sizes;
  }

  private static List<String> cells(ResultSet listing, int... columns) throws SQLException {
    List<String> cells = new ArrayList<>();
    while (listing.next()) {
      for (int column : columns) {
        cells.add(listing.getString(column));
      }
    }
    return cells;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id FROM strict WHERE a = '1'",
        "SELECT id FROM over_strict WHERE a IN ('1', 2)",
        "SELECT id FROM lax WHERE a = '1'",
        "SELECT id FROM v WHERE sum = text",
        "SELECT id FROM v WHERE b = text",
        "SELECT id FROM v WHERE sum = '1' OR text = 2",
        "SELECT id, f IS TRUE, f IS NOT FALSE FROM odd",
        "SELECT id FROM odd WHERE s LIKE '%b'",
        "SELECT count(DISTINCT u), hex(min(u)), hex(max(u)) FROM odd",
        "SELECT id, u FROM odd ORDER BY u",
        "SELECT * FROM a_b"
      })
  void sqliteColumnsKeepTheirMeaning(String sql) throws SQLException {
    assertAgreesWithItself(sqlite, sql);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          SELECT id FROM odd WHERE qty < 5 => error 42804
          SELECT id FROM odd WHERE qty = 7 => error 42804
          SELECT id FROM odd ORDER BY qty LIMIT 1 => error 42804
          SELECT qty FROM odd ORDER BY id LIMIT 1 => error 42804
          SELECT count(qty) FROM odd => error 42804
          SELECT qty FROM odd WHERE id = 3 => [7]
          SELECT id FROM odd WHERE qty > 5 AND upper(s) = 'A' AND id < 4 => [3]
          SELECT id FROM odd WHERE s LIKE '%b' => [1, 2]
          SELECT id FROM odd WHERE s LIKE 'a' => [3]
          SELECT id FROM odd WHERE f IS TRUE => [2]
          SELECT count(DISTINCT u) FROM odd => error 42804
          SELECT u FROM odd WHERE id = 3 => [é]""")
  void aValueThatDoesNotFitIsAnErrorUnlessAnotherColumnDropsItsRow(String sql, String expected)
      throws SQLException {
    assertGives(expected, sqlite, "postgresql", sql);
    assertGives(expected, sqlite, "cockroachdb", sql);
  }

  @Test
  void aChangeInTheSourceIsNoticed() throws SQLException, IOException {
    RealSource source =
        RealSource.of(
            "sqlite", folder, "CREATE TABLE t (n INTEGER)", "INSERT INTO t VALUES (1), (9)");
    try (Connection connection = source.under("postgresql")) {
      String sql = "SELECT n FROM t WHERE n < 5";
      WatchedDriver.reset();
      assertEquals("1", Sql.text(connection, sql));
      assertEquals(1, WatchedDriver.ROWS.get());
      source.execute("INSERT INTO t VALUES ('')");
      assertEquals("42804", Sql.state(connection, sql));
      source.execute("DELETE FROM t WHERE n = ''");
      assertEquals("1", Sql.text(connection, sql));
    }
  }
}
