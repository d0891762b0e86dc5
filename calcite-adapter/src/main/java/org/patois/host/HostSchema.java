package org.patois.host;

import com.google.common.base.Throwables;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.HostTable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.interop.SourceTable;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/** Finds a host's tables by the names in a statement. */
public final class HostSchema implements HostTable.Finder {
  final Dialect dialect;
  final Session session;
  final SchemaPlus root;
  private final SchemaPlus current;
  private final Runnable release;

  /** Takes the schema in which unqualified names are looked up. */
  public HostSchema(Dialect dialect, Session session, SchemaPlus current) {
    this(dialect, session, current, () -> {});
  }

  private HostSchema(Dialect dialect, Session session, SchemaPlus current, Runnable release) {
    this.dialect = dialect;
    this.session = session;
    this.current = current;
    this.root = CalciteSchema.from(current).root().plus();
    this.release = release;
  }

  /** Opens the schemas of a Calcite model: a file's name, or {@code inline:} and its text. */
  public static HostSchema ofModel(Dialect dialect, Session session, String model) {
    Properties properties = new Properties();
    properties.setProperty("model", model);
    try {
      CalciteConnection connection =
          new org.apache.calcite.jdbc.Driver()
              .connect("jdbc:calcite:", properties)
              .unwrap(CalciteConnection.class);
      SchemaPlus root = connection.getRootSchema();
      SchemaPlus current =
          connection.getSchema() == null ? root : root.subSchemas().get(connection.getSchema());
      if (current == null) {
        connection.close();
        throw new SQLException("its default schema " + connection.getSchema() + " does not exist");
      }
      return new HostSchema(dialect, session, current, () -> close(connection));
    } catch (SQLException | RuntimeException e) {
      SqlError error =
          SqlState.CONNECTION_FAILURE.error(
              "cannot open the model: %s", Throwables.getRootCause(e).getMessage());
      error.addSuppressed(e);
      throw error;
    }
  }

  private static void close(Connection connection) {
    try {
      connection.close();
    } catch (SQLException e) {
      throw error(e);
    }
  }

  @Override
  public void close() {
    release.run();
  }

  /** What a host's code threw, with the SQLSTATE of whatever lies behind it. */
  static SqlError error(Exception thrown) {
    for (Throwable cause : Throwables.getCausalChain(thrown)) {
      if (cause instanceof SqlError error) {
        return error;
      } else if (cause instanceof SQLException sql
          && sql.getSQLState() != null
          && !sql.getSQLState().equals("00000")) {
        return SourceTable.error(sql);
      }
    }
    SqlError error =
        SqlState.EXTERNAL_TABLE_ERROR.error(
            "the host's table failed: %s", Throwables.getRootCause(thrown));
    error.addSuppressed(thrown);
    return error;
  }

  @Override
  public @Nullable HostTable find(List<String> names) {
    try {
      HostTable table = find(current, names);
      return table == null && current.getParentSchema() != null ? find(root, names) : table;
    } catch (RuntimeException e) {
      throw error(e);
    }
  }

  private @Nullable HostTable find(SchemaPlus start, List<String> names) {
    CalciteSchema schema = CalciteSchema.from(start);
    for (String name : Util.skipLast(names)) {
      CalciteSchema exact = schema.getSubSchema(name, true);
      schema = exact != null ? exact : schema.getSubSchema(name, false);
      if (schema == null) {
        return null;
      }
    }
    for (boolean exactly : new boolean[] {true, false}) {
      CalciteSchema.TableEntry entry = schema.getTable(Util.last(names), exactly);
      entry = entry != null ? entry : view(schema, Util.last(names), exactly);
      if (entry != null) {
        return wrap(entry);
      }
    }
    return null;
  }

  /** Calcite would name the entry as it was asked for, rather than as it is declared. */
  private static CalciteSchema.@Nullable TableEntry view(
      CalciteSchema schema, String name, boolean exactly) {
    return schema.getFunctionNames().stream()
        .filter(own -> exactly ? own.equals(name) : own.equalsIgnoreCase(name))
        .findFirst()
        .map(own -> schema.getTableBasedOnNullaryFunction(own, true))
        .orElse(null);
  }

  private HostTable wrap(CalciteSchema.TableEntry entry) {
    HostTable source =
        entry.getTable() instanceof JdbcTable jdbc
            ? SourceTable.of(
                dialect, jdbc.jdbcSchema.getDataSource(), jdbc.jdbcSchemaName, jdbc.jdbcTableName)
            : null;
    return source != null ? source : new CalciteTable(this, entry.path(), entry.getTable());
  }

  @Override
  public Map<List<String>, Boolean> list() {
    Map<List<String>, Boolean> tables = new LinkedHashMap<>();
    try {
      list(CalciteSchema.from(root), tables);
    } catch (RuntimeException e) {
      throw error(e);
    }
    return tables;
  }

  private static void list(CalciteSchema schema, Map<List<String>, Boolean> tables) {
    schema.getTableNames().forEach(name -> tables.put(schema.path(name), false));
    schema
        .getTablesBasedOnNullaryFunctions()
        .keySet()
        .forEach(name -> tables.put(schema.path(name), true));
    schema.getSubSchemaMap().values().stream()
        .filter(inner -> !inner.path(null).equals(List.of("metadata")))
        .forEach(inner -> list(inner, tables));
  }
}
