package org.patois.testdata;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A file in the sqllogictest format. Records are separated by empty lines; a line that starts with
 * # is a comment.
 *
 * <pre>
 * statement ok | statement count N | statement error SQLSTATE-or-phrase
 * SQL
 *
 * query TYPES [rowsort]
 * SQL
 * ----
 * one line for each row, with tabs between the values
 * </pre>
 *
 * <p>TYPES has a letter for each column. A value is its {@code getString} text, {@code NULL} or
 * {@code (empty)}, with a line break as {@code \n} and a tab as {@code \t}.
 */
public record LogicScript(Path file, List<Entry> entries) {
  /** One record: its first line's words, its SQL, and the rows that it expects. */
  record Entry(int line, List<String> header, String sql, List<String> rows) {}

  public static LogicScript read(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    List<Entry> entries = new ArrayList<>();
    for (int start = 0; start < lines.size(); start++) {
      if (!lines.get(start).isEmpty() && !lines.get(start).startsWith("#")) {
        int end = start;
        while (end < lines.size() && !lines.get(end).isEmpty()) {
          end++;
        }
        List<String> body = lines.subList(start + 1, end);
        int divider = body.contains("----") ? body.indexOf("----") : body.size();
        List<String> rows = body.subList(Math.min(divider + 1, body.size()), body.size());
        entries.add(
            new Entry(
                start + 1,
                List.of(lines.get(start).split(" ", 3)),
                String.join("\n", body.subList(0, divider)),
                rows));
        start = end;
      }
    }
    return new LogicScript(file, entries);
  }

  /** The SQL of every file under a folder. */
  public static List<String> statements(Path folder) throws IOException {
    List<String> statements = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        read(file).entries.forEach(entry -> statements.add(entry.sql));
      }
    }
    return statements;
  }

  /** This script with other SQL in its records, which must have the same outcomes. */
  public LogicScript rewritten(UnaryOperator<String> rewrite) {
    return new LogicScript(
        file,
        entries.stream()
            .map(entry -> new Entry(entry.line, entry.header, rewrite.apply(entry.sql), entry.rows))
            .toList());
  }

  /** Runs every record, and describes those whose outcome is another. */
  public List<String> run(Connection connection) {
    List<String> failures = new ArrayList<>();
    for (Entry entry : entries) {
      String fault = check(entry, connection);
      if (fault != null) {
        failures.add(file + ":" + entry.line + ": " + entry.sql + "\n  " + fault);
      }
    }
    return failures;
  }

  private static String check(Entry entry, Connection connection) {
    List<String> header = entry.header;
    boolean wantsError = header.get(1).equals("error");
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      boolean hasRows = statement.execute(entry.sql);
      if (wantsError) {
        return "expected the error " + header.get(2);
      } else if (header.get(0).equals("query")) {
        return hasRows ? checkRows(entry, statement.getResultSet()) : "expected rows";
      }
      boolean right =
          header.equals(List.of("statement", "ok"))
              || header.equals(List.of("statement", "count", "" + statement.getUpdateCount()));
      return right
          ? null
          : "expected " + header + ", and the count was " + statement.getUpdateCount();
    } catch (SQLException e) {
      boolean right =
          wantsError
              && (header.get(2).equals(e.getSQLState()) || e.getMessage().contains(header.get(2)));
      return right ? null : "got the error " + e.getSQLState() + " " + e.getMessage();
    }
  }

  private static String checkRows(Entry entry, ResultSet result) throws SQLException {
    int width = result.getMetaData().getColumnCount();
    List<String> expected = new ArrayList<>(entry.rows);
    List<String> rows = new ArrayList<>();
    while (result.next()) {
      StringJoiner row = new StringJoiner("\t");
      for (int i = 1; i <= width; i++) {
        String text = result.getString(i);
        row.add(
            text == null
                ? "NULL"
                : text.isEmpty() ? "(empty)" : text.replace("\n", "\\n").replace("\t", "\\t"));
      }
      rows.add(row.toString());
    }
    if (entry.header.contains("rowsort")) {
      Collections.sort(expected);
      Collections.sort(rows);
    }
    return width == entry.header.get(1).length() && rows.equals(expected)
        ? null
        : "expected " + expected + "\n  but got  " + rows + " in " + width + " columns";
  }
}
