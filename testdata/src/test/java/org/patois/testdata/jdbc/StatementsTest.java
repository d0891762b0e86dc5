package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.patois.testdata.Sql;

/** Keys, counts, batches, scripts, escapes and transaction control, beside the real drivers. */
class StatementsTest {
  private static List<String> keys(Statement statement) throws SQLException {
    ResultSet keys = statement.getGeneratedKeys();
    List<String> rows = Sql.rows(keys);
    return rows.isEmpty() ? rows : List.of(keys.getMetaData().getColumnLabel(1), rows.toString());
  }

  private static void keysAndBatches(Connection connection, Observations seen) throws SQLException {
    Statement statement = connection.createStatement();
    String insert = "INSERT INTO t (name) VALUES ";
    seen.note(
        "keys",
        () ->
            statement.executeUpdate(insert + "('a'), ('b') -- two", Statement.RETURN_GENERATED_KEYS)
                + " "
                + keys(statement));

    seen.note("no keys", () -> statement.executeUpdate(insert + "('d')") + " " + keys(statement));
    seen.note(
        "keys of an update",
        () ->
            statement.executeUpdate(
                "UPDATE t SET name = 'e' WHERE name = 'd'", Statement.RETURN_GENERATED_KEYS));
    PreparedStatement prepared = connection.prepareStatement(insert + "(?)", new String[] {"id"});
    prepared.setString(1, "f");
    seen.note("prepared keys", () -> prepared.executeUpdate() + " " + keys(prepared));
    seen.note("other text", () -> prepared.executeUpdate("DELETE FROM t"));
    for (String names : List.of("g h", "i a j")) {
      PreparedStatement batch = connection.prepareStatement(insert + "(?)");
      for (String name : names.split(" ")) {
        batch.setString(1, name);
        batch.addBatch();
        statement.addBatch(insert + "('" + name.replaceAll("[g-j]", "$0$0") + "')");
      }
      seen.note("prepared batch " + names, batch::executeBatch);
      seen.note("batch " + names, statement::executeBatch);
      seen.note("after " + names, () -> Sql.rows(connection, "SELECT name FROM t ORDER BY 1"));
    }
    seen.note(
        "count",
        () -> connection.createStatement().executeUpdate("DELETE FROM t WHERE name > 'e'"));

    seen.note(
        "max rows",
        () -> {
          Statement two = connection.createStatement();
          two.setMaxRows(2);
          try (two) {
            return Sql.rows(two.executeQuery("SELECT name FROM t ORDER BY 1"));
          }
        });
    for (String sql :
        List.of(
            insert + "('a')",
            insert + "(NULL)",
            "SELECT missing",
            "INSERT INTO t VALUES ('x', 'y')")) {
      seen.note(
          "code of " + sql,
          () ->
              assertThrows(SQLException.class, () -> Sql.execute(connection, sql)).getErrorCode());
    }
  }

  private static void transactions(Connection connection, Observations seen) throws SQLException {
    seen.note("isolation", connection::getTransactionIsolation);
    seen.note(
        "commit in auto-commit",
        () -> {
          connection.commit();
          return null;
        });
    connection.setAutoCommit(false);
    Sql.execute(connection, "INSERT INTO t (name) VALUES ('kept')");
    Savepoint savepoint = connection.setSavepoint();
    Sql.execute(connection, "DROP TABLE t");
    seen.note("dropped", () -> Sql.rows(connection, "SELECT count(*) FROM t"));
    seen.note("after an error", () -> Sql.rows(connection, "SELECT 1"));
    connection.rollback(savepoint);
    connection.commit();
    Sql.execute(connection, "DELETE FROM t");
    seen.note("syntax error", () -> Sql.rows(connection, "SELEC"));
    seen.note(
        "commit after an error",
        () -> {
          connection.commit();
          return Sql.rows(connection, "SELECT name FROM t ORDER BY 1");
        });
    connection.setAutoCommit(true);
  }

  private static List<String> results(Statement statement, String script) throws SQLException {
    List<String> results = new ArrayList<>();
    for (boolean rows = statement.execute(script);
        rows || statement.getUpdateCount() >= 0;
        rows = statement.getMoreResults()) {
      results.add(
          rows
              ? Sql.rows(statement.getResultSet()).toString()
              : "count " + statement.getUpdateCount());
    }
    return results;
  }

  @Test
  void postgresql() throws Exception {
    Observations.assertSameAsDriver(
        "postgresql",
        (connection, seen) -> {
          Sql.execute(
              connection, "CREATE TABLE t (id serial PRIMARY KEY, name text NOT NULL UNIQUE)");
          keysAndBatches(connection, seen);
          transactions(connection, seen);
          Statement statement = connection.createStatement();
          for (String script :
              List.of(
                  "CREATE TABLE s (a int); INSERT INTO s VALUES (1), (2); SELECT * FROM s; DELETE FROM s WHERE a = 1",
                  "INSERT INTO s VALUES (3); SELECT 1 / 0",
                  "INSERT INTO s VALUES (4); COMMIT; INSERT INTO s VALUES (5); SELECT 1 / 0",
                  "INSERT INTO s VALUES (6); BEGIN; INSERT INTO s VALUES (7); ROLLBACK; INSERT INTO s VALUES (8)",
                  "SET LOCAL TimeZone = 'Asia/Tokyo'; SHOW TimeZone")) {
            seen.note(script, () -> results(statement, script));
            seen.note("after " + script, () -> Sql.rows(connection, "SELECT * FROM s ORDER BY 1"));
          }
          seen.note(
              "named keys",
              () ->
                  statement.execute("INSERT INTO t (name) VALUES ('c');", new String[] {"id"})
                      + " "
                      + statement.getUpdateCount()
                      + keys(statement));
          seen.note(
              "keys by position",
              () -> statement.execute("INSERT INTO s VALUES (1)", new int[] {1}));
          seen.note(
              "query without rows", () -> statement.executeQuery("DELETE FROM t WHERE 1 = 0"));
          seen.note("two queries", () -> statement.executeQuery("SELECT 1; SELECT 2"));
          PreparedStatement script =
              connection.prepareStatement("INSERT INTO s VALUES (?); INSERT INTO s VALUES (? + 1)");
          script.setInt(1, 10);
          script.setInt(2, 20);
          seen.note(
              "prepared script",
              () -> script.executeUpdate() + Sql.text(connection, "SELECT sum(a) FROM s"));
          PreparedStatement batch =
              connection.prepareStatement(
                  "INSERT INTO s VALUES (?)", Statement.RETURN_GENERATED_KEYS);
          for (int i = 0; i < 3; i++) {
            batch.setInt(1, i);
            batch.addBatch();
          }
          seen.note("keys of a batch", () -> Arrays.toString(batch.executeBatch()) + keys(batch));
          seen.note(
              "own RETURNING",
              () ->
                  statement.executeUpdate(
                          "WITH w AS (SELECT 9) INSERT INTO s SELECT * FROM w RETURNING a + 1 AS b",
                          Statement.RETURN_GENERATED_KEYS)
                      + " "
                      + keys(statement));
          statement.addBatch("DELETE FROM s");
          statement.addBatch("DELETE FROM missing");
          seen.note(
              "counts of a failed batch",
              () ->
                  assertThrows(BatchUpdateException.class, statement::executeBatch)
                      .getUpdateCounts());
          ResultSet arrays =
              statement.executeQuery("SELECT ARRAY[[1, 2], [3, 4], [5, 6]], ARRAY['a', NULL, 'c']");
          arrays.next();
          for (int column : List.of(1, 2)) {
            seen.note(
                "rows of array " + column,
                () ->
                    Sql.rows(arrays.getArray(column).getResultSet(2, 2))
                        .toString()
                        .replace("\"", ""));
            seen.note("slice of array " + column, () -> arrays.getArray(column).getArray(2, 1));
            seen.note("beyond array " + column, () -> arrays.getArray(column).getArray(2, 5));
          }
        });
  }

  @Test
  void sqlite() throws Exception {
    Observations.assertSameAsDriver(
        "sqlite",
        (connection, seen) -> {
          Sql.execute(
              connection, "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE)");
          keysAndBatches(connection, seen);
          transactions(connection, seen);
          seen.note("escape", () -> Sql.rows(connection, "SELECT {d '2024-02-29'}"));
          seen.note(
              "script",
              () ->
                  connection
                      .createStatement()
                      .executeUpdate(
                          "INSERT INTO t (name) VALUES ('y'); INSERT INTO t (name) VALUES ('z'), ('zz')"));
          seen.note(
              "failed script",
              () ->
                  connection
                      .createStatement()
                      .executeUpdate("DELETE FROM t WHERE name = 'y'; DELETE FROM missing"));
          seen.note("after it", () -> Sql.rows(connection, "SELECT name FROM t"));
        });
  }

  @Test
  void escapes() throws Exception {
    String time = "{ts '2024-02-29 10:11:12'}";
    Observations.assertSameAsDriver(
        "postgresql",
        (connection, seen) -> {
          for (String items :
              List.of(
                  "{d '2024-02-29'} + 1, {t '10:11:12'}, " + time,
                  "'a_' LIKE 'a|_' {escape '|'}",
                  "* FROM {oj (SELECT 1 AS a) x LEFT JOIN (SELECT 2 AS b) y ON a = b}",
                  "'{d ''x''}', $q$ {fn pi()} $q$, E'\\'{d', 1 AS \"{t\" /* {d */ -- {fn",
                  "{fn ucase({fn concat('a,', {fn char(98)}, ')')})}, {fn length('a  ')}, {fn left('abc', 2)}, {fn right('abc', 2)}",
                  "{fn locate('b', 'abab')}, {fn insert('abc', 2, 1, 'xy')}, {fn substring('abc', 2)}, {fn space(2)}, {fn ifnull(NULL, 1)}",
                  "{fn log(1)}, {fn log10(100)}, {fn ceiling(1.5)}, {fn truncate(1.55, 1)}, {fn power(2, 3)}, {fn abs(-1)}",
                  "{fn dayofweek(@)}, {fn dayname(@)}, {fn month(@)}, {fn week(@)}, {fn dayofyear(@)}, {fn timestampadd(SQL_TSI_QUARTER, 2, @)}"
                      .replace("@", time),
                  "{fn timestampdiff(SQL_TSI_DAY, {ts '2024-01-01 00:00:00'}, "
                      + time
                      + ")}::int, {fn curdate()} = current_date",
                  "{nothing}")) {
            seen.note(items, () -> Sql.rows(connection, "SELECT " + items));
          }
          Statement plain = connection.createStatement();
          plain.setEscapeProcessing(false);
          seen.note("switched off", () -> plain.execute("SELECT " + time));
        });
  }
}
