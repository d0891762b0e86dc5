package org.patois.execution;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.patois.interop.SourceQuery;
import org.patois.interop.SourceTable;
import org.patois.session.Session;

/** Streams the rows of a query from a JDBC source. */
final class SourceOperator implements Operator {
  private static final int FETCH_SIZE = 1000;

  private final SourceQuery query;

  SourceOperator(SourceQuery query) {
    this.query = query;
  }

  /** One connection serves all of a statement's reads of a source, so that they see one state. */
  private static final class Link implements Execution.Resource {
    private final Connection connection;
    private final boolean autoCommit;
    private final Map<SourceOperator, PreparedStatement> statements = new HashMap<>();

    Link(SourceTable table) throws SQLException {
      connection = table.dataSource.getConnection();
      try {
        autoCommit = connection.getAutoCommit();
        table.begin(connection);
      } catch (SQLException e) {
        connection.close();
        throw e;
      }
    }

    PreparedStatement statement(SourceOperator reader) throws SQLException {
      PreparedStatement statement = statements.get(reader);
      if (statement == null) {
        statement = reader.query.prepare(connection);
        statement.setFetchSize(FETCH_SIZE);
        statements.put(reader, statement);
      }
      return statement;
    }

    @Override
    public void close() {
      try (connection) {
        for (PreparedStatement statement : statements.values()) {
          statement.close();
        }
        connection.rollback();
        connection.setAutoCommit(autoCommit);
      } catch (SQLException e) {
        throw SourceTable.error(e);
      }
    }
  }

  /** Work that waits for the source. */
  private interface Wait<T extends @Nullable Object> {
    T run() throws SQLException;
  }

  private static <T extends @Nullable Object> T await(
      Session session, @Nullable Runnable interruption, Wait<T> work) {
    session.onCancel(interruption);
    try {
      session.checkCancelled();
      return work.run();
    } catch (SQLException e) {
      session.checkCancelled();
      throw SourceTable.error(e);
    } finally {
      session.onCancel(null);
    }
  }

  private static void cancel(Statement statement) {
    try {
      statement.cancel();
    } catch (SQLException e) {
      throw SourceTable.error(e);
    }
  }

  @Override
  public Rows open(Execution execution) {
    return Rows.later(() -> read(execution));
  }

  @SuppressWarnings("NullAway")
  private Rows read(Execution execution) {
    Session session = execution.session();
    Link link =
        execution.resource(
            query.table.dataSource, () -> await(session, null, () -> new Link(query.table)));
    PreparedStatement statement = await(session, null, () -> link.statement(this));
    Runnable interruption = () -> cancel(statement);
    ResultSet rows = await(session, interruption, statement::executeQuery);
    return () -> await(session, interruption, () -> rows.next() ? query.read(rows) : null);
  }
}
