package org.patois.testdata.differential;

import com.google.common.primitives.Doubles;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a query gave: the values of its first column, or an error.
 *
 * @param type the column's type; empty for SQLite, where each value shows its own class
 * @param state the SQLSTATE, which SQLite's own driver does not have
 */
record Outcome(String type, List<Object> values, String state, String message) {
  private static final int ULPS = 4;

  static Outcome of(Connection connection, String sql, boolean typed) {
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      ResultSet rows = statement.executeQuery(sql);
      String type = typed ? rows.getMetaData().getColumnTypeName(1) : "";
      List<Object> values = new ArrayList<>();
      while (rows.next()) {
        values.add(typed ? rows.getString(1) : withClass(rows.getObject(1)));
      }
      return new Outcome(type, values, null, null);
    } catch (SQLException e) {
      return new Outcome("", List.of(), e.getSQLState(), e.getMessage());
    }
  }

  private static Object withClass(Object value) {
    if (value instanceof byte[] bytes) {
      return "x'" + HexFormat.of().formatHex(bytes) + "'";
    }
    return value instanceof String text ? "'" + text + "'" : value;
  }

  boolean failed() {
    return message != null;
  }

  /** Whether Patois said that it lacks a feature, or has a lower limit. */
  boolean isRefusal() {
    return failed() && (state.equals("0A000") || state.equals("54000"));
  }

  /** Whether Patois gave what this outcome of the real engine holds. */
  boolean isMatchedBy(Outcome ours) {
    if (!failed() || !ours.failed()) {
      return equals(ours);
    }
    // SQLite's driver puts the engine's words in parentheses.
    return state != null
        ? state.equals(ours.state)
        : ours.message.contains(message.substring(message.indexOf('(') + 1, message.length() - 1));
  }

  /** Whether the values are floats that differ in their last bits at most. */
  boolean isCloseTo(Outcome ours) {
    return !failed()
        && !ours.failed()
        && type.equals(ours.type)
        && (type.isEmpty() || type.equals("float8"))
        && values.size() == ours.values.size()
        && IntStream.range(0, values.size())
            .allMatch(i -> isClose("" + values.get(i), "" + ours.values.get(i)));
  }

  private static boolean isClose(String a, String b) {
    Double x = Doubles.tryParse(a);
    Double y = Doubles.tryParse(b);
    return a.equals(b) || (x != null && y != null && Math.abs(x - y) <= ULPS * Math.ulp(x));
  }

  @Override
  public String toString() {
    return failed()
        ? "error " + state + " " + message.lines().findFirst().orElse("")
        : type + " " + values;
  }
}
