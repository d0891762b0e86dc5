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
import org.jspecify.annotations.Nullable;
import org.patois.engine.Arguments;
import org.patois.engine.Engine;
import org.patois.engine.ParsedStatement;
import org.patois.engine.Result;
import org.patois.engine.RowStream;
import org.patois.engine.Script;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.profile.Switch;
import org.patois.session.Session;

/** A statement. A script gives one result for each of its statements. */
class PatoisStatement extends JdbcWrapper implements Statement {
  final PatoisConnection connection;
  final Engine engine;
  final GeneratedKeys keys;
  private final Stopper stopper;
  private final Deque<Result> pending = new ArrayDeque<>();
  private final List<String> batch = new ArrayList<>();
  private @Nullable Result current;
  private @Nullable PatoisResultSet resultSet;
  private volatile boolean closed;
  private boolean escapeProcessing = true;
  private boolean closeOnCompletion;
  private boolean poolable;

  /** Whether a batch is running, whose queries the maximum of rows does not cut short. */
  private boolean batching;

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
    this.keys = new GeneratedKeys(connection);
    this.stopper = new Stopper(engine.session());
    this.timeoutSeconds = connection.options.queryTimeoutSeconds();
    this.fetchSize = connection.options.fetchSize();
  }

  final void checkOpen() throws SQLException {
    connection.checkOpen();
    if (closed) {
      throw Errors.of(SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, "the statement is closed");
    }
  }

  /** For what only reads an option, which some drivers allow after closing. */
  private void checkAnswers() throws SQLException {
    if (!connection.client.answersWhenClosed()) {
      checkOpen();
    }
  }

  /** Takes the columns of the generated keys, as {@link GeneratedKeys#columns} gives them. */
  final Script parse(String sql, boolean prepared, @Nullable String keyColumns)
      throws SQLException {
    String text = escapeProcessing ? connection.nativeSQL(sql) : sql;
    try {
      Script script = engine.parse(text, prepared);
      return keyColumns == null || !connection.client.returnsRowsAsKeys()
          ? script
          : engine.parse(GeneratedKeys.withReturning(script, keyColumns), prepared);
    } catch (SqlError e) {
      throw connection.error(e, text);
    }
  }

  /** Starts an execution, which {@link #cancel} and the timeout can stop. */
  final <T> T supervised(Work<T> work) throws SQLException {
    checkOpen();
    discardResults();
    keys.clear();
    return stoppable(work);
  }

  private void discardResults() {
    while (!pending.isEmpty()) {
      pending.remove().close();
    }
    advance();
  }

  final <T> T stoppable(Work<T> work) throws SQLException {
    // Another statement of the connection waits here, out of reach of this one's cancellation.
    synchronized (engine) {
      stopper.start(timeoutSeconds);
      Session outer = Session.setRunning(engine.session());
      try {
        connection.checkOpen();
        return work.run();
      } catch (SqlError | VirtualMachineError e) {
        throw connection.error(e, "");
      } finally {
        Session.setRunning(outer);
        stopper.finish();
      }
    }
  }

  /** Does work of several statements, as one transaction where the engine's driver would. */
  private <T> T grouped(Work<T> work) throws SQLException {
    while (engine.startGroup()) {
      try {
        return asGroup(work);
      } catch (SQLException | SqlError e) {
        if (!engine.readyToRepeatGroup()) {
          throw e;
        }
        discardResults();
        keys.clear();
      }
    }
    return work.run();
  }

  private <T> T asGroup(Work<T> work) throws SQLException {
    boolean succeeded = false;
    try {
      T result = work.run();
      succeeded = true;
      return result;
    } finally {
      engine.endGroup(succeeded);
    }
  }

  /** Runs a script, and says whether its first result has rows. */
  final boolean run(Script script, Arguments arguments, boolean wantsKeys) throws SQLException {
    connection.beforeStatement();
    return script.statements().size() > 1
        ? grouped(() -> runInTurn(script, arguments, wantsKeys))
        : runInTurn(script, arguments, wantsKeys);
  }

  private boolean runInTurn(Script script, Arguments arguments, boolean wantsKeys)
      throws SQLException {
    try {
      for (ParsedStatement statement : script.statements()) {
        engine.session().checkCancelled();
        pending.add(
            keys.take(
                statement,
                engine.execute(statement, arguments, batching ? 0 : maxRows),
                wantsKeys));
      }
    } catch (SqlError e) {
      discardResults();
      throw connection.error(e, script.text());
    }
    return advance();
  }

  /** Moves to the next result, and says whether it has rows. */
  private boolean advance() {
    if (resultSet != null) {
      resultSet.release();
    }
    current = pending.poll();
    if (current == null || current.columns() == null) {
      resultSet = null;
      return false;
    }
    resultSet = new PatoisResultSet(this, current, maxRows);
    return true;
  }

  final ResultSet onlyResultSet() throws SQLException {
    if (resultSet == null) {
      throw Errors.of(SqlState.NO_DATA, "the statement returned no result set");
    } else if (!pending.isEmpty()) {
      throw Errors.of(SqlState.TOO_MANY_RESULTS, "the query returned several results");
    }
    return resultSet;
  }

  final long onlyCount() throws SQLException {
    if (resultSet != null) {
      throw Errors.of(
          SqlState.TOO_MANY_RESULTS, "the statement returned a result set where none was expected");
    }
    long count = Math.max(0, getLargeUpdateCount());
    if (!pending.isEmpty() && connection.client.sumsCounts()) {
      count +=
          pending.stream()
              .filter(result -> result.columns() == null)
              .mapToLong(Result::count)
              .sum();
    }
    return count;
  }

  /** Runs the items of a batch in turn, up to the first that fails. */
  final <T> long[] runEach(List<T> items, BatchItem<T> item) throws SQLException {
    long[] counts = new long[items.size()];
    return grouped(
        () -> {
          for (int i = 0; i < counts.length; i++) {
            batching = true;
            try {
              item.run(items.get(i));
              counts[i] = batchCount();
              discardResults();
            } catch (SQLException | SqlError e) {
              discardResults();
              throw batchFailure(
                  e instanceof SQLException own ? own : connection.error(e, ""),
                  Arrays.copyOf(counts, i),
                  counts.length);
            } finally {
              batching = false;
            }
          }
          return counts;
        });
  }

  private long batchCount() throws SQLException {
    if (current == null || resultSet == null) {
      return onlyCount();
    }
    boolean hasRows = !current.rows().isEmpty();
    // A result that streams is computed only as it is read, and may yet fail.
    for (RowStream rest = current.rest(); rest != null && !rest.hasEnded(); ) {
      engine.session().checkCancelled();
      rest.fetch();
    }
    return connection
        .client
        .batchCountOfQuery(hasRows, engine.session())
        .orElseThrow(
            () -> Errors.of(SqlState.TOO_MANY_RESULTS, "a statement of the batch returned rows"));
  }

  /** Whether a batch that fails keeps nothing. */
  final boolean hasAtomicBatches() {
    return engine.dialect().profile().has(Switch.ERROR_ABORTS_TRANSACTION);
  }

  final SQLException batchFailure(SQLException cause, long[] done, int size) {
    long[] counts = done;
    if (hasAtomicBatches()) {
      counts = new long[size];
      Arrays.fill(counts, EXECUTE_FAILED);
    }
    SQLException failure =
        new BatchUpdateException(
            cause.getMessage(), cause.getSQLState(), cause.getErrorCode(), counts, cause);
    failure.setNextException(cause);
    return failure;
  }

  /** Runs one item of a batch. */
  interface BatchItem<T> {
    void run(T item) throws SQLException;
  }

  void resultSetClosed() {
    closed |= closeOnCompletion && pending.isEmpty() && (resultSet == null || resultSet.isClosed());
  }

  /** Runs text that is not prepared. */
  boolean executeText(String sql, @Nullable String keyColumns) throws SQLException {
    return supervised(() -> runText(sql, keyColumns));
  }

  private boolean runText(String sql, @Nullable String keyColumns) throws SQLException {
    // A syntax error must find the transaction that it aborts.
    connection.beforeStatement();
    return run(parse(sql, false, keyColumns), Arguments.NONE, keyColumns != null);
  }

  @Override
  public ResultSet executeQuery(String sql) throws SQLException {
    execute(sql);
    return onlyResultSet();
  }

  @Override
  public boolean execute(String sql) throws SQLException {
    return executeText(sql, GeneratedKeys.columns(NO_GENERATED_KEYS));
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
  public boolean execute(String sql, int generatedKeys) throws SQLException {
    return executeText(sql, GeneratedKeys.columns(generatedKeys));
  }

  @Override
  public long executeLargeUpdate(String sql, int generatedKeys) throws SQLException {
    execute(sql, generatedKeys);
    return onlyCount();
  }

  @Override
  public int executeUpdate(String sql, int generatedKeys) throws SQLException {
    return Ints.saturatedCast(executeLargeUpdate(sql, generatedKeys));
  }

  @Override
  public boolean execute(String sql, int[] columns) throws SQLException {
    return executeText(sql, GeneratedKeys.columns(columns, connection.client));
  }

  @Override
  public long executeLargeUpdate(String sql, int[] columns) throws SQLException {
    execute(sql, columns);
    return onlyCount();
  }

  @Override
  public int executeUpdate(String sql, int[] columns) throws SQLException {
    return Ints.saturatedCast(executeLargeUpdate(sql, columns));
  }

  @Override
  public boolean execute(String sql, String[] columns) throws SQLException {
    return executeText(sql, GeneratedKeys.columns(columns));
  }

  @Override
  public long executeLargeUpdate(String sql, String[] columns) throws SQLException {
    execute(sql, columns);
    return onlyCount();
  }

  @Override
  public int executeUpdate(String sql, String[] columns) throws SQLException {
    return Ints.saturatedCast(executeLargeUpdate(sql, columns));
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
    return supervised(() -> runEach(statements, sql -> runText(sql, null)));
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
    checkOpen();
    return keys.resultSet(this);
  }

  @Override
  public void cancel() {
    stopper.stop("user request");
  }

  @Override
  public void close() {
    closed = true;
    if (stopper.stop("the statement being closed")) {
      // Waits for the thread that runs it.
      synchronized (engine) {
        discardResults();
      }
    } else {
      discardResults();
    }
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
  public int getQueryTimeout() throws SQLException {
    checkAnswers();
    return timeoutSeconds;
  }

  @Override
  public void setQueryTimeout(int seconds) throws SQLException {
    checkOpen();
    timeoutSeconds = notNegative(seconds);
  }

  @Override
  public int getMaxRows() throws SQLException {
    checkAnswers();
    return Ints.saturatedCast(maxRows);
  }

  @Override
  public void setMaxRows(int rows) throws SQLException {
    checkOpen();
    maxRows = notNegative(rows);
  }

  @Override
  public long getLargeMaxRows() throws SQLException {
    checkAnswers();
    return maxRows;
  }

  @Override
  public void setLargeMaxRows(long rows) throws SQLException {
    checkOpen();
    notNegative(Long.signum(rows));
    maxRows = rows;
  }

  @Override
  public int getFetchSize() {
    return fetchSize;
  }

  @Override
  public void setFetchSize(int rows) throws SQLException {
    checkOpen();
    fetchSize = notNegative(rows);
  }

  @Override
  public int getMaxFieldSize() {
    return 0;
  }

  @Override
  public void setMaxFieldSize(int bytes) throws SQLException {
    checkOpen();
    if (notNegative(bytes) > 0) {
      throw Errors.unsupported("a maximum field size");
    }
  }

  @Override
  public void setEscapeProcessing(boolean enable) throws SQLException {
    checkOpen();
    escapeProcessing = enable;
  }

  @Override
  public void setCursorName(String name) throws SQLException {
    throw Errors.unsupported("a named cursor");
  }

  /** A hint, which rows that are in memory do not need. */
  @Override
  public void setFetchDirection(int direction) throws SQLException {
    checkOpen();
  }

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
  public @Nullable SQLWarning getWarnings() throws SQLException {
    checkAnswers();
    return null;
  }

  @Override
  public void clearWarnings() {}

  @Override
  public void setPoolable(boolean on) throws SQLException {
    checkOpen();
    poolable = on;
  }

  @Override
  public boolean isPoolable() throws SQLException {
    checkAnswers();
    return poolable;
  }

  @Override
  public void closeOnCompletion() throws SQLException {
    checkOpen();
    closeOnCompletion = true;
  }

  @Override
  public boolean isCloseOnCompletion() throws SQLException {
    checkOpen();
    return closeOnCompletion;
  }
}
