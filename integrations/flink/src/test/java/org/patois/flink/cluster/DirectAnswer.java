package org.patois.flink.cluster;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.types.Row;

/**
 * The direct path's rows for a seeded query, to hold Flink's against. Which of equal values stands
 * for a group is unspecified, so 1 and 1.0 are spelled alike, and under NOCASE 'a' and 'A'.
 */
final class DirectAnswer {
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final Map<String, Set<LogicalTypeRoot>> FLINK_TYPES =
      Map.of(
          "int2", Set.of(LogicalTypeRoot.SMALLINT),
          "int4", Set.of(LogicalTypeRoot.INTEGER),
          "int8", Set.of(LogicalTypeRoot.BIGINT),
          "float8", Set.of(LogicalTypeRoot.DOUBLE),
          "numeric", Set.of(LogicalTypeRoot.DECIMAL, LogicalTypeRoot.VARCHAR),
          "text", Set.of(LogicalTypeRoot.VARCHAR),
          "varchar", Set.of(LogicalTypeRoot.VARCHAR));

  private record Cell(Object value, String text) {}

  private final boolean typed;
  private final boolean ignoresCase;
  private final List<String> types = new ArrayList<>();
  private final List<List<Cell>> rows = new ArrayList<>();

  /** Runs the query; {@code typed} says that all the values of a column have its type. */
  DirectAnswer(Connection connection, String sql, boolean typed) throws SQLException {
    this.typed = typed;
    ignoresCase = sql.contains("NOCASE");
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
        types.add(result.getMetaData().getColumnTypeName(i));
      }
      while (result.next()) {
        List<Cell> row = new ArrayList<>();
        for (int i = 1; i <= types.size(); i++) {
          row.add(new Cell(result.getObject(i), result.getString(i)));
        }
        rows.add(row);
      }
    }
  }

  Optional<String> difference(List<DataType> flinkTypes, List<Row> flinkRows) {
    List<LogicalTypeRoot> roots =
        flinkTypes.stream().map(type -> type.getLogicalType().getTypeRoot()).toList();
    if (!fits(roots)) {
      return Optional.of("direct: %s%n  Flink:  %s".formatted(types, flinkTypes));
    }
    List<String> expected =
        rows.stream()
            .map(row -> line(i -> asFlinkGives(row.get(i), roots.get(i))))
            .sorted()
            .toList();
    List<String> actual = flinkRows.stream().map(row -> line(row::getField)).sorted().toList();
    return expected.equals(actual)
        ? Optional.empty()
        : Optional.of("direct: %s%n  Flink:  %s".formatted(shown(expected), shown(actual)));
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  private boolean fits(List<LogicalTypeRoot> roots) {
    return roots.size() == types.size()
        && IntStream.range(0, types.size())
            .allMatch(
                i ->
                    !typed
                        || FLINK_TYPES.getOrDefault(types.get(i), Set.of()).contains(roots.get(i)));
  }

  /** What no type of Flink's holds exactly comes as the engine's text. */
  private static Object asFlinkGives(Cell cell, LogicalTypeRoot type) {
    return type == LogicalTypeRoot.VARCHAR ? cell.text() : cell.value();
  }

  private String line(IntFunction<Object> values) {
    return IntStream.range(0, types.size())
        .mapToObj(i -> spelled(values.apply(i), !typed || types.get(i).equals("numeric")))
        .collect(Collectors.joining("|"));
  }

  private String spelled(Object value, boolean mayBeNumber) {
    if (value == null) {
      return "NULL";
    }
    String text = value.toString();
    if (value instanceof Number || (mayBeNumber && NUMBER.matcher(text).matches())) {
      text = new BigDecimal(text).stripTrailingZeros().toPlainString();
    }
    return value instanceof Number
        ? text
        : "'" + (ignoresCase ? text.toLowerCase(Locale.ROOT) : text) + "'";
  }

  private static String shown(List<String> lines) {
    return lines.size() + " rows " + lines.subList(0, Math.min(lines.size(), 40));
  }
}
