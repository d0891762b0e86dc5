package org.patois.interop;

import com.google.common.base.Strings;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.IntFunction;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.HostTable;
import org.patois.error.SqlError;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/** A table in a PostgreSQL or SQLite database, as a dialect sees it. */
public final class SourceTable implements HostTable {
  /**
   * One of its columns.
   *
   * @param kind how the source may compute with it
   * @param sql its value in the source's SQL
   * @param check a condition that raises an error for a value of another type; empty if there can
   *     be none
   */
  record SourceColumn(Column column, Kind kind, String sql, String check) {}

  public final DataSource dataSource;
  final SourceEngine engine;
  final String sql;
  final List<SourceColumn> sourceColumns;
  private final String name;

  private SourceTable(
      DataSource dataSource,
      SourceEngine engine,
      String name,
      String sql,
      List<SourceColumn> columns) {
    this.dataSource = dataSource;
    this.engine = engine;
    this.name = name;
    this.sql = sql;
    this.sourceColumns = columns;
  }

  /** Describes a table; null if its database is neither PostgreSQL nor SQLite in UTF-8. */
  public static @Nullable SourceTable of(
      Dialect dialect, DataSource dataSource, @Nullable String schema, String name) {
    try (Connection connection = dataSource.getConnection()) {
      SourceEngine engine =
          switch (connection.getMetaData().getDatabaseProductName()) {
            case "PostgreSQL" -> new PostgresSource(dialect);
            case "SQLite" -> new SqliteSource(dialect);
            default -> null;
          };
      if (engine == null || !engine.storesUtf8(connection)) {
        return null;
      }
      String sql =
          (Strings.isNullOrEmpty(schema) ? "" : SourceEngine.quote(schema) + ".")
              + SourceEngine.quote(name);
      return new SourceTable(dataSource, engine, name, sql, engine.describe(connection, sql));
    } catch (SQLException e) {
      throw SourceEngine.translate(e);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Column> columns() {
    return sourceColumns.stream().map(SourceColumn::column).toList();
  }

  @Override
  public boolean foldsNames() {
    return !engine.isNative();
  }

  public Term column(int index) {
    SourceColumn column = sourceColumns.get(index);
    return Term.column(index, column.kind(), column.column().type());
  }

  /** Translates expressions over some terms of this table into what its database can compute. */
  public Terms terms(Session session, IntFunction<Term> columns) {
    return new Terms(engine.dialect, session, columns, engine::accepts);
  }

  /** Readies a connection to stream rows from one snapshot. Its user ends with a rollback. */
  public void begin(Connection connection) throws SQLException {
    connection.setAutoCommit(false);
    engine.begin(connection);
  }

  /** The source's error, with its SQLSTATE. */
  public static SqlError error(SQLException cause) {
    return SourceEngine.translate(cause);
  }

  /** Whether the source can sort by an output that it computes. */
  public boolean sorts(Term output) {
    return output.parts().noneMatch(engine::isEncoded);
  }
}
