package org.patois.interop;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.typing.Dialect;

/** What one kind of database can compute with the active dialect's meaning, and how it says it. */
abstract class SourceEngine {
  final Dialect dialect;
  private final String family;

  SourceEngine(Dialect dialect, String family) {
    this.dialect = dialect;
    this.family = family;
  }

  static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  /** The connection behind a pool's, if it is of a class that we do not depend on. */
  static @Nullable Connection driversOwn(Connection connection, String className) {
    try {
      ClassLoader loader = Thread.currentThread().getContextClassLoader();
      return (Connection) connection.unwrap(Class.forName(className, false, loader));
    } catch (ClassNotFoundException | SQLException e) {
      return null;
    }
  }

  static String firstValue(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      return result.next() ? result.getString(1) : "";
    }
  }

  /** Whether the dialect is this engine's own, so that their functions are the same. */
  final boolean isNative() {
    return dialect.profile().family().key().equals(family);
  }

  final boolean isDynamic() {
    return dialect.profile().family().key().equals("sqlite");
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
  boolean isEncoded(Term term) {
    return false;
  }

  abstract boolean storesUtf8(Connection connection) throws SQLException;

  abstract List<SourceTable.SourceColumn> describe(SourceLink link, String table);

  /** Whether the source treats each value that a column holds now as the column's type does. */
  boolean isSound(SourceLink link, SourceTable table, SourceTable.SourceColumn column) {
    return true;
  }

  /** Stops a statement, from another thread, while it starts or while its rows are fetched. */
  void cancel(Connection connection, Statement statement) throws SQLException {
    statement.cancel();
  }

  abstract void begin(Connection connection) throws SQLException;

  /** Whether the source has values of a kind, in the dialect's order. */
  abstract boolean holds(Kind kind);

  abstract boolean hasCall(Term call);

  /** Whether calls can fail, and the source may evaluate them ahead of their guards. */
  abstract boolean reordersFailures();

  abstract String value(Term constant, SourceWriter writer);

  /** A value whose text sorts by code point. */
  abstract String ordered(String sql, Kind kind);

  /** The operands of a comparison or IN. */
  abstract List<String> comparands(Term comparison, SourceWriter writer);

  abstract String like(String value, Term.Like like, SourceWriter writer);

  abstract String call(Term call, SourceWriter writer);

  abstract String aggregate(String name, String argument);

  /** The statement for a SELECT whose outputs are called c0, c1 and so on. */
  abstract String finish(String select, List<Term> outputs);

  abstract @Nullable Object read(ResultSet rows, int index, Term output) throws SQLException;
}
