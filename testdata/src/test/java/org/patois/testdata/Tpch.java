package org.patois.testdata;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;

/** The tables and queries of TPC-H, from Trino's port of its generator. */
public final class Tpch {
  private Tpch() {}

  public static <E extends TpchEntity> void load(
      Connection connection, TpchTable<E> table, double scale) throws SQLException {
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
      for (E row : table.createGenerator(scale, 1, 1)) {
        List<String> cells = Splitter.on('|').splitToList(row.toLine());
        for (int i = 0; i < columns.size(); i++) {
          insert.setString(i + 1, cells.get(i));
        }
        insert.addBatch();
      }
      insert.executeBatch();
    }
  }

  public static String definition(TpchTable<?> table) {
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

  /** A query, after any view that it needs. */
  public static List<String> statements(int number) throws IOException {
    String script =
        Resources.toString(
            TpchTable.class.getResource("queries/q" + number + ".sql"), StandardCharsets.UTF_8);
    return Splitter.on(';')
        .trimResults()
        .omitEmptyStrings()
        .splitToList(script.replaceAll("--.*", ""));
  }
}
