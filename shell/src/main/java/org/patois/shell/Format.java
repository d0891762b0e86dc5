package org.patois.shell;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.PrintWriter;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;

/** The ways to print a result. */
enum Format {
  TABLE {
    @Override
    void print(ResultSet rows, PrintWriter out) throws SQLException {
      List<String> labels = labels(rows);
      BitSet numbers = new BitSet();
      Grid grid = new Grid(labels, numbers::get);
      while (rows.next()) {
        List<String> cells = new ArrayList<>();
        for (int i = 1; i <= labels.size(); i++) {
          cells.add(Objects.toString(rows.getString(i), "NULL"));
          if (isNumber(rows, i)) {
            numbers.set(i - 1);
          }
        }
        grid.add(cells);
      }
      grid.print(out);
    }
  },

  /** NULL is an empty field, and the empty string a quoted one. */
  CSV {
    @Override
    void print(ResultSet rows, PrintWriter out) throws SQLException {
      List<String> labels = labels(rows);
      out.println(labels.stream().map(Format::csvField).collect(Collectors.joining(",")));
      while (rows.next()) {
        StringJoiner line = new StringJoiner(",");
        for (int i = 1; i <= labels.size(); i++) {
          String text = rows.getString(i);
          line.add(text == null ? "" : csvField(text));
        }
        out.println(line);
      }
    }
  },

  /** An array with an object on each line. A repeated label gets a number, as keys must differ. */
  JSON {
    @Override
    void print(ResultSet rows, PrintWriter out) throws SQLException {
      Set<String> keys = new LinkedHashSet<>();
      for (String label : labels(rows)) {
        int copy = 1;
        while (!keys.add(copy == 1 ? label : label + "_" + copy)) {
          copy++;
        }
      }
      String lead = "";
      out.print('[');
      while (rows.next()) {
        StringJoiner object = new StringJoiner(", ", "{", "}");
        int column = 1;
        for (String key : keys) {
          object.add(jsonString(key) + ": " + jsonValue(rows, column++));
        }
        out.print(lead + object);
        lead = "," + System.lineSeparator() + " ";
      }
      out.println(']');
    }
  };

  private static final Pattern JSON_NUMBER =
      Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");

  abstract void print(ResultSet rows, PrintWriter out) throws SQLException;

  static List<String> labels(ResultSet rows) throws SQLException {
    List<String> labels = new ArrayList<>();
    for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
      labels.add(rows.getMetaData().getColumnLabel(i));
    }
    return labels;
  }

  /** Whether the current cell is a finite number. In SQLite that varies from row to row. */
  static boolean isNumber(ResultSet rows, int column) throws SQLException {
    String text = rows.getString(column);
    return text != null
        && JSON_NUMBER.matcher(text).matches()
        && rows.getObject(column) instanceof Number;
  }

  private static String csvField(String text) {
    return text.isEmpty() ? "\"\"" : StringEscapeUtils.escapeCsv(text);
  }

  private static String jsonString(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  private static String jsonValue(ResultSet rows, int column) throws SQLException {
    String text = rows.getString(column);
    String type = rows.getMetaData().getColumnTypeName(column);
    if (text == null || isNumber(rows, column) || type.equals("json") || type.equals("jsonb")) {
      return String.valueOf(text);
    }
    return type.equals("bool") ? Boolean.toString(rows.getBoolean(column)) : jsonString(text);
  }
}
