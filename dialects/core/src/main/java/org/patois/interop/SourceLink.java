package org.patois.interop;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.session.Session;

/** One connection to a source, on which the session's cancellation ends every wait. */
public final class SourceLink implements AutoCloseable {
  private static final int FETCH_SIZE = 1000;

  public final Connection connection;
  private final SourceEngine engine;
  private final Session session;
  private final Map<Object, PreparedStatement> statements = new IdentityHashMap<>();
  private boolean inSnapshot;
  private boolean wasAutoCommit;

  /** Reads what it wants from the current row. */
  public interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  SourceLink(Source source, Session session) {
    this.engine = source.engine;
    this.session = session;
    this.connection = Waits.interruptible(session, source.dataSource::getConnection);
  }

  /** Opens a link on which all reads see one state of the database. */
  public static SourceLink toSnapshot(Source source, Session session) {
    SourceLink link = new SourceLink(source, session);
    try {
      link.wasAutoCommit = link.connection.getAutoCommit();
      link.connection.setAutoCommit(false);
      link.inSnapshot = true;
      link.engine.begin(link.connection);
      return link;
    } catch (SQLException e) {
      link.close();
      throw Source.error(e);
    }
  }

  /**
   * Starts a query. The supplier gives each row, as {@link SourceQuery#read} does, and then null.
   *
   * @param reader who asks; its statement is used again when it asks again
   */
  @SuppressWarnings("NullAway") // It cannot follow a nullable array through a type argument.
  public Supplier<@Nullable Object @Nullable []> stream(SourceQuery query, Object reader) {
    PreparedStatement statement = statements.computeIfAbsent(reader, absent -> prepare(query));
    Waits.Stop stop = () -> engine.cancel(connection, statement);
    ResultSet rows = Waits.stoppable(session, stop, statement::executeQuery);
    Waits.Work<@Nullable Object @Nullable []> next = () -> rows.next() ? query.read(rows) : null;
    return () -> Waits.stoppable(session, stop, next);
  }

  private PreparedStatement prepare(SourceQuery query) {
    // The planner asked the same, but of an earlier state.
    if (!query.computedColumns().allMatch(column -> engine.isSound(this, query.table, column))) {
      throw SqlState.SERIALIZATION_FAILURE.error(
          "the table %s changed in its source while the statement was planned", query.table.name());
    }
    try {
      PreparedStatement statement = query.prepare(connection);
      statement.setFetchSize(FETCH_SIZE);
      return statement;
    } catch (SQLException e) {
      throw Source.error(e);
    }
  }

  /** All rows of a query about the source itself. */
  public <T> List<T> list(String sql, RowReader<T> reader) {
    List<T> items = new ArrayList<>();
    all(sql, row -> items.add(reader.read(row)));
    return items;
  }

  /** Whether all rows of a query pass a test. It stops at the first that does not. */
  public boolean all(String sql, RowReader<Boolean> test) {
    try (Statement statement = connection.createStatement()) {
      return Waits.stoppable(
          session,
          () -> engine.cancel(connection, statement),
          () -> {
            ResultSet rows = statement.executeQuery(sql);
            while (rows.next()) {
              if (!test.read(rows)) {
                return false;
              }
            }
            return true;
          });
    } catch (SQLException e) {
      throw Source.error(e);
    }
  }

  @Override
  public void close() {
    try (connection) {
      for (PreparedStatement statement : statements.values()) {
        statement.close();
      }
      if (inSnapshot) {
        connection.rollback();
        connection.setAutoCommit(wasAutoCommit);
      }
    } catch (SQLException e) {
      throw Source.error(e);
    }
  }
}
