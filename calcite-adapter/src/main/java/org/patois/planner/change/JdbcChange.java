package org.patois.planner.change;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.interop.Source;
import org.patois.interop.Waits;
import org.patois.plan.Plans;
import org.patois.session.Session;
import org.patois.standard.call.Linkage;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/**
 * Writes computed rows to a table of a JDBC schema, in one transaction. Calcite's own operator
 * needs the database to compute them, and writes NULL in place of a default.
 *
 * <p>A row is found again by its primary key or, without one, by all the columns that the statement
 * read. Each write must count as many rows as were read with that key.
 */
final class JdbcChange extends RowChange {

  private final Linkage linkage;
  private final JdbcTable table;
  private final JdbcParameters parameters;
  private final List<Column> columns;
  private final boolean hasPrimaryKey;
  private final List<Integer> key;
  private final List<DataType> types;

  JdbcChange(Dialect dialect, Linkage linkage, HostChange change, JdbcTable table) {
    super(change);
    this.linkage = linkage;
    this.table = table;
    this.columns = change.table().columns();
    this.parameters = new JdbcParameters(dialect, change.table());
    Set<String> primary = change.oldWidth() == 0 ? Set.of() : primaryKey(table);

    // Beside a primary key, the other columns that were read show a concurrent change.
    this.hasPrimaryKey = !primary.isEmpty();
    this.key =
        IntStream.range(0, change.oldWidth())
            .filter(
                i ->
                    primary.contains(columns.get(i).name())
                        || (change.read().get(i) && (!hasPrimaryKey || parameters.isComparable(i))))
            .boxed()
            .toList();
    this.types = Plans.types(rows());
  }

  private static Set<String> primaryKey(JdbcTable table) {
    Set<String> names = new HashSet<>();
    try (Connection connection = table.jdbcSchema.getDataSource().getConnection();
        ResultSet found =
            connection
                .getMetaData()
                .getPrimaryKeys(table.jdbcCatalogName, table.jdbcSchemaName, table.jdbcTableName)) {
      while (found.next()) {
        names.add(found.getString("COLUMN_NAME"));
      }
    } catch (SQLException e) {
      throw Source.error(e);
    }
    return names;
  }

  /** The query that this takes its rows from: the key, and then the new values. */
  RelNode rows() {
    return change.rowsWith(key);
  }

  @Override
  public String name() {
    return "JdbcTableModify";
  }

  @Override
  int width() {
    return key.size() + change.assigned().size();
  }

  @Override
  void write(List<@Nullable Object[]> rows, DataContext context) {
    Session session = linkage.session(context);
    try (Connection connection = table.jdbcSchema.getDataSource().getConnection()) {
      // A connection that does not commit by itself is within a transaction of the host's.
      Savepoint start = connection.getAutoCommit() ? null : connection.setSavepoint();
      connection.setAutoCommit(false);
      try {
        writeAll(rows, connection, session);
        if (start == null) {
          connection.commit();
        }
      } catch (SQLException | RuntimeException | Error e) {
        if (start == null) {
          connection.rollback();
        } else {
          connection.rollback(start);
        }
        throw e;
      } finally {
        connection.setAutoCommit(start == null);
      }
    } catch (SQLException e) {
      throw Source.error(e);
    }
  }

  private void writeAll(List<@Nullable Object[]> rows, Connection connection, Session session)
      throws SQLException {
    Map<String, PreparedStatement> statements = new HashMap<>();
    try {
      for (List<@Nullable Object[]> alike :
          change.oldWidth() == 0 ? Lists.partition(rows, 1) : inSafeOrder(rows)) {
        @Nullable Object[] row = alike.get(0);
        String sql = sql(row);
        if (!statements.containsKey(sql)) {
          statements.put(sql, connection.prepareStatement(sql));
        }
        PreparedStatement statement = requireNonNull(statements.get(sql));
        bind(statement, row, session);
        int count = Waits.stoppable(session, statement::cancel, statement::executeUpdate);
        if (change.oldWidth() > 0 && count != alike.size()) {
          throw hasPrimaryKey
              ? SqlState.SERIALIZATION_FAILURE.error(
                  "a row of %s changed while the statement ran", change.table().name())
              : indistinct();
        }
      }
    } finally {
      for (PreparedStatement statement : statements.values()) {
        statement.close();
      }
    }
  }

  private SqlError indistinct() {
    return SqlError.unsupported(
        "this change of " + change.table().name() + ", whose rows no primary key tells apart,");
  }

  /** The rows by key. One that takes on the key of others is written after them. */
  private List<List<@Nullable Object[]>> inSafeOrder(List<@Nullable Object[]> rows) {
    List<DataType> keyTypes = types.subList(0, key.size());
    Map<List<String>, List<@Nullable Object[]>> pending = new LinkedHashMap<>();
    for (@Nullable Object[] row : rows) {
      List<@Nullable Object[]> alike =
          pending.computeIfAbsent(identity(row, keyTypes), absent -> new ArrayList<>());
      if (!alike.isEmpty() && !identity(alike.get(0), types).equals(identity(row, types))) {
        throw indistinct();
      }
      alike.add(row);
    }
    List<List<@Nullable Object[]>> ordered = new ArrayList<>();
    for (List<String> first : List.copyOf(pending.keySet())) {
      Deque<List<@Nullable Object[]>> chain = new ArrayDeque<>();
      for (List<@Nullable Object[]> next = pending.remove(first);
          next != null;
          next = pending.remove(identity(newKey(next.get(0)), keyTypes))) {
        chain.push(next);
      }
      ordered.addAll(chain);
    }
    return ordered;
  }

  private @Nullable Object[] newKey(@Nullable Object[] row) {
    @Nullable Object[] after = new Object[key.size()];
    for (int i = 0; i < after.length; i++) {
      int place = change.assigned().indexOf(key.get(i));
      after[i] = row[place < 0 ? i : key.size() + place];
    }
    return after;
  }

  private String sql(@Nullable Object[] row) {
    String name = table.tableName().toSqlString(table.jdbcSchema.dialect).getSql();
    List<String> assigned = change.assigned().stream().map(this::quoted).toList();
    StringJoiner where = new StringJoiner(" AND ", " WHERE ", "").setEmptyValue("");
    for (int i = 0; i < key.size(); i++) {
      where.add(quoted(key.get(i)) + (row[i] == null ? " IS NULL" : " = ?"));
    }
    return switch (change.kind()) {
      case INSERT ->
          assigned.isEmpty()
              ? "INSERT INTO " + name + " DEFAULT VALUES"
              : "INSERT INTO %s (%s) VALUES (%s)"
                  .formatted(
                      name,
                      String.join(", ", assigned),
                      String.join(", ", Collections.nCopies(assigned.size(), "?")));
      case UPDATE -> "UPDATE " + name + " SET " + String.join(" = ?, ", assigned) + " = ?" + where;
      default -> "DELETE FROM " + name + where;
    };
  }

  private String quoted(int column) {
    return table.jdbcSchema.dialect.quoteIdentifier(columns.get(column).name());
  }

  private void bind(PreparedStatement statement, @Nullable Object[] row, Session session)
      throws SQLException {
    int index = 0;
    for (int column : change.assigned()) {
      int place = key.size() + index;
      parameters.set(statement, ++index, row[place], types.get(place), column, session);
    }
    for (int i = 0; i < key.size(); i++) {
      if (row[i] != null) {
        parameters.set(statement, ++index, row[i], types.get(i), key.get(i), session);
      }
    }
  }
}
