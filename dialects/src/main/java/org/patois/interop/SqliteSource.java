package org.patois.interop;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.SqlState;
import org.patois.profile.Family;
import org.patois.sqlite.value.Affinity;
import org.patois.sqlite.value.SqliteCollations;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.sqlite.value.Values;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** SQLite as a source. A dialect with static types takes them from the declared ones. */
final class SqliteSource extends SourceEngine {
  private static final Set<String> OPERATORS =
      Set.of("+", "-", "*", "/", "%", "||", "&", "|", "<<", ">>");

  /** The built-ins that cannot fail, and that no version or extension has changed. */
  private static final Set<String> FUNCTIONS =
      Set.of("hex", "instr", "length", "ltrim", "replace", "rtrim", "substr", "trim", "typeof");

  private static final Map<String, String> CASTS =
      Map.of(
          "text", "TEXT",
          "$cast_text", "TEXT",
          "integer", "INTEGER",
          "$cast_integer", "INTEGER",
          "$cast_real", "REAL");

  private static final Set<Kind> KINDS =
      Set.of(Kind.BOOLEAN, Kind.INTEGER, Kind.FLOAT, Kind.TEXT, Kind.BYTES, Kind.DYNAMIC);

  SqliteSource(Dialect dialect) {
    super(dialect, Family.SQLITE);
  }

  @Override
  boolean storesUtf8(Connection connection) throws SQLException {
    return firstValue(connection, "PRAGMA encoding").equals("UTF-8");
  }

  @Override
  List<SourceTable.SourceColumn> describe(Connection connection, String table) throws SQLException {
    List<SourceTable.SourceColumn> columns = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet found = statement.executeQuery("PRAGMA table_xinfo(" + table + ")")) {
      while (found.next()) {
        String name = found.getString("name");
        String declared = Strings.nullToEmpty(found.getString("type"));
        if (found.getInt("hidden") != 1) {
          columns.add(
              isNative()
                  ? new SourceTable.SourceColumn(
                      Column.plain(
                          name, SqliteTypes.VALUE, declared, collation(connection, table, name)),
                      Kind.DYNAMIC,
                      quote(name),
                      "")
                  : typed(name, declared));
        }
      }
    }
    return columns;
  }

  /** No pragma tells a column's collation, but a compound query takes it from its first arm. */
  private static Collation collation(Connection connection, String table, String column)
      throws SQLException {
    String name =
        firstValue(
            connection,
            "SELECT CASE c WHEN 'A' THEN 'NOCASE' WHEN 'a ' THEN 'RTRIM' ELSE '' END FROM (SELECT "
                + (quote(column) + " AS c FROM " + table + " WHERE 0 UNION SELECT 'a')"));
    return Objects.requireNonNullElse(SqliteCollations.find(name), Collation.DEFAULT);
  }

  private SourceTable.SourceColumn typed(String name, String declared) {
    String word = Ascii.toLowerCase(declared);
    String typeName =
        switch (Affinity.ofDeclaredType(declared)) {
          case INTEGER -> "int8";
          case REAL -> "float8";
          case TEXT -> "text";
          case NUMERIC ->
              word.startsWith("bool")
                  ? "bool"
                  : word.equals("date") || word.equals("time") || word.equals("uuid")
                      ? word
                      : word.contains("time")
                          ? "timestamp"
                          : word.matches("(num|dec).*") ? "numeric" : "";
          default -> word.isEmpty() ? "" : "bytea";
        };
    DataType type = typeName.isEmpty() ? ForeignType.TYPE : dialect.library().type(typeName);
    Kind kind = holds(Kind.of(type)) ? Kind.of(type) : Kind.OPAQUE;
    String sql = quote(name);
    String fits =
        kind == Kind.BOOLEAN
            ? sql + " IS NULL OR +" + sql + " IN (0, 1)"
            : "typeof("
                + sql
                + ") IN ('null', '"
                + CalciteTypes.dynamicColumn("", kind, Collation.DEFAULT).declaredType()
                + "')";
    // SQLite has no way to raise an error in a query, but a bad JSON path is quoted in one.
    String check =
        "CASE WHEN "
            + fits
            + " THEN 1 ELSE json_extract('{}', '"
            + MISFIT
            + "' || typeof("
            + sql
            + ")) END";
    return new SourceTable.SourceColumn(
        Column.plain(name, type, type.name(), Collation.DEFAULT),
        kind,
        sql,
        kind == Kind.OPAQUE ? "" : check);
  }

  /** A transaction has begun, and SQLite's reads within one see one snapshot. */
  @Override
  void begin(Connection connection) {}

  @Override
  boolean holds(Kind kind) {
    return KINDS.contains(kind);
  }

  @Override
  boolean hasCall(Term call) {
    String name = String.valueOf(call.detail());
    return OPERATORS.contains(name) || FUNCTIONS.contains(name) || CASTS.containsKey(name);
  }

  @Override
  boolean reordersFailures() {
    return false;
  }

  @Override
  String value(Term constant, SourceWriter writer) {
    Object value = constant.detail();
    if (value == null || value instanceof Long || value instanceof Boolean) {
      return value instanceof Boolean truth ? truth ? "(1)" : "(0)" : "(" + value + ")";
    }
    return writer.parameter(value);
  }

  @Override
  String ordered(String sql, Kind kind) {
    return kind == Kind.TEXT || kind == Kind.DYNAMIC ? sql + " COLLATE BINARY" : sql;
  }

  /**
   * The plan has applied any affinity already, so a plus sign strips it. That would hide an index,
   * and is left out for a column whose affinity changes none of the other operands.
   */
  @Override
  List<String> comparands(Term comparison, SourceWriter writer) {
    List<String> all = new ArrayList<>();
    for (Term term : comparison.operands()) {
      boolean bare =
          term.op() == Term.Op.VALUE
              || (term.op() == Term.Op.COLUMN
                  && comparison.operands().stream()
                      .allMatch(other -> other == term || isUnchanged(other, writer.source(term))));
      all.add(
          ordered((bare ? "" : "+") + writer.write(term), all.isEmpty() ? Kind.TEXT : Kind.OPAQUE));
    }
    return all;
  }

  private static boolean isUnchanged(Term other, SourceTable.SourceColumn column) {
    Affinity affinity = Affinity.ofDeclaredType(column.column().declaredType());
    return other.op() == Term.Op.VALUE
        && (column.kind() != Kind.DYNAMIC
            || affinity == Affinity.BLOB
            || (affinity == Affinity.TEXT) == (other.kind() == Kind.TEXT));
  }

  /** GLOB means the same on every connection, which LIKE does not. */
  @Override
  String like(String value, Term.Like like, SourceWriter writer) {
    StringBuilder glob = new StringBuilder();
    String pattern = like.pattern();
    for (int i = 0; i < pattern.length(); i++) {
      boolean escaped = pattern.charAt(i) == '\\';
      i += escaped ? 1 : 0;
      char c = pattern.charAt(i);
      if (!escaped && (c == '%' || c == '_')) {
        glob.append(c == '%' ? '*' : '?');
      } else if (like.ignoresAsciiCase() && (Ascii.isLowerCase(c) || Ascii.isUpperCase(c))) {
        glob.append('[').append(Ascii.toLowerCase(c)).append(Ascii.toUpperCase(c)).append(']');
      } else {
        glob.append("*?[".indexOf(c) >= 0 ? "[" + c + "]" : c);
      }
    }
    return "(" + value + " GLOB " + writer.parameter(glob.toString()) + ")";
  }

  @Override
  String call(Term call, SourceWriter writer) {
    String name = String.valueOf(call.detail());
    String last = writer.write(Util.last(call.operands()));
    if (call.op() == Term.Op.WIDEN) {
      return last;
    } else if (CASTS.containsKey(name)) {
      return "CAST(" + last + " AS " + CASTS.get(name) + ")";
    } else if (OPERATORS.contains(name)) {
      return "("
          + (call.operands().size() == 1 ? "" : writer.write(call.operand(0)))
          + " "
          + name
          + " "
          + last
          + ")";
    }
    return name + "(" + writer.list(call.operands()) + ")";
  }

  /** Other dialects' sums of integers do not overflow, so theirs are added in two halves. */
  @Override
  String aggregate(String name, String argument) {
    return name.equals("sum") && !isNative()
        ? "(sum(" + argument + " >> 32) || ' ' || sum(" + argument + " & 4294967295))"
        : name + "(" + argument + ")";
  }

  @Override
  boolean isEncoded(Term term) {
    return !isNative() && term.op() == Term.Op.AGGREGATE && "sum".equals(term.detail());
  }

  @Override
  String finish(String select, List<Term> outputs) {
    return select;
  }

  @Override
  @Nullable Object read(ResultSet rows, int index, Term output) throws SQLException {
    Object stored = rows.getObject(index);
    Object value = stored instanceof Integer small ? (Object) small.longValue() : stored;
    DataType type = output.type();
    if (value == null || type == ForeignType.TYPE) {
      return value;
    } else if (isNative()) {
      return type == SqliteTypes.BOOL ? Values.isTrue(value) : value;
    } else if (isEncoded(output)) {
      String[] halves = value.toString().split(" ", -1);
      BigInteger sum =
          new BigInteger(halves[0]).shiftLeft(Integer.SIZE).add(new BigInteger(halves[1]));
      return type.parse(sum.toString(), NeutralValues.DEFAULT_SETTINGS);
    }
    Object neutral = NeutralValues.fromDynamic(value, Kind.of(type));
    if (neutral == null) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "the source holds %s: %s is no %s", MISFIT, Values.toText(value), type);
    }
    return NeutralValues.toStatic(neutral, type);
  }
}
