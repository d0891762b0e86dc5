package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.Timeout.ThreadMode;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/**
 * Big statements work and bigger ones are refused, in the module's 1 GB heap and on a plain thread.
 */
@ParameterizedClass
@ValueSource(
    strings = {
      "postgresql",
      "postgresql;codegen=always",
      "sqlite",
      "sqlite;codegen=always",
      "cockroachdb"
    })
@Timeout(value = 120, threadMode = ThreadMode.SEPARATE_THREAD)
class BigInputTest {
  @Parameter String profile;
  private Connection connection;

  private static String list(int count, String separator, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
  }

  private static String nest(int depth, String before, String core, String after) {
    return before.repeat(depth) + core + after.repeat(depth);
  }

  @BeforeEach
  void open() throws SQLException {
    connection = DriverManager.getConnection("jdbc:patois:" + profile);
    Sql.execute(
        connection,
        "CREATE TABLE t (a int, b text)",
        "INSERT INTO t VALUES (1, 'x1'), (899, 'y'), (29998, NULL)");
  }

  @AfterEach
  void theConnectionStaysUsable() throws SQLException {
    assertEquals("3", Sql.text(connection, "SELECT count(*) FROM t"));
    connection.close();
  }

  private String overRows(String expression) throws SQLException {
    return Sql.text(connection, "SELECT " + expression + " FROM t ORDER BY t.a");
  }

  private String rowsWhere(String condition) throws SQLException {
    return Sql.text(connection, "SELECT a FROM t WHERE " + condition + " ORDER BY a");
  }

  @Test
  void longLists() throws SQLException {
    String values = "VALUES " + list(20_000, ", ", i -> "(" + i + ", 'v" + i + "')");
    Sql.execute(
        connection, "CREATE TABLE u (a int PRIMARY KEY, b text)", "INSERT INTO u " + values);
    assertEquals(
        "20000|199990000",
        Sql.text(
            connection, "SELECT count(*), sum(a) FROM u JOIN (" + values + ") v ON b = column2"));
    assertEquals("29998", rowsWhere("a IN (" + list(15_000, ", ", i -> "" + 2 * i) + ")"));
    assertEquals("1 899", rowsWhere("a NOT IN (" + list(15_000, ", ", i -> "" + 2 * i) + ")"));
    assertEquals("1 899", rowsWhere(list(900, " OR ", i -> "a = " + i)));
    assertEquals(
        "1", rowsWhere(list(900, " OR ", i -> "(a + 1 > " + i + " AND b LIKE 'x" + i + "%')")));
    assertEquals(
        "1 808201 null",
        overRows("CASE " + list(900, " ", i -> "WHEN a = " + i + " THEN a * " + i) + " END"));
    assertEquals(
        "v1 v899 null",
        overRows("CASE a " + list(900, " ", i -> "WHEN " + i + " THEN 'v" + i + "'") + " END"));
    try (PreparedStatement query =
        connection.prepareStatement(
            "SELECT a FROM t WHERE a IN (" + list(15_000, ", ", i -> "?") + ")")) {
      for (int i = 0; i < 15_000; i++) {
        query.setInt(i + 1, 2 * i);
      }
      assertEquals(List.of("29998"), Sql.rows(query.executeQuery()));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {300, 990})
  void nestingUpToTheLimit(int depth) throws SQLException {
    assertEquals("1 899 29998", overRows(nest(depth, "abs(", "-a", ")")));
    assertEquals("1 null 29998", overRows(nest(depth, "nullif(", "a", ", 899)")));
    assertEquals("z1 y null", overRows(nest(depth, "replace(", "b", ", 'x', 'z')")));
    assertEquals("1 899 29998", overRows(nest(depth, "CASE WHEN a = 0 THEN 0 ELSE ", "a", " END")));
    assertEquals("1", rowsWhere(list(depth, " + ", i -> "a") + " = " + depth));
    assertEquals(
        "3",
        Sql.text(
            connection, nest(depth / 4, "SELECT n FROM (", "SELECT count(*) AS n FROM t", ") s")));
  }

  @Test
  void deeperNestingIsRefused() {
    for (int depth : List.of(1001, 100_000)) {
      for (String sql :
          List.of(
              "SELECT " + nest(depth, "abs(", "1", ")"),
              "SELECT " + nest(depth, "(", "1", ")"),
              "SELECT " + list(depth + 1, " + ", i -> "1"),
              "SELECT " + "NOT ".repeat(depth) + "true",
              "SELECT " + nest(depth, "(SELECT ", "1", ")"),
              "SELECT 1 FROM " + nest(depth, "(", "t CROSS JOIN t u", ")"),
              "SELECT 1 FROM " + list(depth + 1, ", ", i -> "t t" + i),
              list(depth + 1, " UNION ALL ", i -> "SELECT 1"))) {
        assertEquals("54001", Sql.state(connection, sql), sql.substring(0, 40));
      }
    }
  }

  @Test
  void longerStatementsAreRefused() {
    assertEquals("54000", Sql.state(connection, "SELECT '" + "x".repeat(16_000_000) + "'"));
    if (!profile.contains("codegen")) {
      assertEquals("54000", Sql.state(connection, "SELECT 1 IN (" + "1,".repeat(1_100_000) + "1)"));
    }
  }
}
