package org.patois.jdbc;

import com.google.common.primitives.Ints;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Arguments;
import org.patois.engine.Engine;
import org.patois.engine.ParsedStatement;
import org.patois.engine.Result;
import org.patois.engine.Script;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.type.Field;

/** A statement. A script gives one result for each of its statements. */
class PatoisStatement extends JdbcWrapper implements Statement {
  final PatoisConnection connection;
  final Engine engine;
  private final Deque<Result> pending = new ArrayDeque<>();
  private final List<String> batch = new ArrayList<>();
  private @Nullable Result current;
  private @Nullable PatoisResultSet resultSet;
  private volatile boolean running;
  private boolean closed;
  private boolean closeOnCompletion;
  private boolean poolable;
  private int timeoutSeconds;
  private int fetchSize;
  private long maxRows;

  /** Work on the engine, which may fail with its errors. */
  interface Work<T> {
    T run() throws SQLException;
  }

  PatoisStatement(PatoisConnection connection) {
    this.connection = connection;
    this.engine = connection.engine;
  }

  static void refuseKeys(int generatedKeys) throws SQLException {
    if (generatedKeys != NO_GENERATED_KEYS) {
      throw Errors.unsupported("returning generated keys");
    }
  }

  final void checkOpen() throws SQLException {
    connection.checkOpen();
    if (closed) {
      throw Errors.of(SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, "the statement is closed");
    }
  }

  final Script parse(String sql, boolean prepared) throws SQLException {
    try {
      return engine.parse(sql, prepared);
    } catch (SqlError e) {
      throw Errors.of(e, sql);
    }
  }

  /** Runs work so that {@link #cancel} and the timeout can stop it. */
  final <T> T supervised(String text, Work<T> work) throws SQLException {
    checkOpen();
    discardResults();
    connection.beforeStatement();
    return stoppable(text, work);
  }

  private void discardResults() {
    pending.forEach(Result::close);
    pending.clear();
    advance();
  }

  final <T> T stoppable(String text, Work<T> work) throws SQLException {
    engine.session().clearCancel();
    running = true;
    CompletableFuture<Boolean> finished =
        timeoutSeconds == 0
            ? null
            : new CompletableFuture<Boolean>()
                .completeOnTimeout(false, timeoutSeconds, TimeUnit.SECONDS);
    if (finished != null) {
      finished.thenAccept(
          inTime -> {
            if (!inTime) {
              stop("statement timeout");
            }
          });
    }
    try {
      return work.run();
    } catch (SqlError e) {
      throw Errors.of(e, text);
    } finally {
      running = false;
      if (finished != null) {
        finished.complete(true);
      }
    }
  }

  private void stop(String reason) {
    if (running) {
      engine.session().cancel(reason);
    }
  }

  final boolean run(Script script, Arguments arguments) throws SQLException {
    return supervised(
        script.text(),
        () -> {
          for (ParsedStatement statement : script.statements()) {
            pending.add(engine.execute(statement, arguments));
          }
          return advance();
        });
  }

  /** Moves to the next result, and says whether it has rows. */
  private boolean advance() {
    if (resultSet != null) {
      resultSet.release();
    }
    current = pending.poll();
    List<Field> columns = current == null ? null : current.columns();
    if (current == null || columns == null) {
      resultSet = null;
      return false;
    }
    resultSet = new PatoisResultSet(this, columns, new RowWindow(this, current, maxRows));
    return true;
  }

  final ResultSet onlyResultSet() throws SQLException {
    if (resultSet == null) {
      throw Errors.of(SqlState.NO_DATA, "the statement returned no result set");
    }
    return resultSet;
  }

  final long onlyCount() throws SQLException {
    if (resultSet != null) {
      throw Errors.of(
          SqlState.TOO_MANY_RESULTS, "the statement returned a result set where none was expected");
    }
    return Math.max(0, getLargeUpdateCount());
  }

  /** Runs the items of a batch in turn, up to the first that fails. */
  static <T> long[] runEach(List<T> items, BatchItem<T> item) throws SQLException {
    long[] counts = new long[items.size()];
    for (int i = 0; i < counts.length; i++) {
      try {
        counts[i] = item.run(items.get(i));
      } catch (SQLException e) {
        throw new BatchUpdateException(
            e.getMessage(), e.getSQLState(), e.getErrorCode(), Arrays.copyOf(counts, i), e);
      }
    }
    return counts;
  }

  /** Runs one item of a batch, and gives its count. */
  interface BatchItem<T> {
    long run(T item) throws SQLException;
  }

  void resultSetClosed() {
    closed |= closeOnCompletion && pending.isEmpty();
  }

  @Override
  public boolean execute(String sql) throws SQLException {
    checkOpen();
    connection.beforeStatement();
    return run(parse(sql, false), Arguments.NONE);
  }

  @Override
  public boolean execute(String sql, int generatedKeys) throws SQLException {
    refuseKeys(generatedKeys);
    return execute(sql);
  }

  @Override
  public boolean execute(String sql, int[] columns) throws SQLException {
    return execute(sql, RETURN_GENERATED_KEYS);
  }

  @Override
  public boolean execute(String sql, String[] columns) throws SQLException {
    return execute(sql, RETURN_GENERATED_KEYS);
  }

  @Override
  public ResultSet executeQuery(String sql) throws SQLException {
    execute(sql);
    return onlyResultSet();
  }

  @Override
  public long executeLargeUpdate(String sql) throws SQLException {
    execute(sql);
    return onlyCount();
  }

  @Override
  public int executeUpdate(String sql) throws SQLException {
    return Ints.saturatedCast(executeLargeUpdate(sql));
  }

  @Override
  public int executeUpdate(String sql, int generatedKeys) throws SQLException {
    refuseKeys(generatedKeys);
    return executeUpdate(sql);
  }

  @Override
  public int executeUpdate(String sql, int[] columns) throws SQLException {
    return executeUpdate(sql, RETURN_GENERATED_KEYS);
  }

  @Override
  public int executeUpdate(String sql, String[] columns) throws SQLException {
    return executeUpdate(sql, RETURN_GENERATED_KEYS);
  }

  @Override
  public void addBatch(String sql) throws SQLException {
    checkOpen();
    batch.add(sql);
  }

  @Override
  public void clearBatch() {
    batch.clear();
  }

  @Override
  public long[] executeLargeBatch() throws SQLException {
    List<String> statements = List.copyOf(batch);
    batch.clear();
    return runEach(statements, this::executeLargeUpdate);
  }

  @Override
  public int[] executeBatch() throws SQLException {
    return Arrays.stream(executeLargeBatch()).mapToInt(Ints::saturatedCast).toArray();
  }

  @Override
  public @Nullable ResultSet getResultSet() throws SQLException {
    checkOpen();
    return resultSet;
  }

  @Override
  public long getLargeUpdateCount() throws SQLException {
    checkOpen();
    return current == null || resultSet != null ? -1 : current.count();
  }

  @Override
  public int getUpdateCount() throws SQLException {
    return Ints.saturatedCast(getLargeUpdateCount());
  }

  @Override
  public boolean getMoreResults() throws SQLException {
    return getMoreResults(CLOSE_CURRENT_RESULT);
  }

  @Override
  public boolean getMoreResults(int previous) throws SQLException {
    checkOpen();
    resultSet = previous == KEEP_CURRENT_RESULT ? null : resultSet;
    return advance();
  }

  @Override
  public ResultSet getGeneratedKeys() throws SQLException {
    throw Errors.unsupported("returning generated keys");
  }

  @Override
  public void cancel() {
    stop("user request");
  }

  @Override
  public void close() {
    closed = true;
    discardResults();
  }

  @Override
  public boolean isClosed() {
    return closed || connection.isClosed();
  }

  @Override
  public Connection getConnection() {
    return connection;
  }

  private static int notNegative(int value) throws SQLException {
    if (value < 0) {
      throw Errors.of(SqlState.INVALID_PARAMETER_VALUE, "the value must not be negative");
    }
    return value;
  }

  @Override
  public int getQueryTimeout() {
    return timeoutSeconds;
  }

  @Override
  public void setQueryTimeout(int seconds) throws SQLException {
    timeoutSeconds = notNegative(seconds);
  }

  @Override
  public int getMaxRows() {
    return Ints.saturatedCast(maxRows);
  }

  @Override
  public void setMaxRows(int rows) throws SQLException {
    maxRows = notNegative(rows);
  }

  @Override
  public int getFetchSize() {
    return fetchSize;
  }

  @Override
  public void setFetchSize(int rows) throws SQLException {
    fetchSize = notNegative(rows);
  }

  @Override
  public int getMaxFieldSize() {
    return 0;
  }

  @Override
  public void setMaxFieldSize(int bytes) throws SQLException {
    if (notNegative(bytes) > 0) {
      throw Errors.unsupported("a maximum field size");
    }
  }

  /** Escapes in braces are never translated, and so are syntax errors either way. */
  @Override
  public void setEscapeProcessing(boolean enable) {}

  @Override
  public void setCursorName(String name) throws SQLException {
    throw Errors.unsupported("a named cursor");
  }

  /** A hint, which rows that are in memory do not need. */
  @Override
  public void setFetchDirection(int direction) {}

  @Override
  public int getFetchDirection() {
    return ResultSet.FETCH_FORWARD;
  }

  @Override
  public int getResultSetConcurrency() {
    return ResultSet.CONCUR_READ_ONLY;
  }

  @Override
  public int getResultSetType() {
    return ResultSet.TYPE_SCROLL_INSENSITIVE;
  }

  @Override
  public int getResultSetHoldability() {
    return ResultSet.HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public @Nullable SQLWarning getWarnings() {
    return null;
  }

  @Override
  public void clearWarnings() {}

  @Override
  public void setPoolable(boolean on) {
    poolable = on;
  }

  @Override
  public boolean isPoolable() {
    return poolable;
  }

  @Override
  public void closeOnCompletion() {
    closeOnCompletion = true;
  }

  @Override
  public boolean isCloseOnCompletion() {
    return closeOnCompletion;
  }
}
