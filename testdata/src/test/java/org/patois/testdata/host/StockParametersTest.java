package org.patois.testdata.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.base.Throwables;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.error.SqlError;
import org.patois.testdata.Sql;

/** Times and arrays as parameters on a stock connection. */
class StockParametersTest {
  private static final Date DAY = Date.valueOf("2024-01-02");

  private static Connection open(String dialect) throws SQLException {
    return DriverManager.getConnection("jdbc:calcite:parserFactory=org.patois.Patois#" + dialect);
  }

  private static String run(Connection connection, String sql, Object value) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      if (value instanceof java.sql.Array array) {
        statement.setArray(1, array);
      } else {
        statement.setObject(1, value);
      }
      return String.join(" ", Sql.rows(statement.executeQuery()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"POSTGRESQL", "SQLITE", "COCKROACHDB"})
  void aTimeIsNotItsNumber(String dialect) throws SQLException {
    String query = "SELECT CAST(? AS text)";
    try (Connection connection = open(dialect);
        PreparedStatement other = connection.prepareStatement(query)) {
      other.setInt(1, 19_724);
      assertEquals("2024-01-02", run(connection, query, DAY));
      assertEquals("03:04:05", run(connection, query, Time.valueOf("03:04:05")));
      assertEquals(
          "2024-01-02 03:04:05.678",
          run(connection, query, Timestamp.valueOf("2024-01-02 03:04:05.678")));
      assertEquals(
          "2024-01-02 03:04:00", run(connection, query, LocalDateTime.of(2024, 1, 2, 3, 4)));
      assertEquals(List.of("19724"), Sql.rows(other.executeQuery()));
      other.setDate(1, DAY);
      assertEquals(List.of("2024-01-02"), Sql.rows(other.executeQuery()));
    }
  }

  @Test
  void aDateMatchesSqlitesText() throws SQLException {
    try (Connection connection = open("SQLITE")) {
      assertEquals(
          "2024-01-03",
          run(
              connection,
              "WITH t(day) AS (VALUES ('2024-01-01'), ('2024-01-03')) SELECT day FROM t WHERE day > ?",
              DAY));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"POSTGRESQL", "COCKROACHDB"})
  void aTimeTakesTheTypeThatTheQueryImplies(String dialect) throws SQLException {
    try (Connection connection = open(dialect)) {
      assertEquals("true", run(connection, "SELECT '2024-01-02'::timestamp = ?", DAY));
      Timestamp moment = new Timestamp(1_700_000_000_000L);
      assertEquals(
          "true", run(connection, "SELECT '2023-11-14 22:13:20Z'::timestamptz = ?", moment));
    }
    try (Connection connection = open(dialect + ";timeZone=Asia/Tokyo")) {
      assertEquals(
          "2023-11-15 07:13:20+09",
          run(connection, "SELECT ?::timestamptz", new Timestamp(1_700_000_000_000L)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"POSTGRESQL", "COCKROACHDB"})
  void anArrayIsAnArray(String dialect) throws SQLException {
    try (Connection connection = open(dialect)) {
      String numbers = "SELECT n FROM generate_series(1, 4) AS t (n) WHERE n = ANY (?)";
      assertEquals(
          "1 3",
          run(connection, numbers, connection.createArrayOf("INTEGER", new Integer[] {1, 3})));
      assertEquals(
          "", run(connection, numbers, connection.createArrayOf("INTEGER", new Integer[0])));
      assertEquals("2 4", run(connection, numbers, new int[] {2, 4}));
      assertEquals("2", run(connection, numbers, new Long[] {2L, null}));
      assertEquals("2", run(connection, numbers, "{2}"));
      assertEquals(
          "true",
          run(
              connection,
              "SELECT 'a,\"b' = ANY (?)",
              connection.createArrayOf("VARCHAR", new String[] {"NULL", "a,\"b"})));
      assertEquals(
          "true",
          run(
              connection,
              "SELECT '2024-01-02'::date = ANY (?)",
              connection.createArrayOf("DATE", new Date[] {DAY})));
      assertEquals(
          "{2024-01-02}",
          run(connection, "SELECT ?::text", connection.createArrayOf("DATE", new Date[] {DAY})));
      assertEquals(
          "true",
          run(
              connection,
              "SELECT '\\x01ff'::bytea = ANY (?)",
              connection.createArrayOf("VARBINARY", new byte[][] {{1, -1}})));
    }
  }

  @Test
  void sqliteRefusesAnArray() throws SQLException {
    try (Connection connection = open("SQLITE")) {
      Exception thrown =
          assertThrows(Exception.class, () -> run(connection, "SELECT ?", new int[] {1}));
      assertEquals("0A000", ((SqlError) Throwables.getRootCause(thrown)).state());
    }
  }
}
