package org.patois.sqlite.interop;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.function.SqlCast;
import org.patois.interop.Speller;
import org.patois.plan.Operation;
import org.patois.sqlite.value.JsonText;
import org.patois.sqlite.value.SqliteCollations;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.sqlite.value.Values;
import org.patois.type.CodePointCollation;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.Utf8;

/**
 * Writes calls for SQLite. A plan has applied each affinity and chosen each collation already, so a
 * plus sign strips the one from every operand, and the other is always written out.
 */
final class SqliteSpeller implements Speller {
  private static final CharMatcher OPERATOR = CharMatcher.anyOf("+-*/%<>&|~");
  private static final Set<String> COMPARING = Set.of("min", "max", "nullif");

  private static final Pattern COLUMN = Pattern.compile("(\"\\w+\"\\.)?\"[\\w$]+\"");

  /** The short operands that plainly have no affinity. */
  private static final Pattern PLAIN =
      Pattern.compile("\\+" + COLUMN + "|\\d+|\\(-?[\\d.]+\\)|'[^']*'");

  /** These tell of the connection or of the library, or are no functions there. */
  private static final Set<String> LOCAL =
      Set.of("changes", "total_changes", "last_insert_rowid", "match", "subtype");

  /** A blob that is no text, and that no other key of its column equals. */
  private static final String TAGGED = "CAST('%s' || %s AS BLOB)";

  @Override
  public @Nullable String call(Operation.Invoke call, List<String> arguments) {
    String name = call.routine().name();
    if (!call.routine().builtIn()
        || LOCAL.contains(name)
        || call.routine().signature().returnsSet()) {
      return null;
    } else if (name.equals("$row")) {
      return row(arguments);
    } else if (name.startsWith("$") || call.routine().method().isAnnotationPresent(SqlCast.class)) {
      return arguments.size() == 1
          ? conversion(name, arguments.get(0), call.site().argumentType(0))
          : null;
    } else if (OPERATOR.matchesAllOf(name)) {
      return "("
          + (arguments.size() == 1 ? "" : arguments.get(0))
          + " "
          + name
          + " "
          + Util.last(arguments)
          + ")";
    } else if (name.startsWith("current_")) {
      return name;
    }
    List<String> all =
        COMPARING.contains(name) ? collated(arguments, call.site().collation()) : arguments;
    return all == null ? null : name + "(" + String.join(", ", all) + ")";
  }

  private @Nullable String conversion(String name, String value, DataType from) {
    return switch (name) {
      case "bool" -> "(NOT NOT " + value + ")";
      case "integer", "real", "text", "blob" ->
          from == SqliteTypes.BOOL ? value : conversion("$cast_" + name, value, from);
      case "$cast_integer", "$cast_real", "$cast_text", "$cast_blob", "$cast_numeric" ->
          "+CAST(" + value + " AS " + Ascii.toUpperCase(name.substring("$cast_".length())) + ")";
      // Text loses the subtype of JSON when something is appended to it.
      case "value" -> "CASE typeof(%s) WHEN 'text' THEN %<s || '' ELSE %<s END".formatted(value);
      case "$affinity_text" ->
          "CASE WHEN typeof(%s) IN ('integer', 'real') THEN CAST(%<s AS TEXT) ELSE %<s END"
              .formatted(value);
      // The comparison itself applies the affinity, and so tells whether the text is a number.
      case "$affinity_numeric" ->
          "CASE WHEN CAST(%s AS NUMERIC) = %<s THEN CAST(%<s AS NUMERIC) ELSE %<s END"
              .formatted(value);
      default -> null;
    };
  }

  /** The arguments of a function that compares them, which takes the first one's collation. */
  private @Nullable List<String> collated(List<String> arguments, Collation collation) {
    String first = ordered(arguments.get(0), collation, SqliteTypes.VALUE);
    return first == null
        ? null
        : ImmutableList.<String>builder().add(first).addAll(Util.skip(arguments)).build();
  }

  @Override
  public @Nullable String aggregate(Operation.Invoke call, Use use) {
    String name = call.routine().name().replace("$moving_", "");
    if (name.equals("$first")) {
      // A bare column, in a query that the count makes an aggregate one.
      return use.order().isEmpty() && use.filter().isEmpty()
          ? "CASE WHEN count(*) > 0 THEN " + use.arguments().get(0) + " END"
          : element(use.arguments().get(0), use.order(), use.filter(), "0");
    } else if (name.equals("$at_min") || name.equals("$at_max")) {
      return atExtreme(use.arguments(), call.site().collation(), name.equals("$at_max"));
    }
    List<String> arguments =
        COMPARING.contains(name)
            ? collated(use.arguments(), call.site().collation())
            : use.arguments();
    return !call.routine().builtIn() || name.startsWith("$") || arguments == null
        ? null
        : new Use(use.distinct(), arguments, use.order(), use.filter(), use.direct()).named(name);
  }

  /** An aggregate for the value at a position of JSON's, among those of a group in some order. */
  private static String element(String value, String order, String filter, String position) {
    String values =
        new Use(false, List.of(encoded(value)), order, filter, List.of()).named("json_group_array");
    return decoded(values, position);
  }

  /**
   * A bare column beside min or max: from the row with the extreme key, else from the last row that
   * counts, else from the first. The engine's own rule would apply to any other bare column too.
   */
  private @Nullable String atExtreme(
      List<String> arguments, Collation collation, boolean greatest) {
    String value = arguments.get(0);
    String key = ordered(arguments.get(1), collation, SqliteTypes.VALUE);
    String counts = " FILTER (WHERE " + arguments.get(2) + ")";
    return key == null
        ? null
        : "CASE WHEN count(%s)%s > 0 THEN %s WHEN count(*)%2$s > 0 THEN %s ELSE %s END"
            .formatted(
                key,
                counts,
                element(value, key + (greatest ? " DESC" : " NULLS LAST"), counts, "0"),
                element(value, "", counts, "#-1"),
                element(value, "", "", "0"));
  }

  /** Any value but NULL as text, with a letter for its class, since JSON holds no blob. */
  private static String encoded(String value) {
    return "CASE typeof(%s) WHEN 'integer' THEN 'i' || %<s WHEN 'real' THEN 'r' || quote(%<s) WHEN 'text' THEN 't' || hex(%<s) WHEN 'blob' THEN 'b' || hex(%<s) END"
        .formatted(value);
  }

  private static String decoded(String array, String position) {
    String text = "json_extract(" + array + ", '$[" + position + "]')";
    return "CASE substr(%s, 1, 1) WHEN 'i' THEN CAST(%s AS INTEGER) WHEN 'r' THEN CAST(%<s AS REAL) WHEN 't' THEN CAST(unhex(%<s) AS TEXT) WHEN 'b' THEN unhex(%<s) END"
        .formatted(text, "substr(" + text + ", 2)");
  }

  /** The engine has no value for a row, so it is an array of JSON. */
  @Override
  public String row(List<String> fields) {
    return fields.stream()
        .map(SqliteSpeller::encoded)
        .collect(Collectors.joining(", ", "json_array(", ")"));
  }

  @Override
  public @Nullable String field(String row, DataType type, int index) {
    return requireNonNull(type.fields()).get(index).type() == SqliteTypes.JSON
        ? null
        : decoded(row, String.valueOf(index));
  }

  @Override
  public String gathered(List<String> fields) {
    return "json_group_array(" + row(fields) + ")";
  }

  @Override
  public String gatheredRows(String value, List<DataType> columns) {
    return IntStream.range(0, columns.size())
        .mapToObj(i -> decoded("value", String.valueOf(i)))
        .collect(Collectors.joining(", ", "SELECT ", " FROM json_each(" + value + ")"));
  }

  @Override
  public @Nullable String elements(String array) {
    return null;
  }

  @Override
  public @Nullable String lateral(String item) {
    return null;
  }

  /** An alias has no list of columns, and a union has the names of its first arm. */
  @Override
  public String renamed(String query, List<String> names) {
    return "SELECT NULL AS "
        + String.join(", NULL AS ", names)
        + " WHERE 0 UNION ALL SELECT * FROM ("
        + query
        + ")";
  }

  @Override
  public String limit(@Nullable String count, @Nullable String offset) {
    return Speller.super.limit(count == null ? "-1" : count, offset);
  }

  @Override
  public @Nullable String constant(@Nullable Object value, DataType type) {
    if (value == null || value instanceof Long || value instanceof Integer) {
      return value == null ? "NULL" : "(" + value + ")";
    } else if (value instanceof Boolean truth) {
      return truth ? "(1)" : "(0)";
    } else if (value instanceof Double real) {
      return "(" + (real.isInfinite() ? real < 0 ? "-9e999" : "9e999" : real) + ")";
    } else if (value instanceof byte[] bytes) {
      return "x'" + HexFormat.of().formatHex(bytes) + "'";
    } else if (value instanceof String text) {
      return text.indexOf(0) < 0 && text.equals(Utf8.printable(text))
          ? "'" + text.replace("'", "''") + "'"
          : "+CAST(" + constant(Utf8.encode(text), SqliteTypes.BLOB) + " AS TEXT)";
    }
    return value instanceof JsonText json
        ? "json(" + constant(Values.plain(json), SqliteTypes.TEXT) + ")"
        : null;
  }

  @Override
  public @Nullable String typed(String value, DataType type) {
    return operand(value);
  }

  /** Whether a column keeps the subtype of JSON depends on how SQLite plans its sub-query. */
  @Override
  public @Nullable String given(String value, DataType type) {
    return type == SqliteTypes.JSON && value.matches("[(+]*\"[^(]*") ? null : typed(value, type);
  }

  /** A collation reaches up through any operator, unless another stands above it. */
  @Override
  public String operand(String value) {
    if (value.contains(" COLLATE NOCASE") || value.contains(" COLLATE RTRIM")) {
      return "(+(" + value + ") COLLATE BINARY)";
    }
    return PLAIN.matcher(value).matches()
        ? value
        : COLUMN.matcher(value).matches() ? "+" + value : "+(" + value + ")";
  }

  @Override
  public @Nullable String ordered(String value, Ordering ordering, DataType type) {
    if (type == SqliteTypes.INTEGER || type == SqliteTypes.REAL || type == SqliteTypes.BOOL) {
      return value;
    } else if (type.isRow()) {
      return null;
    }
    Ordering ofText = ordering.ofText();
    String name =
        ofText == Ordering.NATURAL || ofText instanceof CodePointCollation
            ? "BINARY"
            : ofText instanceof Collation named && SqliteCollations.find(named.name()) == named
                ? named.name()
                : null;
    return name == null ? null : "(" + value + ") COLLATE " + name;
  }

  /** Only an integer and a real can be equal and yet differ. */
  @Override
  public String exactKey(String value, DataType type, boolean nullSafe) {
    return "CASE typeof(%s)%s WHEN 'integer' THEN %s WHEN 'blob' THEN %s ELSE %1$s END COLLATE BINARY"
        .formatted(
            value,
            nullSafe ? " WHEN 'null' THEN x''" : "",
            TAGGED.formatted("i", value),
            TAGGED.formatted("b", value));
  }

  @Override
  public String ofExactKey(String key, DataType type) {
    return "CASE WHEN typeof(%s) <> 'blob' THEN %<s WHEN %<s < x'69' THEN substr(%<s, 2) ELSE CAST(substr(%<s, 2) AS INTEGER) END"
        .formatted(key);
  }

  @Override
  public String nullSafeKey(String key, DataType type) {
    return type == SqliteTypes.INTEGER || type == SqliteTypes.TEXT
        ? "coalesce(" + key + ", x'')"
        : "CASE typeof(%s) WHEN 'null' THEN x'' WHEN 'blob' THEN %s ELSE %1$s END"
            .formatted(key, TAGGED.formatted("b", key));
  }
}
