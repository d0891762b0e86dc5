package org.patois.testdata.differential;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.patois.function.Routine;

/** Expressions over columns of each affinity and collation, which hold values of any class. */
final class SqliteGenerator extends Generator {
  private static final List<String> CLASSES =
      List.of("integer", "integer", "real", "text", "text", "blob");
  private static final List<String> FORMS =
      List.of(
          "CAST(%s AS {INTEGER|REAL|TEXT|BLOB|NUMERIC})",
          "(%s {=|<>|<|<=|>|>=|IS|IS NOT} %s)",
          "(%s {=|<>|<|<=|>|>=|IS DISTINCT FROM} %s)",
          "(%s {+|-|*|/|%%} %s)",
          "({+|NOT} %s)",
          "(%s COLLATE {NOCASE|RTRIM|BINARY})",
          "(%s {AND|OR} %s)",
          "(%s {ISNULL|NOTNULL|IS TRUE|IS FALSE|IS NOT TRUE})",
          "(%s {BETWEEN|NOT BETWEEN} %s AND %s)",
          "(%s {IN|NOT IN} (%s))",
          "(%s {IN|NOT IN} (%s, %s, %s))",
          "(%s {IN|NOT IN} (SELECT %s))",
          "(%s {LIKE|NOT LIKE|GLOB} %s)",
          "((%s, %s) {=|<|>=|IS} (%s, %s))",
          "(SELECT %s)",
          "CASE WHEN %s THEN %s ELSE %s END",
          "CASE %s WHEN %s THEN %s END",
          "{coalesce|ifnull|iif}(%s, %s)");

  SqliteGenerator(long seed) {
    super("sqlite", seed);
  }

  @Override
  Map<String, String> columns() {
    Map<String, String> columns = new LinkedHashMap<>();
    Stream.of("integer", "real", "text", "blob", "numeric")
        .forEach(type -> columns.put(type + "_1", type));
    // Columns of one storage class are the ones that generated code reads unboxed.
    Stream.of("integer", "real", "text").forEach(type -> columns.put(type + "_only", type));
    columns.put("text_nocase", "text COLLATE NOCASE");
    columns.put("text_rtrim", "COLLATE RTRIM");
    columns.put("json_only", "");
    columns.put("time_only", "");
    return columns;
  }

  @Override
  String cell(String column) {
    return literal(
        column.endsWith("_1") ? pick(CLASSES) : column.substring(0, column.indexOf('_')));
  }

  private String literal(String pool) {
    return pick(edges.values().get(pool));
  }

  @Override
  String condition(Expression value) {
    return chance(50) ? value.sql() : value.sql() + pick(" < ", " = ", " >= ") + operand(0).sql();
  }

  private Expression operand(int depth) {
    if (depth > 0 && chance(65)) {
      return chance(50) ? call(pick(nestable), depth - 1) : form(depth - 1);
    }
    return Expression.leaf(
        "",
        chance(65)
            ? pick(List.copyOf(columns().keySet()))
            : chance(5) ? "NULL" : literal(pick(CLASSES)));
  }

  @Override
  Expression call(Routine routine, int depth) {
    List<Expression> arguments = new ArrayList<>();
    for (int left = argumentCount(routine); left > 0; left--) {
      arguments.add(argument(routine.name(), arguments.size(), depth));
    }
    Expression call = spell(routine, "", arguments);
    String rows =
        "(SELECT json_group_array(json_array(key, value, type, atom, id, parent, fullkey, path)) FROM %s)";
    return routine.signature().returnsSet()
        ? new Expression(call.kind(), "", rows.formatted(call.sql()), arguments)
        : call;
  }

  private Expression argument(String function, int position, int depth) {
    List<String> meaningful = edges.argumentsOf(function);
    boolean json = function.startsWith("json") || function.startsWith("->");
    boolean time = function.matches(".*time.*|date|julianday|unixepoch");
    boolean subject =
        position == (function.equals("strftime") ? 1 : 0) || function.equals("timediff");
    if (function.matches(edges.sized()) && position == 0) {
      return Expression.leaf(
          "", meaningful.isEmpty() ? Integer.toString(random.nextInt(8) - 2) : pick(meaningful));
    } else if (function.equals("nth_value") && position == 1) {
      return Expression.leaf("", pick("1", "2", "3.0", "'2'", "id"));
    } else if ((json || time) && subject && chance(80)) {
      String pool = json ? "json" : "time";
      return Expression.leaf("", chance(75) ? pool + "_only" : literal(pool));
    }
    boolean wanted = json ? position % 2 == 1 : time ? !subject : position != 1;
    return wanted && !meaningful.isEmpty() && !function.matches(edges.sized()) && chance(85)
        ? Expression.leaf("", pick(meaningful))
        : operand(depth);
  }

  @Override
  Expression form(int depth) {
    String template = pick(FORMS);
    int open = template.indexOf('{');
    if (open >= 0) {
      int close = template.indexOf('}');
      template =
          template.substring(0, open)
              + pick(template.substring(open + 1, close).split("\\|"))
              + template.substring(close + 1);
    }
    int count = template.split("%s", -1).length - 1;
    return Expression.of(
        "",
        template,
        Stream.generate(() -> operand(depth)).limit(count).toArray(Expression[]::new));
  }
}
