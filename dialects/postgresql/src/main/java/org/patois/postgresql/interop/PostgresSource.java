package org.patois.postgresql.interop;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Longs;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.interop.ForeignType;
import org.patois.interop.Kind;
import org.patois.interop.NeutralValues;
import org.patois.interop.SourceEngine;
import org.patois.interop.SourceLink;
import org.patois.interop.SourceTable;
import org.patois.interop.SourceWriter;
import org.patois.interop.Term;
import org.patois.plan.Comparison;
import org.patois.profile.Choice;
import org.patois.session.Session;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** PostgreSQL as a source. Values travel as its output text. */
public final class PostgresSource extends SourceEngine {
  /** The built-ins that depend on no locale, setting or maths library. */
  private static final Set<String> OPERATORS =
      Set.of("+", "-", "*", "/", "%", "||", "&", "|", "<<", ">>", "=", "<>", "<", "<=", ">", ">=");

  private static final Set<String> FUNCTIONS =
      Set.of(
          "abs",
          "ceil",
          "floor",
          "mod",
          "round",
          "sign",
          "trunc",
          "btrim",
          "char_length",
          "left",
          "length",
          "ltrim",
          "md5",
          "octet_length",
          "replace",
          "right",
          "rtrim",
          "split_part",
          "starts_with",
          "strpos",
          "substr");

  private static final Set<String> CASTS = Set.of("int2", "int4", "int8", "float8", "numeric");

  static final Map<Kind, String> TYPES =
      Map.of(
          Kind.BOOLEAN, "bool",
          Kind.INTEGER, "int8",
          Kind.FLOAT, "float8",
          Kind.DECIMAL, "numeric",
          Kind.TEXT, "text",
          Kind.DATE, "date",
          Kind.TIME, "time",
          Kind.TIMESTAMP, "timestamp",
          Kind.INSTANT, "timestamptz",
          Kind.UUID, "uuid");

  private final PostgresColumns columns = new PostgresColumns(this);

  PostgresSource(Dialect dialect) {
    super(dialect, "postgresql");
  }

  @Override
  protected boolean storesUtf8(Connection connection) throws SQLException {
    return firstValue(connection, "SHOW server_encoding").equals("UTF8");
  }

  @Override
  protected List<SourceTable.SourceColumn> describe(SourceLink link, String table) {
    return columns.of(link, table);
  }

  /** The driver's statement ignores a cancellation once the first rows have come. */
  @Override
  protected void cancel(Connection connection, Statement statement) throws SQLException {
    Connection own = driversOwn(connection, "org.postgresql.PGConnection");
    if (own == null) {
      statement.cancel();
      return;
    }
    try {
      own.getClass().getMethod("cancelQuery").invoke(own);
    } catch (ReflectiveOperationException e) {
      throw new SQLException("cannot cancel the query in its source", e);
    }
  }

  @Override
  protected void begin(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL TimeZone = 'UTC';"
              + " SET LOCAL IntervalStyle = postgres; SET LOCAL bytea_output = hex;"
              + " SET LOCAL extra_float_digits = 3");
    }
  }

  @Override
  protected boolean holds(Kind kind) {
    if (isDynamic()) {
      return kind != Kind.DYNAMIC && TYPES.containsKey(kind);
    }
    return kind == Kind.FLOAT || kind == Kind.DECIMAL
        ? "greatest".equals(dialect.choice(Choice.NAN_ORDER))
        : TYPES.containsKey(kind);
  }

  @Override
  protected boolean hasCall(Term call) {
    String name = String.valueOf(call.detail());
    // Times meet the session's zone, and text meets other types through their output settings.
    Set<Kind> kinds = call.operands().stream().map(Term::kind).collect(Collectors.toSet());
    boolean numbers = Set.of(Kind.INTEGER, Kind.FLOAT, Kind.DECIMAL).containsAll(kinds);
    boolean plain =
        call.type().valueClass() != Float.class
            && holds(call.kind())
            && (numbers || Set.of(Kind.INTEGER, Kind.TEXT).containsAll(kinds));
    return plain
        && (FUNCTIONS.contains(name)
            || (numbers ? OPERATORS.contains(name) || CASTS.contains(name) : name.equals("||")));
  }

  @Override
  protected boolean reordersFailures() {
    return true;
  }

  @Override
  protected String value(Term constant, SourceWriter writer) {
    Object value = constant.detail();
    boolean exact = isNative() && Set.of("int2", "int4", "float4").contains(constant.type().name());
    String text =
        value == null
            ? "NULL"
            : value instanceof Long || value instanceof Boolean
                ? value.toString()
                : writer.parameter(value.toString());
    return "CAST("
        + text
        + " AS "
        + (exact ? constant.type().name() : TYPES.get(constant.kind()))
        + ")";
  }

  @Override
  protected String ordered(String sql, Kind kind) {
    return kind == Kind.TEXT ? sql + " COLLATE \"C\"" : sql;
  }

  /** Equality under a deterministic collation goes by bytes, and may use its index. */
  @Override
  protected List<String> comparands(Term comparison, SourceWriter writer) {
    boolean orders = comparison.detail() instanceof Comparison how && !how.isEquality();
    boolean oneColumn =
        comparison.operands().stream().filter(term -> term.op() != Term.Op.VALUE).count() == 1
            && comparison.operands().stream().noneMatch(Term::mayFail);
    return comparison.operands().stream()
        .map(
            term ->
                orders || !oneColumn
                    ? ordered(writer.write(term), term.kind())
                    : writer.write(term))
        .toList();
  }

  @Override
  protected String like(String value, Term.Like like, SourceWriter writer) {
    return "("
        + ordered(value, Kind.TEXT)
        + (like.ignoresAsciiCase() ? " ILIKE " : " LIKE ")
        + writer.parameter(like.pattern())
        + ")";
  }

  @Override
  protected String call(Term call, SourceWriter writer) {
    String name =
        call.op() == Term.Op.WIDEN
            ? requireNonNull(TYPES.get(call.kind()))
            : String.valueOf(call.detail());
    List<String> operands =
        call.operands().stream()
            .map(
                term ->
                    call.op() == Term.Op.WIDEN
                        ? writer.write(term)
                        : ordered(writer.write(term), term.kind()))
            .toList();
    if (call.op() == Term.Op.WIDEN || CASTS.contains(name)) {
      return "CAST(" + operands.get(0) + " AS " + name + ")";
    } else if (OPERATORS.contains(name)) {
      return "("
          + (operands.size() == 1 ? "" : operands.get(0))
          + " "
          + name
          + " "
          + Util.last(operands)
          + ")";
    }
    return "pg_catalog." + name + "(" + String.join(", ", operands) + ")";
  }

  @Override
  protected String aggregate(String name, String argument) {
    return "pg_catalog." + name + "(" + argument + ")";
  }

  /** The driver may ask for binary values, whose text would be Java's. A cast would unpad CHAR. */
  @Override
  protected String finish(String select, List<Term> outputs) {
    List<String> texts = new ArrayList<>();
    boolean anyCast = false;
    for (Term output : outputs) {
      boolean cast = output.kind() != Kind.INTEGER && output.type().category() != Category.STRING;
      texts.add(cast ? "CAST(c" + texts.size() + " AS text)" : "c" + texts.size());
      anyCast |= cast;
    }
    return anyCast ? "SELECT " + String.join(", ", texts) + " FROM (" + select + ") AS q" : select;
  }

  @Override
  protected @Nullable Object read(ResultSet rows, int index, Term output) throws SQLException {
    String text = rows.getString(index);
    DataType type = output.type();
    if (text == null) {
      return null;
    } else if (ForeignType.isSpelledTwice(type)) {
      List<@Nullable Object> both = type.codec().splitArray(text).elements();
      return new ForeignType.Spelled(String.valueOf(both.get(0)), String.valueOf(both.get(1)));
    } else if (!isDynamic()) {
      return type.parse(text, ForeignType.SOURCE_OUTPUT);
    } else if (output.op() == Term.Op.AGGREGATE && "sum".equals(output.detail())) {
      Long sum = Longs.tryParse(text);
      if (sum == null) {
        throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("integer overflow");
      }
      return sum;
    }
    return switch (output.op() == Term.Op.AGGREGATE && output.kind() == Kind.DYNAMIC
        ? output.operand(0).kind()
        : Kind.of(type) == Kind.DYNAMIC && output.kind() != Kind.OPAQUE
            ? output.kind()
            : Kind.of(type)) {
      case BOOLEAN -> text.equals("true");
      case INTEGER -> Long.parseLong(text);
      case FLOAT -> Double.parseDouble(text);
      case BYTES -> HexFormat.of().parseHex(text, 2, text.length());
      case DYNAMIC ->
          text.endsWith("Infinity")
              ? (Object) Double.parseDouble(text)
              : interop.fromNeutral(new BigDecimal(text), type);
      default -> text;
    };
  }

  /** Text without a type becomes a value of whichever type the column has. */
  @Override
  protected void bind(
      PreparedStatement statement,
      int index,
      @Nullable Object value,
      DataType type,
      Session session)
      throws SQLException {
    if (value instanceof byte[] bytes) {
      statement.setBytes(index, bytes);
    } else {
      // A dialect's own text of a float may have too few digits.
      statement.setObject(
          index,
          value == null
              ? null
              : value instanceof Double number
                  ? number.toString()
                  : type.format(value, NeutralValues.DEFAULT_SETTINGS),
          Types.OTHER);
    }
  }
}
