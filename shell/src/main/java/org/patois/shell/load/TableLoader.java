package org.patois.shell.load;

import com.google.common.base.Ascii;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
    Set<String> taken = new HashSet<>();
    List<String> columns = new ArrayList<>();
    for (String written : sheet.names()) {
      String base =
          written.isEmpty() ? "column" + (columns.size() + 1) : Ascii.toLowerCase(written);
      String name = base;
      for (int copy = 2; !taken.add(name); copy++) {
        name = base + "_" + copy;
      }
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
