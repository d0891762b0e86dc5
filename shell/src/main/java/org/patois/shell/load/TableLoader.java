package org.patois.shell.load;

import com.google.common.base.Ascii;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts a sheet into a new table, whole or not at all. */
public final class TableLoader {
  private static final int BATCH = 10_000;

  private TableLoader() {}

  public static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  /**
   * Returns the columns as they are declared. Their names are lower case, so that SQL needs no
   * quotes for them.
   */
  public static String load(Connection connection, String table, Sheet sheet, Runnable progress)
      throws SQLException {
    int maxBytes = connection.getMetaData().getMaxColumnNameLength();
    List<String> columns = new ArrayList<>();
    for (String name : UniqueNames.of(names(sheet), maxBytes > 0 ? maxBytes : Integer.MAX_VALUE)) {
      columns.add(quote(name) + " " + sheet.types().get(columns.size()));
    }
    String declared = String.join(", ", columns);
    String name = quote(Ascii.toLowerCase(table));
    connection.setAutoCommit(false);
    try (Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE " + name + " (" + declared + ")");
      fill(connection, name, sheet, progress);
      connection.commit();
    } finally {
      connection.rollback();
      connection.setAutoCommit(true);
    }
    return declared;
  }

  /** A nameless column is called after its place, unless another has that name. */
  private static List<String> names(Sheet sheet) {
    List<String> names = new ArrayList<>(sheet.names().stream().map(Ascii::toLowerCase).toList());
    for (int i = names.indexOf(""); i >= 0; i = names.indexOf("")) {
      String name = "column" + (i + 1);
      names.set(i, names.contains(name) ? name + "_2" : name);
    }
    return names;
  }

  private static void fill(Connection connection, String table, Sheet sheet, Runnable progress)
      throws SQLException {
    String marks = String.join(", ", Collections.nCopies(sheet.names().size(), "?"));
    try (PreparedStatement insert =
        connection.prepareStatement("INSERT INTO " + table + " VALUES (" + marks + ")")) {
      long count = 0;
      for (List<@Nullable String> row : sheet.rows()) {
        for (int i = 0; i < row.size(); i++) {
          insert.setObject(i + 1, row.get(i), Types.OTHER);
        }
        insert.addBatch();
        if (++count % BATCH == 0) {
          insert.executeBatch();
        }
        progress.run();
      }
      insert.executeBatch();
    }
  }
}
