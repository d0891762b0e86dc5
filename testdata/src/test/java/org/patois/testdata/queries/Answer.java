package org.patois.testdata.queries;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.apache.calcite.jdbc.CalciteConnection;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConnection;

/**
 * What a query gave. Which of equal values stands for a group is unspecified, so 1 and 1.0 are
 * spelled alike, and under SQLite 'a' and 'A'.
 *
 * @param error the SQLSTATE, or SQLite's message; null if there are rows
 */
record Answer(List<String> types, List<String> rows, String error) {
  private static final int SECONDS = 20;
  private static final int SQLITE_STEPS = 2_000_000;

  /** SQLite's driver has no timeout for work, only for locks. */
  private static final class Interruption extends ProgressHandler {
    @Override
    protected int progress() {
      return 1;
    }
  }

  static Answer of(Connection connection, String sql, boolean typed) {
    try (Statement statement = connection.createStatement()) {
      if (!(connection instanceof CalciteConnection)) {
        statement.setEscapeProcessing(false);
      }
      statement.setQueryTimeout(SECONDS);
      if (connection instanceof SQLiteConnection) {
        ProgressHandler.setHandler(connection, SQLITE_STEPS, new Interruption());
      }
      ResultSet result = statement.executeQuery(sql);
      int width = result.getMetaData().getColumnCount();
      List<String> types = new ArrayList<>();
      for (int i = 1; typed && i <= width; i++) {
        types.add(result.getMetaData().getColumnTypeName(i));
      }
      List<String> rows = new ArrayList<>();
      while (result.next()) {
        StringJoiner row = new StringJoiner("|");
        for (int i = 1; i <= width; i++) {
          row.add(spelled(result.getObject(i), typed));
        }
        rows.add(row.toString());
      }
      rows.sort(null);
      return new Answer(types, rows, null);
    } catch (SQLException e) {
      return new Answer(
          List.of(),
          List.of(),
          (typed ? e.getSQLState() + " " : "") + e.getMessage().lines().findFirst().orElse(""));
    }
  }

  private static String spelled(Object value, boolean typed) {
    if (value instanceof Number) {
      return new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
    }
    return value == null
        ? "NULL"
        : "'" + (typed ? value : value.toString().toLowerCase(Locale.ROOT)) + "'";
  }

  boolean gaveUp() {
    return failed() && (error.startsWith("57014") || error.contains("SQLITE_INTERRUPT"));
  }

  boolean failed() {
    return error != null;
  }

  @Override
  public String toString() {
    return failed()
        ? error
        : types + " " + rows.size() + " rows " + rows.subList(0, Math.min(rows.size(), 40));
  }
}
