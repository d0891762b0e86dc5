package org.patois.testdata.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Throwables;
import com.google.common.collect.Iterables;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.patois.error.SqlError;
import org.patois.testdata.Sql;

/** A dialect as the {@code parserFactory} of a stock connection. */
class StockConnectionTest {
  private static Connection open(String dialect, String... settings) throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("model", "inline:" + HostTables.MODEL);
    return DriverManager.getConnection(
        "jdbc:calcite:parserFactory=org.patois.Patois#" + dialect + String.join("", settings),
        properties);
  }

  private static String state(Connection connection, String sql) {
    SQLException thrown = assertThrows(SQLException.class, () -> Sql.rows(connection, sql));
    return Iterables.filter(Throwables.getCausalChain(thrown), SqlError.class)
        .iterator()
        .next()
        .state();
  }

  @ParameterizedTest
  @CsvSource({
    "POSTGRESQL, Ada|0|false bob|1|true",
    "SQLITE, Ada|0|0 bob|1|1",
    "COCKROACHDB, Ada|0.5|false bob|1|true"
  })
  void runsOverTablesAndViews(String dialect, String expected) throws SQLException {
    try (Connection connection = open(dialect)) {
      assertEquals(
          expected,
          Sql.text(connection, "SELECT name, id / 2, name LIKE 'b%' FROM hr.senior ORDER BY id"));
      assertEquals("3", Sql.text(connection, "SELECT count(*) FROM staff"));
    }
  }

  @Test
  void keepsLabelsAndGivesTypedValues() throws SQLException {
    try (Connection connection = open("POSTGRESQL")) {
      ResultSet result =
          connection
              .createStatement()
              .executeQuery(
                  "SELECT 1 + 1, 2.50 * 2, '2020-01-31'::date + 1 AS d, '1 mon'::interval * 1.5, '1:02:03.456789'::time");
      assertTrue(result.next());
      assertEquals("?column?", result.getMetaData().getColumnLabel(2));
      assertEquals(2, result.getObject(1));
      assertEquals(new BigDecimal("5.00"), result.getBigDecimal(2));
      assertEquals(java.sql.Date.valueOf("2020-02-01"), result.getDate("d"));
      assertEquals("1 mon 15 days", result.getString(4));
      assertEquals("01:02:03.456789", result.getString(5));
    }
    try (Connection connection = open("SQLITE")) {
      ResultSet result =
          connection
              .createStatement()
              .executeQuery("SELECT max(id), sum(id + 1), 7 / 2.0 FROM staff");
      assertTrue(result.next());
      assertEquals(
          List.of(7, 13, 3.5), List.of(result.getInt(1), result.getInt(2), result.getDouble(3)));
    }
  }

  @Test
  void aHostsColumnComesAsTheDialectShowsIt() throws SQLException {
    try (Connection connection = open("POSTGRESQL")) {
      assertEquals("\\x00ff null", Sql.text(connection, "SELECT c_binary FROM everything"));
      assertEquals(
          "1234567.50|1234567.50|-128",
          Sql.text(
              connection, "SELECT sum(c_decimal), min(c_decimal), sum(c_tinyint) FROM everything"));
    }
    try (Connection connection = open("SQLITE")) {
      assertEquals("10.5 null null", Sql.text(connection, "SELECT pay FROM staff"));
    }
  }

  @Test
  void takesParametersAndTheConnectionsZone() throws SQLException {
    try (Connection connection = open("POSTGRESQL", ";timeZone=GMT+02:00")) {
      PreparedStatement statement =
          connection.prepareStatement("SELECT name || $2 FROM staff WHERE id IN ($1, $1 + 1)");
      statement.setInt(1, 1);
      statement.setString(2, "!");
      assertEquals(List.of("Ada!", "bob!"), Sql.rows(statement.executeQuery()));
      statement.setInt(1, 7);
      assertEquals(List.of("Cy!"), Sql.rows(statement.executeQuery()));
      assertEquals("1970-01-01 02:00:00+02", Sql.text(connection, "SELECT to_timestamp(0)"));
    }
  }

  @Test
  void refusesWhatItCannotDo() throws SQLException {
    try (Connection connection = open("POSTGRESQL")) {
      for (String sql :
          List.of(
              "CREATE TABLE t (a int)",
              "DELETE FROM staff",
              "SET TimeZone = 'UTC'",
              "SELECT 'NaN'::numeric",
              "SELECT 'infinity'::date")) {
        assertEquals("0A000", state(connection, sql), sql);
      }
      assertEquals("22012", state(connection, "SELECT 1 / (id - 1) FROM staff"));
      assertEquals("42601", state(connection, "SELECT FROM FROM"));
    }
  }

  @Test
  void stopsAtItsTimeout() throws SQLException {
    try (Connection connection = open("SQLITE")) {
      Statement statement = connection.createStatement();
      statement.setQueryTimeout(1);
      Exception thrown =
          assertThrows(
              Exception.class,
              () ->
                  statement
                      .executeQuery(
                          "WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n")
                      .next());
      assertTrue(Throwables.getRootCause(thrown).getMessage().contains("statement timeout"));
    }
  }
}
