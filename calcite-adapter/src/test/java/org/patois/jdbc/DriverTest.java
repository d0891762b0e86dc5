package org.patois.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.patois.profile.Profile;

/** The driver finds every engine's module, and reports errors as JDBC does. */
class DriverTest {
  private static String quotient(String url) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      ResultSet row = connection.createStatement().executeQuery("SELECT 7 / 2");
      assertTrue(row.next());
      return row.getString(1);
    }
  }

  @Test
  void eachBuiltInProfileOpens() throws SQLException {
    assertEquals(
        Set.of("postgresql", "postgresql-8.2", "sqlite", "qdb", "cockroachdb"),
        Set.copyOf(Profile.builtIn()));
    for (String profile : Profile.builtIn()) {
      assertEquals(profile.equals("cockroachdb") ? "3.5" : "3", quotient("jdbc:patois:" + profile));
    }
  }

  @Test
  void anUnknownProfileIsRefusedWithTheKnownOnes() {
    SQLException error = assertThrows(SQLException.class, () -> quotient("jdbc:patois:oracle"));
    assertTrue(error.getMessage().contains("cockroachdb"), error.getMessage());
  }

  @Test
  void resultCodesFollowTheKindOfError() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:sqlite");
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE t (id INTEGER PRIMARY KEY, n INT) STRICT");
      statement.execute("CREATE TABLE lax (id INTEGER PRIMARY KEY)");
      Map<String, Integer> codes =
          Map.of(
              "INSERT INTO t VALUES (1, 'x')",
              19,
              "INSERT INTO lax VALUES ('x')",
              20,
              "SELECT 1 LIMIT 'x'",
              20,
              "SELECT x",
              1);
      codes.forEach(
          (sql, code) ->
              assertEquals(
                  code,
                  assertThrows(SQLException.class, () -> statement.execute(sql)).getErrorCode(),
                  sql));
    }
  }
}
