package org.patois.interop;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.rel.type.RelDataType;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** What one kind of database can compute with the active dialect's meaning, and how it says it. */
public abstract class SourceEngine {
  public final Dialect dialect;
  public final Interop interop;
  private final String family;

  protected SourceEngine(Dialect dialect, String family) {
    this.dialect = dialect;
    this.interop = Interop.of(dialect);
    this.family = family;
  }

  public static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  /** The connection behind a pool's, if it is of a class that we do not depend on. */
  public static @Nullable Connection driversOwn(Connection connection, String className) {
    try {
      ClassLoader loader = Thread.currentThread().getContextClassLoader();
      return (Connection) connection.unwrap(Class.forName(className, false, loader));
    } catch (ClassNotFoundException | SQLException e) {
      return null;
    }
  }

  protected static String firstValue(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      return result.next() ? result.getString(1) : "";
    }
  }

  /** Whether the dialect is this engine's own, so that their functions are the same. */
  public final boolean isNative() {
    return dialect.profile().family().key().equals(family);
  }

  public final boolean isDynamic() {
    return interop instanceof Interop.Dynamic;
  }

  /** Whether the source gives this term its meaning, given that it does so for the operands. */
  final boolean accepts(Term term) {
    if (term.op() == Term.Op.CALL) {
      return isNative() && term.kind() != Kind.OPAQUE && hasCall(term);
    } else if (term.op() != Term.Op.AGGREGATE) {
      return holds(term.kind());
    }
    Kind argument = term.operands().isEmpty() ? Kind.OPAQUE : term.operand(0).kind();
    return switch (String.valueOf(term.detail())) {
      case "count", "count distinct" -> true;
      case "min", "max" -> !Set.of(Kind.BOOLEAN, Kind.UUID, Kind.BYTES).contains(argument);
      case "sum" -> argument == Kind.INTEGER || (isNative() && argument != Kind.OPAQUE);
      case "avg", "total" -> isNative() && argument != Kind.OPAQUE;
      default -> false;
    };
  }

  /** Whether the source gives this term in a form that only {@link #read} understands. */
  protected boolean isEncoded(Term term) {
    return false;
  }

  /** See {@link SourceTable#fitsAdapter}. Takes the way to ask the source. */
  protected boolean fitsAdapter(
      Supplier<SourceLink> opener,
      SourceTable table,
      SourceTable.SourceColumn column,
      RelDataType type) {
    return column.kind() == CalciteTypes.kind(type)
        && column.sql().equals(quote(column.column().name()));
  }

  /**
   * Whether {@link #fitsAdapter} must read a whole column, because its type does not bind its
   * values.
   */
  public boolean auditsColumns() {
    return false;
  }

  protected abstract boolean storesUtf8(Connection connection) throws SQLException;

  protected abstract List<SourceTable.SourceColumn> describe(SourceLink link, String table);

  /** Whether the source treats each value that a column holds now as the column's type does. */
  protected boolean isSound(SourceLink link, SourceTable table, SourceTable.SourceColumn column) {
    return true;
  }

  /** Stops a statement, from another thread, while it starts or while its rows are fetched. */
  protected void cancel(Connection connection, Statement statement) throws SQLException {
    statement.cancel();
  }

  protected abstract void begin(Connection connection) throws SQLException;

  /** Whether the source has values of a kind, in the dialect's order. */
  protected abstract boolean holds(Kind kind);

  protected abstract boolean hasCall(Term call);

  /** Whether calls can fail, and the source may evaluate them ahead of their guards. */
  protected abstract boolean reordersFailures();

  protected abstract String value(Term constant, SourceWriter writer);

  /** A value whose text sorts by code point. */
  protected abstract String ordered(String sql, Kind kind);

  /** The operands of a comparison or IN. */
  protected abstract List<String> comparands(Term comparison, SourceWriter writer);

  protected abstract String like(String value, Term.Like like, SourceWriter writer);

  protected abstract String call(Term call, SourceWriter writer);

  protected abstract String aggregate(String name, String argument);

  /** The statement for a SELECT whose outputs are called c0, c1 and so on. */
  protected abstract String finish(String select, List<Term> outputs);

  protected abstract void bind(
      PreparedStatement statement,
      int index,
      @Nullable Object value,
      DataType type,
      Session session)
      throws SQLException;

  protected abstract @Nullable Object read(ResultSet rows, int index, Term output)
      throws SQLException;
}
