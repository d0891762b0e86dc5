package org.patois.testdata.differential;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.patois.function.Routine;
import org.patois.type.DataType;

/** Typed expressions. Now and then an operand has another type, or none, to try the coercions. */
final class PostgresGenerator extends Generator {
  private static final List<List<String>> RELATIVES =
      List.of(
          List.of("int2", "int4", "int8", "float4", "float8", "numeric"),
          List.of("text", "varchar", "bpchar", "name", "char"),
          List.of("date", "timestamp", "timestamptz"),
          List.of("time", "timetz", "interval"),
          List.of("bit", "varbit"),
          List.of("json", "jsonb"),
          List.of("int4[]", "numeric[]", "float8[]"));
  private static final List<String> ELEMENTS = List.of("int4", "text", "numeric", "float8", "date");
  private static final Map<String, List<String>> MODIFIED =
      Map.of(
          "numeric", List.of("numeric(5,2)", "numeric(20)", "numeric(3,-1)", "numeric(2,4)"),
          "varchar", List.of("varchar(2)"),
          "bpchar", List.of("char(4)", "char"),
          "bit", List.of("bit(4)", "bit(40)"),
          "varbit", List.of("varbit(3)"),
          "time", List.of("time(1)"),
          "timestamp", List.of("timestamp(0)"),
          "timestamptz", List.of("timestamptz(2)"),
          "interval", List.of("interval(1)", "interval year", "interval day to minute"));

  private final List<String> types = List.copyOf(edges.values().keySet());
  private final Map<String, List<Routine>> byResult =
      nestable.stream()
          .collect(Collectors.groupingBy(routine -> name(routine.signature().result())));

  PostgresGenerator(long seed) {
    super("postgresql", seed);
  }

  private static String name(DataType type) {
    return type.isArray() ? type.element().name() + "[]" : type.name();
  }

  /** Unquoted, these two would have a length of one. */
  private static String spelled(String type) {
    return type.equals("char") || type.equals("bit") ? '"' + type + '"' : type;
  }

  private static String column(String type, int number) {
    return type.replace("[]", "s") + "_" + number;
  }

  private static String quoted(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  @Override
  List<String> preparation() {
    return List.of("CREATE TYPE mood AS ENUM ('sad', 'ok', 'happy')");
  }

  @Override
  Map<String, String> columns() {
    Map<String, String> columns = new LinkedHashMap<>();
    for (String type : types) {
      columns.put(column(type, 1), spelled(type));
      columns.put(column(type, 2), spelled(type));
    }
    return columns;
  }

  @Override
  String cell(String column) {
    return quoted(
        pick(edges.values().get(column.replaceFirst("s_", "[]_").replaceFirst("_.$", ""))));
  }

  @Override
  String condition(Expression value) {
    return value.type().equals("bool")
        ? value.sql()
        : types.contains(value.type())
            ? value.sql() + pick(" < ", " = ", " >= ") + leaf(value.type()).sql()
            : value.sql() + " IS NULL";
  }

  private Expression leaf(String type) {
    if (chance(65)) {
      return Expression.leaf(type, column(type, 1 + random.nextInt(2)));
    }
    String text = pick(edges.values().get(type));
    boolean bare =
        (type.startsWith("int") || type.equals("numeric"))
            && text.matches("[-.\\d]+")
            && chance(50);
    return Expression.leaf(
        type, bare ? "(" + text + ")" : (chance(3) ? "NULL" : quoted(text)) + "::" + spelled(type));
  }

  private String relative(String type) {
    return pick(
        RELATIVES.stream()
            .filter(family -> family.contains(type))
            .findFirst()
            .orElse(List.of(type)));
  }

  private Expression operand(String wanted, int depth) {
    if (!types.contains(wanted)) {
      return wanted.equals("record")
          ? Expression.of(wanted, "ROW(%s, %s)", leaf(pick(types)), leaf(pick(types)))
          : Expression.of(wanted, "CAST(NULL AS " + wanted + ")");
    } else if (chance(5)) {
      return Expression.leaf(
          wanted, chance(15) ? "NULL" : quoted(pick(edges.values().get(wanted))));
    }
    String type = chance(1) ? pick(types) : chance(8) ? relative(wanted) : wanted;
    if (depth <= 0 || chance(35)) {
      return leaf(type);
    }
    return byResult.containsKey(type) && chance(65)
        ? call(pick(byResult.get(type)), depth - 1)
        : form(type, depth - 1);
  }

  @Override
  Expression call(Routine routine, int depth) {
    boolean arrays =
        routine.signature().parameterTypes().stream()
            .anyMatch(type -> type.name().endsWith("array"));
    String element =
        arrays || routine.signature().result().name().endsWith("array")
            ? pick(ELEMENTS)
            : pick(types);
    List<Expression> arguments = new ArrayList<>();
    for (int left = argumentCount(routine); left > 0; left--) {
      arguments.add(
          argument(
              routine.name(),
              actual(routine.signature().parameterType(arguments.size()), element),
              depth));
    }
    Expression call = spell(routine, actual(routine.signature().result(), element), arguments);
    return routine.signature().returnsSet()
        ? new Expression(
            call.kind(), "text[]", "ARRAY(SELECT " + call.sql() + "::text LIMIT 6)", arguments)
        : call;
  }

  private String actual(DataType declared, String element) {
    return switch (declared.name()) {
      case "any" -> pick(types);
      case "anyenum" -> "mood";
      case "anyelement", "anynonarray", "anycompatible" -> element;
      case "anyarray", "anycompatiblearray" -> element + "[]";
      default -> name(declared);
    };
  }

  private Expression argument(String function, String type, int depth) {
    List<String> meaningful = edges.argumentsOf(function);
    if (type.equals("text") && !meaningful.isEmpty() && chance(70)) {
      return Expression.leaf(type, quoted(pick(meaningful)));
    } else if (function.matches(edges.sized()) && type.matches("int\\d.*")) {
      String small = Integer.toString(random.nextInt(24) - 3);
      return Expression.leaf(
          type, quoted(type.endsWith("[]") ? "{" + small + "}" : small) + "::" + type);
    }
    return operand(type, function.equals("format") ? 0 : depth);
  }

  @Override
  Expression form(int depth) {
    return form(chance(35) ? "bool" : pick(types), depth);
  }

  private Expression form(String type, int depth) {
    if (type.equals("bool") && chance(85)) {
      return predicate(depth);
    }
    Expression a = operand(type, depth);
    Expression b = operand(chance(30) ? relative(type) : type, depth);
    return switch (random.nextInt(10)) {
      case 0 ->
          Expression.of(type, "CASE WHEN %s THEN %s ELSE %s END", operand("bool", depth), a, b);
      case 1 -> Expression.of(type, "CASE %s WHEN %s THEN %s END", a, b, operand(type, depth));
      case 2, 3, 4 ->
          Expression.of(type, pick("COALESCE", "NULLIF", "GREATEST", "LEAST") + "(%s, %s)", a, b);
      case 5 -> container(type, depth);
      default -> cast(type, depth);
    };
  }

  private Expression cast(String type, int depth) {
    String source = chance(50) ? relative(type) : chance(40) ? "text" : pick(types);
    String target =
        MODIFIED.containsKey(type) && chance(50) ? pick(MODIFIED.get(type)) : spelled(type);
    return Expression.of(type, "CAST(%s AS " + target + ")", operand(source, depth));
  }

  private Expression container(String type, int depth) {
    if (ELEMENTS.contains(type)) {
      return Expression.of(type, "(%s)[%s]", operand(type + "[]", depth), leaf("int4"));
    } else if (!type.endsWith("[]")) {
      return Expression.of(type, "(SELECT %s)", operand(type, depth));
    } else if (chance(50)) {
      return Expression.of(type, "(%s)[%s:%s]", operand(type, depth), leaf("int2"), leaf("int4"));
    }
    String element = chance(20) ? type : type.replace("[]", "");
    return Expression.of(type, "ARRAY[%s, %s]", operand(element, depth), operand(element, depth));
  }

  private Expression predicate(int depth) {
    String type = pick(types);
    Expression a = operand(type, depth);
    Expression b = operand(relative(type), depth);
    String comparison = pick(" = ", " <> ", " < ", " <= ", " > ", " >= ");
    String not = pick("", "NOT ");
    String element = pick(ELEMENTS);
    return switch (random.nextInt(11)) {
      case 0 -> Expression.of("bool", "(%s IS " + not + "NULL)", a);
      case 1 -> Expression.of("bool", "(%s IS " + not + "DISTINCT FROM %s)", a, b);
      case 2 ->
          Expression.of(
              "bool",
              "(%s " + not + pick("BETWEEN", "BETWEEN SYMMETRIC") + " %s AND %s)",
              a,
              b,
              leaf(type));
      case 3 ->
          Expression.of(
              "bool", "(%s " + not + "IN (%s, %s, %s))", a, b, leaf(type), leaf(relative(type)));
      case 4 ->
          Expression.of(
              "bool",
              "(%s" + comparison + pick("ANY", "ALL") + " (%s))",
              operand(element, depth),
              operand(element + "[]", depth));
      case 5 ->
          Expression.of(
              "bool",
              "(" + not + "%s " + pick("AND", "OR") + " %s)",
              operand("bool", depth),
              operand("bool", depth));
      case 6 ->
          Expression.of(
              "bool",
              "(%s IS " + not + pick("TRUE", "FALSE", "UNKNOWN") + ")",
              operand("bool", depth));
      case 7 ->
          Expression.of(
              "bool", "((%s, %s)" + comparison + "(%s, %s))", leaf(element), a, leaf(element), b);
      default -> Expression.of("bool", "(%s" + comparison + "%s)", a, b);
    };
  }
}
