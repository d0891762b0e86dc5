package org.patois.shell;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.interop.Interop;

/**
 * What a statement gave under one dialect.
 *
 * @param summary its error or its count of changes; null if it gave rows
 */
record Outcome(
    @Nullable String summary, boolean failed, List<String> labels, List<List<Cell>> rows) {
  /**
   * A value.
   *
   * @param meaning equal for values that differ only in spelling, as t and 1 or 2.50 and 2.5 do
   */
  record Cell(String shown, String meaning) {}

  static Outcome of(Database database, String sql) {
    try (Statement statement = database.connection().createStatement()) {
      statement.setEscapeProcessing(false);
      if (!statement.execute(sql)) {
        return new Outcome(
            statement.getUpdateCount() + " row(s) changed", false, List.of(), List.of());
      }
      ResultSet result = statement.getResultSet();
      List<String> labels = Format.labels(result);
      List<List<Cell>> rows = new ArrayList<>();
      while (result.next()) {
        List<Cell> row = new ArrayList<>();
        for (int i = 1; i <= labels.size(); i++) {
          row.add(
              cell(result, i, Interop.of(database.profile().family()) instanceof Interop.Dynamic));
        }
        rows.add(row);
      }
      return new Outcome(null, false, labels, rows);
    } catch (SQLException e) {
      return new Outcome(ScriptRunner.describe(e), true, List.of(), List.of());
    }
  }

  private static Cell cell(ResultSet result, int column, boolean dynamic) throws SQLException {
    String text = result.getString(column);
    String type = result.getMetaData().getColumnTypeName(column);
    if (text == null) {
      return new Cell(dynamic ? "NULL" : "NULL (" + type + ")", "NULL");
    } else if (dynamic) {
      Object value = result.getObject(column);
      type =
          value instanceof Double
              ? "real"
              : value instanceof Number ? "integer" : value instanceof String ? "text" : "blob";
      text = value instanceof byte[] bytes ? "\\x" + HexFormat.of().formatHex(bytes) : text;
    }
    String meaning =
        type.equals("bool")
            ? result.getBoolean(column) ? "1" : "0"
            : Format.isNumber(result, column)
                ? new BigDecimal(text).stripTrailingZeros().toString()
                : "'" + text;
    return new Cell(text + " (" + type + ")", meaning);
  }

  /** A line for the whole outcome. */
  String headline() {
    return summary != null ? summary : rows.size() + " row(s)";
  }

  /** The rows by meaning, in any order. */
  Multiset<List<String>> content() {
    return HashMultiset.create(
        Lists.transform(rows, row -> row.stream().map(Cell::meaning).toList()));
  }
}
