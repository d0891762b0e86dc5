package org.patois.postgresql.interop;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.function.SqlCast;
import org.patois.interop.ForeignType;
import org.patois.interop.Kind;
import org.patois.interop.NeutralValues;
import org.patois.interop.SourceEngine;
import org.patois.interop.Speller;
import org.patois.plan.Operation;
import org.patois.type.ArrayValue;
import org.patois.type.Category;
import org.patois.type.CodePointCollation;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;
import org.patois.type.RowValue;

/** Writes calls for a server whose default collation orders text by code point, as ours does. */
public class PostgresSpeller implements Speller {
  private static final CharMatcher OPERATOR = CharMatcher.anyOf("+-*/<>=~!@#%^&|?");
  private static final Map<String, String> WORDS =
      Map.of("~~", "LIKE", "!~~", "NOT LIKE", "~~*", "ILIKE", "!~~*", "NOT ILIKE");
  private static final Set<Category> UNNAMED =
      Set.of(Category.COMPOSITE, Category.ENUM, Category.PSEUDO, Category.UNKNOWN);
  private static final Set<Class<?>> WHOLE =
      Set.of(Boolean.class, Short.class, Integer.class, Long.class);

  /** In quotes, a name has none of the grammar's defaults, such as the length 1 of a bit. */
  protected String builtIn(String name) {
    return "pg_catalog." + SourceEngine.quote(name);
  }

  /** The name of a built-in type. */
  protected String typeName(DataType type) {
    return builtIn(type.name());
  }

  @Override
  public @Nullable String call(Operation.Invoke call, List<String> arguments) {
    if (!isPlain(call)) {
      return null;
    }
    String name = call.routine().name();
    DataType result = call.site().resultType();
    if (name.equals("$convert") || call.routine().method().isAnnotationPresent(SqlCast.class)) {
      // A length or precision is applied by a call of its own.
      boolean casts = name.equals("$convert") || name.equals(result.name());
      return casts && arguments.size() == 1 ? typed(arguments.get(0), result) : null;
    } else if (OPERATOR.matchesAllOf(name)) {
      String left = arguments.size() == 1 ? "" : arguments.get(0);
      // A JDBC driver would take a question mark for a parameter.
      return name.contains("?")
          ? null
          : "(" + left + " " + WORDS.getOrDefault(name, name) + " " + Util.last(arguments) + ")";
    }
    return name.startsWith("$") ? intrinsic(name, arguments, result) : function(name, arguments);
  }

  private String function(String name, List<String> arguments) {
    return builtIn(name) + "(" + String.join(", ", arguments) + ")";
  }

  private @Nullable String intrinsic(String name, List<String> arguments, DataType result) {
    String first = arguments.isEmpty() ? "" : arguments.get(0);
    List<String> rest = arguments.isEmpty() ? arguments : Util.skip(arguments);
    return switch (name) {
      case "$starts_with" -> "(" + function("strpos", arguments) + " = 1)";
      case "$contains" -> "(" + function("strpos", arguments) + " > 0)";
      case "$ends_with" ->
          intrinsic(
              "$starts_with",
              Lists.transform(arguments, text -> function("reverse", List.of(text))),
              result);
      case "$extreme" ->
          first.equals("TRUE") || first.equals("FALSE")
              ? (first.equals("TRUE") ? "GREATEST(" : "LEAST(") + String.join(", ", rest) + ")"
              : null;
      case "$fit" -> rest.equals(List.of("TRUE")) ? fitted(first, result) : null;
      case "$array" -> typed("ARRAY[" + String.join(", ", arguments) + "]", result);
      case "$element" -> "(" + first + ")[" + String.join("][", rest) + "]";
      case "$choose" ->
          IntStream.range(0, rest.size())
              .mapToObj(i -> " WHEN " + i + " THEN " + rest.get(i))
              .collect(Collectors.joining("", "CASE " + first, " END"));
      // As a sub-query, this raises the engine's own error for a second row.
      case "$single" -> "(SELECT " + function("unnest", arguments) + ")";
      case "$row" -> result.isLabelled() || !isRecord(result) ? null : row(arguments);
      case "$all_fields" ->
          "(" + first + (rest.equals(List.of("TRUE")) ? " IS NULL)" : " IS NOT NULL)");
      default -> null;
    };
  }

  private @Nullable String fitted(String value, DataType type) {
    Kind kind = Kind.of(type);
    return (kind != Kind.DECIMAL && kind != Kind.TEXT && kind != Kind.TIMESTAMP)
            || type.modifiers().isEmpty()
            || !type.name().equals(type.base().name())
        ? null
        : "CAST("
            + value
            + " AS "
            + typeName(type.base())
            + type.modifiers().stream()
                .map(String::valueOf)
                .collect(Collectors.joining(", ", "(", "))"));
  }

  @Override
  public @Nullable String aggregate(Operation.Invoke call, Use use) {
    String name = call.routine().name();
    if (!isPlain(call)) {
      return null;
    } else if (Set.of("$first", "$only", "$elements").contains(name)) {
      // An array of arrays is one array of more dimensions.
      String values = use.named(builtIn("array_agg"));
      return call.site().argumentType(0).isArray()
          ? null
          : name.equals("$first") ? "(" + values + ")[1]" : values;
    } else if (name.startsWith("$")) {
      return null;
    }
    return call.routine().signature().directCount() < 0
        ? use.named(builtIn(name))
        : function(name, use.direct())
            + " WITHIN GROUP (ORDER BY "
            + use.order()
            + ")"
            + use.filter();
  }

  private static boolean isPlain(Operation.Invoke call) {
    return call.routine().builtIn()
        && !call.spread()
        && call.site().collation().equals(Collation.DEFAULT);
  }

  @Override
  public @Nullable String constant(@Nullable Object value, DataType type) {
    if (value == null) {
      return typed("NULL", type);
    } else if (value instanceof RowValue row) {
      List<String> fields = new ArrayList<>();
      for (Field field : row.fields()) {
        String sql = constant(row.get(fields.size()), field.type());
        if (sql == null) {
          return null;
        }
        fields.add(sql);
      }
      return row.type().isLabelled() || !isRecord(type) ? null : row(fields);
    } else if (value instanceof ArrayValue array && type.element().isRow()) {
      // The engine reads no record from text.
      return array.elements().isEmpty() ? typed("'{}'", type) : null;
    }
    String text = type.format(value, NeutralValues.DEFAULT_SETTINGS);
    // The second form means the same under either value of standard_conforming_strings.
    return typed(
        (text.contains("\\") ? "E'" : "'") + text.replace("\\", "\\\\").replace("'", "''") + "'",
        type);
  }

  @Override
  public @Nullable String typed(String value, DataType type) {
    DataType element = type.isArray() ? type.element() : type;
    if ((UNNAMED.contains(element.category()) && !isRecord(element))
        || ForeignType.isForeign(element)) {
      return null;
    }
    String suffix = " AS " + typeName(element.base()) + (type.isArray() ? "[])" : ")");
    return value.startsWith("CAST(")
            && value.endsWith(suffix)
            && value.indexOf('(') == value.lastIndexOf('(')
        ? value
        : "CAST(" + value + suffix;
  }

  @Override
  public @Nullable String ordered(String value, Ordering ordering, DataType type) {
    boolean text = Kind.of(type) == Kind.TEXT;
    boolean plain =
        (ordering == Ordering.NATURAL && (text || WHOLE.contains(type.valueClass())))
            || (text && ordering instanceof CodePointCollation)
            || (type.isOrdered() && ordering.equals(type.ordering(Collation.DEFAULT)));
    return plain ? value : null;
  }

  /** Of the types whose equal values may differ, these read back from their text as they were. */
  @Override
  public @Nullable String exactKey(String value, DataType type, boolean nullSafe) {
    Kind kind = Kind.of(type.isArray() ? type.element() : type);
    String text = "CAST(" + value + " AS text)";
    return kind == Kind.OPAQUE ? null : nullSafe ? "ARRAY[" + text + "]" : text;
  }

  @Override
  public @Nullable String ofExactKey(String key, DataType type) {
    return typed(key, type);
  }

  @Override
  public @Nullable String nullSafeKey(String key, DataType type) {
    // Within an array, a NULL array would equal an empty one.
    return type.isArray() ? null : "ARRAY[" + key + "]";
  }

  /**
   * A planner sorts the parts of a condition, but evaluates those of a value from left to right.
   */
  @Override
  public String inTurn(String condition) {
    return "CASE " + condition + " WHEN TRUE THEN TRUE WHEN FALSE THEN FALSE END";
  }

  /** Whether a type is a row without a name, whose fields compare as they do by default. */
  protected boolean isRecord(DataType type) {
    List<Field> fields = type.fields();
    return fields != null
        && type.is(PseudoTypes.RECORD)
        && fields.stream().allMatch(field -> field.collation().equals(Collation.DEFAULT));
  }

  @Override
  public String isNull(String value, DataType type) {
    return type.isRow()
        ? "(" + function("num_nulls", List.of(value)) + " = 1)"
        : Speller.super.isNull(value, type);
  }

  @Override
  public String lateral(String item) {
    return "LATERAL " + item;
  }

  /** Under a cast it compares as a value, and not field by field as a constructor does. */
  @Override
  public @Nullable String row(List<String> fields) {
    return "CAST(ROW(" + String.join(", ", fields) + ") AS " + builtIn("record") + ")";
  }

  /** The engine forgets the fields of a record that passes through an aggregate or a union. */
  @Override
  public @Nullable String field(String row, DataType type, int index) {
    String table =
        isRecord(type)
            ? table(
                "ARRAY[" + row + "]", Lists.transform(requireNonNull(type.fields()), Field::type))
            : null;
    return table == null ? null : "(SELECT f" + index + " FROM " + table + ")";
  }

  @Override
  public @Nullable String gathered(List<String> fields) {
    String row = row(fields);
    return row == null ? null : function("array_agg", List.of(row));
  }

  @Override
  public @Nullable String gatheredRows(String value, List<DataType> columns) {
    String table = table(value, columns);
    return table == null ? null : "SELECT * FROM " + table;
  }

  /** An array of records, as an item of FROM. Null if one of the types has no name there. */
  private @Nullable String table(String array, List<DataType> columns) {
    StringJoiner definitions = new StringJoiner(", ", " AS u (", ")");
    for (int i = 0; i < columns.size(); i++) {
      DataType type = columns.get(i);
      DataType element = type.isArray() ? type.element() : type;
      if (typed("NULL", type) == null) {
        return null;
      }
      definitions.add("f" + i + " " + typeName(element.base()) + (type.isArray() ? "[]" : ""));
    }
    return function("unnest", List.of(array)) + definitions;
  }

  @Override
  public String elements(String array) {
    return function("unnest", List.of(array));
  }
}
