package org.patois.shell;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.google.common.base.CharMatcher;
import java.io.PrintWriter;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;
import org.patois.shell.load.UniqueNames;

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
      printDelimited(rows, out, false);
    }
  },

  /** CSV in which an apostrophe goes before what a spreadsheet would run or convert. */
  SPREADSHEET {
    @Override
    void print(ResultSet rows, PrintWriter out) throws SQLException {
      printDelimited(rows, out, true);
    }
  },

  /** An array with an object on each line. A repeated label gets a number, as keys must differ. */
  JSON {
    @Override
    void print(ResultSet rows, PrintWriter out) throws SQLException {
      List<String> keys = UniqueNames.of(labels(rows));
      String lead = "";
      out.print('[');
      while (rows.next()) {
        StringJoiner object = new StringJoiner(", ", "{", "}");
        int column = 1;
        for (String key : keys) {
          object.add(jsonString(key) + ": " + jsonValue(rows, column++));
        }
        out.print(lead + escapeControls(object.toString()));
        lead = "," + System.lineSeparator() + " ";
      }
      out.println(']');
    }
  };

  private static final Pattern JSON_NUMBER =
      Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");

  /** Some spreadsheets skip spaces before a formula, and take the wide forms of its signs. */
  private static final Pattern FORMULA =
      Pattern.compile("[\t\r]|[\\h\\v]*[-=+@\uFF0D\uFF1D\uFF0B\uFF20]");

  /** What a spreadsheet takes for a number, a date or a truth value, as 007, 1E5, 3/4 or MAR1. */
  private static final Pattern CONVERTED =
      Pattern.compile(
          "(?i)true|false|(?=.*\\d)([-+\\d\\h.,:/%()e\\p{Sc}]|[ap]m|jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)++");

  /** JSON allows these control codes unescaped, but a terminal obeys them. */
  private static final Pattern HIGH_CONTROL = Pattern.compile("[\\x7F-\\x9F]");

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

  private static void printDelimited(ResultSet rows, PrintWriter out, boolean guarded)
      throws SQLException {
    List<String> labels = labels(rows);
    out.println(
        labels.stream()
            .map(label -> guarded ? spreadsheetField(label, true) : csvField(label))
            .collect(Collectors.joining(",")));
    while (rows.next()) {
      StringJoiner line = new StringJoiner(",");
      for (int i = 1; i <= labels.size(); i++) {
        String text = rows.getString(i);
        line.add(
            text == null
                ? ""
                : guarded
                    ? spreadsheetField(text, rows.getObject(i) instanceof String)
                    : csvField(text));
      }
      out.println(line);
    }
  }

  private static String spreadsheetField(String text, boolean isString) {
    boolean live =
        isString
            ? FORMULA.matcher(text).lookingAt() || CONVERTED.matcher(text).matches()
            : FORMULA.matcher(text).lookingAt() && !JSON_NUMBER.matcher(text).matches();
    String field = csvField(live ? "'" + text : text);
    // Where a spreadsheet also splits at these, what follows one could start a formula.
    return !field.startsWith("\"") && CharMatcher.anyOf(";\t").matchesAnyOf(field)
        ? '"' + field + '"'
        : field;
  }

  private static String escapeControls(String json) {
    return HIGH_CONTROL
        .matcher(json)
        .replaceAll(code -> String.format("\\\\u%04X", (int) code.group().charAt(0)));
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
