package org.patois.sqlite.interop;

import static org.patois.interop.SourceEngine.quote;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.patois.catalog.Column;
import org.patois.interop.ForeignType;
import org.patois.interop.Kind;
import org.patois.interop.SourceLink;
import org.patois.interop.SourceTable.SourceColumn;
import org.patois.sqlite.value.Affinity;
import org.patois.sqlite.value.SqliteCollations;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.syntax.OnConflict;
import org.patois.type.Collation;
import org.patois.type.DataType;

/** Describes the columns of a SQLite source, in SQLite's own terms or with static types. */
final class SqliteColumns {
  /**
   * No pragma tells a column's collation or affinity, and in a view or a STRICT table the declared
   * type does not either. So the source is asked how it compares values of ours that stand in the
   * column's place. A compound takes its collation from its first arm, and a scalar sub-query its
   * affinity from its last.
   */
  private static final String HABITS =
      """
      SELECT (SELECT CASE c WHEN 'A' THEN 'NOCASE' WHEN 'a ' THEN 'RTRIM' ELSE '' END
          FROM (%1$s UNION SELECT 'a')),
        CASE WHEN (SELECT '01' UNION ALL %1$s) = 1 THEN 'NUMERIC'
          WHEN (SELECT '1' UNION ALL %1$s) = 1 THEN 'TEXT'
          WHEN (SELECT 1 UNION ALL %1$s) = CAST(1 AS TEXT) THEN 'NONE' ELSE 'BLOB' END""";

  private record Declared(
      String name, String type, boolean notNull, boolean inKey, boolean isHidden) {}

  private SqliteColumns() {}

  static List<SourceColumn> of(SqliteSource source, SourceLink link, String table) {
    List<Declared> columns =
        link.list(
            "PRAGMA table_xinfo(" + table + ")",
            row ->
                new Declared(
                    row.getString("name"),
                    Strings.nullToEmpty(row.getString("type")),
                    row.getBoolean("notnull"),
                    row.getInt("pk") > 0,
                    row.getInt("hidden") == 1));
    List<String> indexes =
        link.list("PRAGMA index_list(" + table + ")", row -> row.getString("origin"));
    // A primary key without an index of its own is the rowid, which is always an integer.
    boolean keyIsRowId = !indexes.contains("pk");
    return columns.stream()
        .filter(column -> !column.isHidden())
        .map(
            column ->
                source.isNative()
                    ? dynamic(link, table, column, !indexes.isEmpty())
                    : typed(source, column, keyIsRowId && column.inKey()))
        .toList();
  }

  private static SourceColumn dynamic(
      SourceLink link, String table, Declared declared, boolean hasIndexes) {
    String sql = quote(declared.name());
    Column column =
        link.list(
                HABITS.formatted("SELECT " + sql + " AS c FROM " + table + " WHERE 0"),
                row ->
                    column(
                        declared,
                        SqliteTypes.VALUE,
                        typeOfAffinity(Affinity.valueOf(row.getString(2)), declared.type()),
                        Objects.requireNonNullElse(
                            SqliteCollations.find(row.getString(1)), Collation.DEFAULT)))
            .get(0);
    // SQLite copies a condition into the arms of a compound view, where a column without affinity
    // may have one. A plus sign prevents that, but would hide an index.
    boolean mayGainAffinity =
        !hasIndexes && Set.of("BLOB", Affinity.NO_TYPE).contains(column.declaredType());
    return new SourceColumn(
        column.written(declared.type(), null),
        Kind.DYNAMIC,
        mayGainAffinity ? "(+" + sql + ")" : sql,
        "");
  }

  /** Comparisons do not tell the numeric affinities apart, but the declared type does. */
  private static String typeOfAffinity(Affinity found, String declared) {
    return found.isNumeric() && Affinity.ofDeclaredType(declared).isNumeric()
        ? declared
        : found == Affinity.NONE ? Affinity.NO_TYPE : found.name();
  }

  private static Column column(Declared declared, DataType type, String name, Collation collation) {
    return Column.plain(declared.name(), type, name, collation)
        .required(declared.notNull() ? OnConflict.ABORT : null);
  }

  private static SourceColumn typed(SqliteSource source, Declared declared, boolean isRowId) {
    String typeName = staticType(declared.type());
    DataType type = typeName.isEmpty() ? ForeignType.TYPE : source.dialect.library().type(typeName);
    String sql = quote(declared.name());
    return new SourceColumn(
        column(declared, type, type.name(), Collation.DEFAULT),
        source.holds(Kind.of(type)) ? Kind.of(type) : Kind.OPAQUE,
        sql,
        isRowId || typeName.isEmpty() ? "" : doubt(Kind.of(type)).replace("$", sql));
  }

  /** Empty where the declared type says nothing of the values. */
  private static String staticType(String declared) {
    String word = Ascii.toLowerCase(declared);
    return switch (Affinity.ofDeclaredType(declared)) {
      case INTEGER -> "int8";
      case REAL -> "float8";
      case TEXT -> "text";
      case NUMERIC -> {
        if (word.startsWith("bool")) {
          yield "bool";
        } else if (word.equals("date") || word.equals("time") || word.equals("uuid")) {
          yield word;
        }
        yield word.contains("time") ? "timestamp" : word.matches("(num|dec).*") ? "numeric" : "";
      }
      default -> word.isEmpty() ? "" : "bytea";
    };
  }

  /** The condition on a value, $, under which we must read it to know whether it is sound. */
  static String doubt(Kind kind) {
    return switch (kind) {
      case INTEGER -> "typeof($) <> 'integer'";
      case FLOAT -> "typeof($) <> 'real'";
      case BYTES -> "typeof($) <> 'blob'";
      case BOOLEAN -> "typeof($) <> 'integer' OR $ NOT IN (0, 1)";
      case DECIMAL -> "typeof($) NOT IN ('integer', 'real') OR $ IN (9e999, -9e999)";
      case DATE -> "date($) IS NOT $";
      case TIMESTAMP -> "datetime($) IS NOT $";
      // Anything but ASCII without a NUL.
      case TEXT ->
          "typeof($) <> 'text' OR instr($, char(0)) OR $ GLOB char(42, 91, 94, 1, 45, 127, 93, 42)";
      default -> "1";
    };
  }
}
