package org.patois.host;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.base.Throwables;
import com.google.common.collect.MapMaker;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Table;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.HostTable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.interop.Source;
import org.patois.interop.Waits;
import org.patois.plan.Relation;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/** Finds a host's tables by the names in a statement. */
public final class HostSchema implements HostTable.Finder {
  final Dialect dialect;
  final Session session;
  public final SchemaPlus root;
  private final SchemaPlus current;
  private final Runnable release;
  final boolean usesSources;
  private final Supplier<HostFunctions> functions;
  private final Map<DataSource, Optional<Source>> sources = new IdentityHashMap<>();

  /** Each table that we read from its database ourselves, as Calcite has it. */
  private final Map<Relation, Found> behindSources = new MapMaker().weakKeys().makeMap();

  private final Set<List<String>> leftToAdapter = new HashSet<>();

  /** A table under the path by which its schema declares it. */
  private record Found(List<String> path, Table table) {}

  /** Takes the schema in which unqualified names are looked up. */
  public HostSchema(Dialect dialect, Session session, SchemaPlus current) {
    this(dialect, session, current, SqlOperatorTables.of(), () -> {}, true);
  }

  /** A schema whose JDBC tables are left to Calcite's own adapter, as all its others are. */
  static HostSchema forPlanning(
      Dialect dialect, Session session, SchemaPlus current, SqlOperatorTable operators) {
    return new HostSchema(dialect, session, current, operators, () -> {}, false);
  }

  private HostSchema(
      Dialect dialect,
      Session session,
      SchemaPlus current,
      SqlOperatorTable operators,
      Runnable release,
      boolean usesSources) {
    this.functions = Suppliers.memoize(() -> new HostFunctions(this, current, operators));
    this.usesSources = usesSources;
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
      // A model's view may read a database whose tables no statement names.
      CalciteSchema.from(root).getSubSchemaMap().values().forEach(HostSchema::unlimitPool);
      return new HostSchema(
          dialect, session, current, SqlOperatorTables.of(), () -> close(connection), true);
    } catch (SQLException | RuntimeException e) {
      SqlError error =
          SqlState.CONNECTION_FAILURE.error(
              "cannot open the model: %s", Throwables.getRootCause(e).getMessage());
      error.addSuppressed(e);
      throw error;
    }
  }

  private static void unlimitPool(CalciteSchema schema) {
    if (schema.schema instanceof JdbcSchema jdbc) {
      JdbcSchemas.unlimitPool(jdbc);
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
  public static SqlError error(Throwable thrown) {
    for (Throwable cause : Throwables.getCausalChain(thrown)) {
      if (cause instanceof SqlError error) {
        return error;
      } else if (cause instanceof SQLException sql
          && sql.getSQLState() != null
          && !sql.getSQLState().equals("00000")) {
        return Source.error(sql);
      }
    }
    SqlError error =
        SqlState.EXTERNAL_TABLE_ERROR.error(
            "the host's table or function failed: %s", Throwables.getRootCause(thrown));
    error.addSuppressed(thrown);
    return error;
  }

  @Override
  public @Nullable HostTable find(List<String> names) {
    try {
      return Waits.interruptible(session, () -> findNearest(names)).map(this::wrap).orElse(null);
    } catch (RuntimeException e) {
      throw error(e);
    }
  }

  @Override
  public List<Routine> functions(List<String> names) {
    return functions.get().find(names);
  }

  @Override
  public Routine forCall(Routine overload, List<RexNode> arguments) {
    try {
      return functions.get().forCall(overload, arguments);
    } catch (RuntimeException e) {
      throw error(e);
    }
  }

  private Optional<Found> findNearest(List<String> names) throws SQLException {
    Found near = find(current, names);
    return Optional.ofNullable(
        near == null && current.getParentSchema() != null ? find(root, names) : near);
  }

  private static @Nullable Found find(SchemaPlus start, List<String> names) throws SQLException {
    CalciteSchema schema = CalciteSchema.from(start);
    for (String name : Util.skipLast(names)) {
      CalciteSchema exact = schema.getSubSchema(name, true);
      schema = exact != null ? exact : schema.getSubSchema(name, false);
      if (schema == null) {
        return null;
      }
    }
    unlimitPool(schema);
    for (boolean exactly : new boolean[] {true, false}) {
      Found found = table(schema, Util.last(names), exactly);
      if (found != null) {
        return found;
      }
      CalciteSchema.TableEntry view = view(schema, Util.last(names), exactly);
      if (view != null) {
        return new Found(view.path(), view.getTable());
      }
    }
    return null;
  }

  private static @Nullable Found table(CalciteSchema schema, String name, boolean exactly)
      throws SQLException {
    CalciteSchema.TableEntry entry = schema.getTable(name, exactly);
    if (entry == null) {
      return null;
    }
    Table table =
        schema.schema instanceof JdbcSchema && entry.getTable() instanceof JdbcTable match
            ? JdbcSchemas.exactly(match, entry.name)
            : entry.getTable();
    return table == null ? null : new Found(entry.path(), table);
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

  private HostTable wrap(Found found) {
    if (usesSources
        && !leftToAdapter.contains(found.path())
        && found.table() instanceof JdbcTable jdbc) {
      JdbcSchemas.unlimitPool(jdbc.jdbcSchema);
      Optional<Source> source =
          sources.computeIfAbsent(
              jdbc.jdbcSchema.getDataSource(),
              pool -> Optional.ofNullable(Source.of(dialect, session, pool)));
      if (source.isPresent()) {
        HostTable table = source.get().table(session, jdbc.jdbcSchemaName, jdbc.jdbcTableName);
        behindSources.put(table, found);
        return table;
      }
    }
    return new CalciteTable(this, found.path(), found.table());
  }

  /** From now on, a table is found with the types that the host's adapter gives it. */
  public void leaveToAdapter(CalciteTable table) {
    leftToAdapter.add(table.path);
  }

  /**
   * A table that was found here, as the host's adapter offers it. Null for any other, and if the
   * adapter cannot describe it.
   */
  public @Nullable CalciteTable adapterOf(Relation table) {
    Found found = behindSources.get(table);
    if (found == null) {
      return table instanceof CalciteTable own ? own : null;
    }
    try {
      return new CalciteTable(this, found.path(), found.table());
    } catch (RuntimeException hasUnknownType) {
      return null;
    }
  }

  /** Calcite's own object for a table that was found here. */
  public Table unwrap(HostTable table) {
    return table instanceof CalciteTable own
        ? own.table
        : requireNonNull(behindSources.get(table)).table();
  }

  @Override
  public Map<List<String>, String> list() {
    Map<List<String>, String> tables = new LinkedHashMap<>();
    try {
      list(CalciteSchema.from(root), tables);
    } catch (SQLException | RuntimeException e) {
      throw error(e);
    }
    return tables;
  }

  private static void list(CalciteSchema schema, Map<List<String>, String> tables)
      throws SQLException {
    Map<String, String> types = new HashMap<>();
    for (String name : schema.getTableNames()) {
      CalciteSchema.TableEntry entry = types.containsKey(name) ? null : schema.getTable(name, true);
      if (entry != null) {
        if (entry.getTable() instanceof JdbcTable jdbc && jdbc.jdbcSchema == schema.schema) {
          types.putAll(JdbcSchemas.typesBeside(jdbc));
        }
        types.putIfAbsent(name, entry.getTable().getJdbcTableType().jdbcName);
      }
      tables.put(schema.path(name), types.getOrDefault(name, "TABLE"));
    }
    schema
        .getTablesBasedOnNullaryFunctions()
        .keySet()
        .forEach(name -> tables.put(schema.path(name), "VIEW"));
    for (CalciteSchema inner : schema.getSubSchemaMap().values()) {
      if (!inner.path(null).equals(List.of("metadata"))) {
        list(inner, tables);
      }
    }
  }
}
