package org.patois.testdata.standard;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.util.Util;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.patois.testdata.Sql;

/** The 22 queries of TPC-H need none of our operators but the scans, and keep their answers. */
class TpchTest {
  private static final double SCALE = 0.002;
  private static final String URL = "jdbc:patois:postgresql:tpch";

  private static Connection direct;
  private static Connection enumerable;

  @BeforeAll
  static void load() throws SQLException {
    direct = DriverManager.getConnection(URL);
    enumerable = DriverManager.getConnection(URL + ";backend=enumerable");
    for (TpchTable<?> table : TpchTable.getTables()) {
      load(direct, table);
    }
  }

  static <E extends TpchEntity> void load(Connection connection, TpchTable<E> table)
      throws SQLException {
    List<TpchColumn<E>> columns = table.getColumns();
    Sql.execute(connection, definition(table));
    // SQLite would cast a date to a number.
    boolean dynamic = connection.getMetaData().getURL().contains("sqlite");
    String values =
        columns.stream()
            .map(column -> dynamic ? "?" : "?::" + type(column))
            .collect(Collectors.joining(", "));
    try (PreparedStatement insert =
        connection.prepareStatement(
            "INSERT INTO " + table.getTableName() + " VALUES (" + values + ")")) {
      for (E row : table.createGenerator(SCALE, 1, 1)) {
        List<String> cells = Splitter.on('|').splitToList(row.toLine());
        for (int i = 0; i < columns.size(); i++) {
          insert.setString(i + 1, cells.get(i));
        }
        insert.addBatch();
      }
      insert.executeBatch();
    }
  }

  static String definition(TpchTable<?> table) {
    return table.getColumns().stream()
        .map(column -> column.getColumnName() + " " + type(column))
        .collect(Collectors.joining(", ", "CREATE TABLE " + table.getTableName() + " (", ")"));
  }

  private static String type(TpchColumn<?> column) {
    return switch (column.getType().getBase()) {
      case INTEGER -> "int";
      case IDENTIFIER -> "bigint";
      case DATE -> "date";
      case DOUBLE -> "numeric(15, 2)";
      case VARCHAR -> "varchar";
    };
  }

  @AfterAll
  static void close() throws SQLException {
    for (TpchTable<?> table : TpchTable.getTables()) {
      Sql.execute(direct, "DROP TABLE " + table.getTableName() + " CASCADE");
    }
    direct.close();
    enumerable.close();
  }

  static IntStream queries() {
    return IntStream.rangeClosed(1, 22);
  }

  /** A query, after any view that it needs. */
  static List<String> statements(int number) throws IOException {
    String script =
        Resources.toString(
            TpchTable.class.getResource("queries/q" + number + ".sql"), StandardCharsets.UTF_8);
    return Splitter.on(';')
        .trimResults()
        .omitEmptyStrings()
        .splitToList(script.replaceAll("--.*", ""));
  }

  @ParameterizedTest
  @MethodSource("queries")
  void runsOnCalcitesOwnOperators(int number) throws IOException, SQLException {
    List<String> statements = statements(number);
    Sql.execute(direct, Util.skipLast(statements).toArray(String[]::new));
    String sql = Util.last(statements);
    assertEquals(
        List.of(),
        Sql.rows(enumerable, "EXPLAIN " + sql).stream()
            .map(String::strip)
            .filter(node -> !node.matches("(Enumerable|PatoisToEnumerable|PatoisTableScan).*"))
            .toList());
    assertEquals(Sql.rows(direct, sql), Sql.rows(enumerable, sql));
  }
}
