package org.patois.sqlite.interop;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.interop.CalciteTypes;
import org.patois.interop.ForeignType;
import org.patois.interop.Interop;
import org.patois.interop.Kind;
import org.patois.interop.NeutralValues;
import org.patois.interop.SourceEngine;
import org.patois.interop.SourceLink;
import org.patois.interop.SourceTable;
import org.patois.interop.SourceWriter;
import org.patois.interop.Term;
import org.patois.session.Session;
import org.patois.sqlite.value.Affinity;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.sqlite.value.Values;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Utf8;
import org.patois.typing.Dialect;

/** SQLite as a source. A dialect with static types takes them from the declared ones. */
public final class SqliteSource extends SourceEngine {
  private static final char REPLACEMENT = 0xFFFD;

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
    super(dialect, "sqlite");
  }

  @Override
  public boolean auditsColumns() {
    return true;
  }

  /**
   * Calcite takes every integer column for one of 32 bits, and every value for one of its column's
   * type.
   */
  @Override
  protected boolean fitsAdapter(
      Supplier<SourceLink> opener,
      SourceTable table,
      SourceTable.SourceColumn column,
      RelDataType type) {
    Column own = column.column();
    Kind kind = CalciteTypes.kind(type);
    if (kind != Kind.of(isNative() ? new SqliteInterop().preferredType(own) : own.type())
        || !own.collation().equals(Collation.DEFAULT)
        || !Set.of(Kind.INTEGER, Kind.FLOAT, Kind.TEXT).contains(kind)) {
      return false;
    }
    String doubt =
        SqliteColumns.doubt(kind)
            + (kind == Kind.INTEGER ? " OR $ NOT BETWEEN -2147483648 AND 2147483647" : "");
    String name = quote(own.name());
    try (SourceLink link = opener.get()) {
      return SqliteAudits.all(
          link,
          "SELECT %s FROM %s WHERE %1$s IS NOT NULL AND (%s)"
              .formatted(name, table.sql, doubt.replace("$", name)),
          row ->
              kind == Kind.TEXT
                  && stored(row, 1) instanceof String text
                  && text.indexOf('\0') < 0
                  && text.equals(Utf8.printable(text)));
    }
  }

  @Override
  protected boolean storesUtf8(Connection connection) throws SQLException {
    return firstValue(connection, "PRAGMA encoding").equals("UTF-8");
  }

  @Override
  protected List<SourceTable.SourceColumn> describe(SourceLink link, String table) {
    return SqliteColumns.of(this, link, table);
  }

  /** SQLite's patterns also stop at a NUL, which those of the other dialects match. */
  @Override
  protected boolean isSound(SourceLink link, SourceTable table, SourceTable.SourceColumn column) {
    DataType type = column.column().type();
    return column.doubt().isEmpty()
        || SqliteAudits.all(
            link,
            "SELECT %s FROM %s WHERE %1$s IS NOT NULL AND (%s)"
                .formatted(column.sql(), table.sql, column.doubt()),
            row -> {
              try {
                return !(toStatic(requireNonNull(stored(row, 1)), type) instanceof String text)
                    || text.indexOf('\0') < 0;
              } catch (SqlError e) {
                return false;
              }
            });
  }

  /** A transaction has begun, and SQLite's reads within one see one snapshot. */
  @Override
  protected void begin(Connection connection) {}

  @Override
  protected boolean holds(Kind kind) {
    return KINDS.contains(kind);
  }

  @Override
  protected boolean hasCall(Term call) {
    String name = String.valueOf(call.detail());
    return OPERATORS.contains(name) || FUNCTIONS.contains(name) || CASTS.containsKey(name);
  }

  @Override
  protected boolean reordersFailures() {
    return false;
  }

  @Override
  protected String value(Term constant, SourceWriter writer) {
    Object value = constant.detail();
    if (value == null || value instanceof Long || value instanceof Boolean) {
      return value instanceof Boolean truth ? truth ? "(1)" : "(0)" : "(" + value + ")";
    }
    return writer.parameter(value);
  }

  @Override
  protected String ordered(String sql, Kind kind) {
    return kind == Kind.TEXT || kind == Kind.DYNAMIC ? sql + " COLLATE BINARY" : sql;
  }

  /**
   * The plan has applied any affinity already, so a plus sign strips it. That would hide an index,
   * and is left out for a column whose affinity changes none of the other operands.
   */
  @Override
  protected List<String> comparands(Term comparison, SourceWriter writer) {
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
            || affinity == Affinity.NONE
            || (affinity == Affinity.TEXT) == (other.kind() == Kind.TEXT));
  }

  /** GLOB means the same on every connection, which LIKE does not. */
  @Override
  protected String like(String value, Term.Like like, SourceWriter writer) {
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
  protected String call(Term call, SourceWriter writer) {
    String name = String.valueOf(call.detail());
    List<String> operands = call.operands().stream().map(writer::write).toList();
    String last = Util.last(operands);
    if (call.op() == Term.Op.WIDEN) {
      return last;
    } else if (CASTS.containsKey(name)) {
      return "CAST(" + last + " AS " + CASTS.get(name) + ")";
    } else if (OPERATORS.contains(name)) {
      return "(" + (operands.size() == 1 ? "" : operands.get(0)) + " " + name + " " + last + ")";
    }
    return name + "(" + String.join(", ", operands) + ")";
  }

  /** Other dialects' sums of integers do not overflow, so theirs are added in two halves. */
  @Override
  protected String aggregate(String name, String argument) {
    return name.equals("sum") && !isNative()
        ? "(sum(" + argument + " >> 32) || ' ' || sum(" + argument + " & 4294967295))"
        : name + "(" + argument + ")";
  }

  @Override
  protected boolean isEncoded(Term term) {
    return !isNative() && term.op() == Term.Op.AGGREGATE && "sum".equals(term.detail());
  }

  @Override
  protected String finish(String select, List<Term> outputs) {
    return select;
  }

  @Override
  protected @Nullable Object read(ResultSet rows, int index, Term output) throws SQLException {
    Object value = stored(rows, index);
    DataType type = output.type();
    if (value == null || ForeignType.isForeign(type)) {
      return value instanceof String text ? Utf8.printable(text) : value;
    } else if (isNative()) {
      return type == SqliteTypes.BOOL ? Values.isTrue(value) : value;
    } else if (isEncoded(output)) {
      String[] halves = value.toString().split(" ", -1);
      BigInteger sum =
          new BigInteger(halves[0]).shiftLeft(Integer.SIZE).add(new BigInteger(halves[1]));
      return type.parse(sum.toString(), NeutralValues.DEFAULT_SETTINGS);
    }
    return toStatic(value, type);
  }

  @Override
  protected void bind(
      PreparedStatement statement,
      int index,
      @Nullable Object value,
      DataType type,
      Session session)
      throws SQLException {
    if (value == null || ForeignType.isForeign(type)) {
      statement.setObject(index, value);
      return;
    }
    Object neutral =
        interop instanceof Interop.Dynamic own
            ? own.toNeutral(value, Kind.DYNAMIC)
            : interop.toNeutral(value, type);
    Object stored =
        neutral == null ? null : new SqliteInterop().fromNeutral(neutral, SqliteTypes.VALUE);
    if (stored == null || (stored instanceof String text && !text.equals(Utf8.printable(text)))) {
      throw SqlError.unsupported(
          "storing " + Utf8.printable(type.format(value, session)) + " in SQLite");
    }
    statement.setObject(index, stored);
  }

  private static @Nullable Object stored(ResultSet rows, int index) throws SQLException {
    Object value = rows.getObject(index);
    if (value instanceof String text && text.indexOf(REPLACEMENT) >= 0) {
      // The driver may have put it in place of bytes that are no UTF-8.
      return Utf8.decode(rows.getBytes(index));
    }
    return value instanceof Integer small ? (Object) small.longValue() : value;
  }

  private @Nullable Object toStatic(Object value, DataType type) {
    Object neutral = SqliteInterop.asKind(value, Kind.of(type));
    if (neutral == null) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "the source holds a value that does not fit the type of its column: %s is no %s",
          Utf8.printable(Values.toText(value)), type);
    } else if (neutral instanceof String text && !text.equals(Utf8.printable(text))) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "the source holds text that is not valid UTF-8: %s", Utf8.printable(text));
    }
    return interop.fromNeutral(neutral, type);
  }
}
