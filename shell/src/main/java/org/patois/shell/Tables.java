package org.patois.shell;

import com.google.common.base.Ascii;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What a database says of its tables, for listing and completion. */
final class Tables {
  private Tables() {}

  /** Each table's name with its kind. */
  static Map<String, String> all(Database database) throws SQLException {
    Map<String, String> tables = new TreeMap<>();
    try (ResultSet found = database.connection().getMetaData().getTables(null, null, "%", null)) {
      while (found.next()) {
        String kind = Ascii.toLowerCase(found.getString("TABLE_TYPE"));
        if (kind.contains("table") || kind.contains("view")) {
          tables.put(found.getString("TABLE_NAME"), kind);
        }
      }
    }
    return tables;
  }

  /** Each column's name with its type, for a table or, given null, for all. */
  static Map<String, String> columns(Database database, @Nullable String table)
      throws SQLException {
    Map<String, String> columns = new LinkedHashMap<>();
    try (ResultSet found = database.connection().getMetaData().getColumns(null, null, "%", "%")) {
      while (found.next()) {
        if (table == null || found.getString("TABLE_NAME").equalsIgnoreCase(table)) {
          columns.put(
              found.getString("COLUMN_NAME"),
              found.getString("TYPE_NAME")
                  + (found.getString("IS_NULLABLE").equals("NO") ? " not null" : ""));
        }
      }
    }
    return columns;
  }

  /** The words that may be typed in a statement. */
  static Set<String> words(Database database) throws SQLException {
    Set<String> words = new TreeSet<>(database.profile().reserved());
    words.addAll(
        List.of(
            "begin",
            "by",
            "commit",
            "delete",
            "drop",
            "explain",
            "insert",
            "rollback",
            "update",
            "values"));
    words.addAll(all(database).keySet());
    words.addAll(columns(database, null).keySet());
    try (ResultSet found = database.connection().getMetaData().getFunctions(null, null, "%")) {
      while (found.next()) {
        words.add(found.getString("FUNCTION_NAME"));
      }
    }
    return words;
  }
}
