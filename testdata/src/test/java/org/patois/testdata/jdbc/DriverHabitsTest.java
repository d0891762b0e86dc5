package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;
import org.postgresql.util.PGInterval;
import org.postgresql.util.PGobject;

/** What pools and mappers count on: keys, client info, batches, the maximum of rows, PGobjects. */
class DriverHabitsTest {
  private static Connection open(String rest) throws SQLException {
    return DriverManager.getConnection("jdbc:patois:" + rest);
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void generatedKeysBelongToTheirStatement(String profile) throws SQLException {
    try (Connection connection = open(profile)) {
      Sql.execute(connection, "CREATE TABLE t (a int)");
      PreparedStatement insert =
          connection.prepareStatement("INSERT INTO t VALUES (1)", Statement.RETURN_GENERATED_KEYS);
      assertSame(insert, insert.getGeneratedKeys().getStatement());
      insert.execute();
      ResultSet keys = insert.getGeneratedKeys();
      assertSame(insert, keys.getStatement());
      insert.close();
      assertTrue(keys.isClosed());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "cockroachdb", "sqlite"})
  void nullClearsClientInfo(String profile) throws SQLException {
    try (Connection connection = open(profile)) {
      connection.setClientInfo("ClientUser", "ada");
      connection.setClientInfo(connection.getClientInfo());
      assertEquals("ada", connection.getClientInfo("ClientUser"));
      connection.setClientInfo("ClientUser", null);
      assertNull(connection.getClientInfo("ClientUser"));
    }
  }

  @Test
  void theApplicationNameIsASetting() throws Exception {
    Observations.assertSameAsDriver(
        "postgresql",
        (connection, seen) -> {
          connection.setClientInfo("ApplicationName", "it's");
          seen.note("error", () -> Sql.text(connection, "SELECT 1 / 0"));
          seen.note("set", () -> Sql.text(connection, "SHOW application_name"));
          connection.setClientInfo("ApplicationName", null);
          seen.note("null", () -> Sql.text(connection, "SHOW application_name"));
          Sql.execute(connection, "SET application_name = other");
          seen.note("by SQL", () -> connection.getClientInfo("ApplicationName"));
          connection.setClientInfo(new Properties());
          seen.note("cleared", () -> connection.getClientInfo().toString());
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void batchesWithRows(String profile) throws Exception {
    Observations.assertSameAsDriver(
        profile,
        (connection, seen) -> {
          Sql.execute(connection, "CREATE TABLE t (a int)");
          for (String sql :
              List.of(
                  "SELECT ?",
                  "SELECT ? WHERE 1 = 0",
                  "INSERT INTO t VALUES (?) RETURNING a",
                  "DELETE FROM t WHERE a = -? RETURNING a")) {
            Statement plain = connection.createStatement();
            plain.addBatch("INSERT INTO t VALUES (1), (2)");
            plain.addBatch(sql.replace("?", "3"));
            plain.addBatch("INSERT INTO t VALUES (4), (5), (6)");
            seen.note(sql, plain::executeBatch);
            PreparedStatement prepared = connection.prepareStatement(sql);
            for (int value : List.of(7, 8)) {
              prepared.setInt(1, value);
              prepared.addBatch();
            }
            seen.note("prepared " + sql, prepared::executeBatch);
            prepared.close();
            seen.note("after " + sql, () -> Sql.text(connection, "SELECT a FROM t ORDER BY 1"));
          }
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"postgresql", "postgresql;codegen=always", "sqlite", "sqlite;codegen=always"})
  void maxRowsStopsAQueryButNoChange(String url) throws SQLException {
    String endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) ";
    try (Connection connection = open(url);
        Statement statement = connection.createStatement()) {
      statement.setMaxRows(3);
      statement.setQueryTimeout(5);
      statement.execute("CREATE TABLE t AS " + endless + "SELECT i FROM n LIMIT 5000");
      for (String sql :
          List.of(
              endless + "SELECT i FROM n",
              "SELECT * FROM generate_series(1, 100000000000)",
              // The sixth row overflows.
              "SELECT i FROM t WHERE abs(-9223372036854775802 - i) > 0")) {
        assertEquals(List.of("1", "2", "3"), Sql.rows(statement.executeQuery(sql)), sql);
      }
      assertEquals(3, Sql.rows(statement.executeQuery("SELECT * FROM t a, t b, t c")).size());
      assertEquals(3, Sql.rows(statement.executeQuery("UPDATE t SET i = -i RETURNING i")).size());
      assertEquals("5000", Sql.text(connection, "SELECT count(*) FROM t WHERE i < 0"));
    }
  }

  @Test
  void maxRowsAsPgjdbc() throws Exception {
    Observations.assertSameAsDriver(
        "postgresql",
        (connection, seen) -> {
          Sql.execute(connection, "CREATE SEQUENCE s", "CREATE TABLE t (a int)");
          Statement two = connection.createStatement();
          two.setMaxRows(2);
          for (String sql :
              List.of(
                  "SELECT nextval('s') FROM generate_series(1, 9)",
                  "SELECT 1 / (3 - i) FROM generate_series(1, 9) i",
                  "WITH w AS (INSERT INTO t SELECT generate_series(1, 9) RETURNING a) TABLE w",
                  "SELECT nextval('s'), count(*) FROM t")) {
            seen.note(sql, () -> Sql.rows(two.executeQuery(sql)).toString());
          }
        });
  }

  private static PGobject object(String type, String value) throws SQLException {
    PGobject object = new PGobject();
    object.setType(type);
    object.setValue(value);
    return object;
  }

  @Test
  void pgObjects() throws Exception {
    List<PGobject> objects =
        List.of(
            object("jsonb", "{\"b\":1,\"a\":2}"),
            object("json", null),
            object("jsonb", "{bad"),
            object("mood", "glad"),
            object("mood", "other"),
            object("pair", "(1,x)"),
            object("int4[]", "{1,2}"),
            object("_text", "{a}"),
            object("varchar", "long enough"),
            object("bit", "101"),
            object("missing", "1"),
            new PGInterval(1, 2, 3, 4, 5, 6.5));
    Observations.assertSameAsDriver(
        "postgresql",
        (connection, seen) -> {
          Sql.execute(
              connection,
              "CREATE TYPE mood AS ENUM ('glad')",
              "CREATE TYPE pair AS (a int, b text)",
              "CREATE TABLE t (j jsonb)");
          PreparedStatement select =
              connection.prepareStatement("SELECT v::text, pg_typeof(v) FROM (SELECT ? AS v) s");
          for (PGobject object : objects) {
            for (boolean other : List.of(false, true)) {
              seen.note(
                  object.getType() + " " + object.getValue() + " " + other,
                  () -> {
                    if (other) {
                      select.setObject(1, object, Types.OTHER);
                    } else {
                      select.setObject(1, object);
                    }
                    return Sql.rows(select.executeQuery()).toString();
                  });
            }
          }
          select.setArray(1, connection.createArrayOf("jsonb", new Object[] {objects.get(0)}));
          seen.note("array", () -> Sql.rows(select.executeQuery()).toString());
          PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?)");
          for (String text : List.of("[1]", "[2]")) {
            insert.setObject(1, object("jsonb", text));
            insert.addBatch();
          }
          seen.note("batch", insert::executeBatch);
          // Bad text fails the statement, not the setter.
          insert.setObject(1, objects.get(2));
          seen.note("bad", insert::execute);
          seen.note("stored", () -> Sql.text(connection, "SELECT j FROM t"));
        });
  }
}
