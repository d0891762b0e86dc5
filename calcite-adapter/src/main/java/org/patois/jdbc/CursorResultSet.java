package org.patois.jdbc;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;

/** Moves through a result. */
abstract class CursorResultSet extends LabelledResultSet {
  final PatoisStatement statement;
  private final RowWindow rows;
  private long position = -1;
  private int fetchSize;
  private boolean closed;

  CursorResultSet(PatoisStatement statement, RowWindow rows) {
    this.statement = statement;
    this.rows = rows;
  }

  final void checkOpen() throws SQLException {
    if (isClosed()) {
      throw Errors.of(SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, "the result set is closed");
    }
  }

  /** For what reads no value, which some drivers allow after closing. */
  private void checkAnswers() throws SQLException {
    if (!statement.connection.client.answersWhenClosed()) {
      checkOpen();
    }
  }

  private boolean isOnRow() {
    return position >= 0 && position < rows.size();
  }

  final @Nullable Object[] row() throws SQLException {
    checkOpen();
    if (!isOnRow()) {
      throw Errors.of(SqlState.INVALID_CURSOR_STATE, "the result set is not on a row");
    }
    return rows.get(position);
  }

  /** The current row, or the first before there is one. SQLite's metadata depends on it. */
  final @Nullable Object @Nullable [] sampleRow() {
    return Math.max(0, position) < rows.size() ? rows.get(Math.max(0, position)) : null;
  }

  private boolean moveTo(long target) throws SQLException {
    checkOpen();
    rows.reach(target);
    position = Longs.constrainToRange(target, -1, rows.size());
    return isOnRow();
  }

  /** Closes this because its statement moves on. */
  final void release() {
    closed = true;
    rows.close();
  }

  @Override
  public void close() {
    if (!closed) {
      release();
      statement.resultSetClosed();
    }
  }

  @Override
  public boolean isClosed() {
    return closed || statement.isClosed();
  }

  @Override
  public boolean next() throws SQLException {
    return relative(1);
  }

  @Override
  public boolean previous() throws SQLException {
    return relative(-1);
  }

  @Override
  public boolean relative(int distance) throws SQLException {
    return moveTo(position + distance);
  }

  @Override
  public boolean absolute(int row) throws SQLException {
    return moveTo(row < 0 ? rows.total() + row : row - 1L);
  }

  @Override
  public boolean first() throws SQLException {
    return absolute(1);
  }

  @Override
  public boolean last() throws SQLException {
    return absolute(-1);
  }

  @Override
  public void beforeFirst() throws SQLException {
    moveTo(-1);
  }

  @Override
  public void afterLast() throws SQLException {
    moveTo(rows.total());
  }

  @Override
  public boolean isBeforeFirst() throws SQLException {
    checkAnswers();
    return position < 0 && rows.size() > 0;
  }

  @Override
  public boolean isAfterLast() throws SQLException {
    checkAnswers();
    return position == rows.size() && rows.size() > 0;
  }

  @Override
  public boolean isFirst() throws SQLException {
    checkAnswers();
    return getRow() == 1;
  }

  @Override
  public boolean isLast() throws SQLException {
    checkOpen();
    return isOnRow() && position == rows.total() - 1;
  }

  @Override
  public int getRow() throws SQLException {
    checkAnswers();
    return isOnRow() ? Ints.saturatedCast(position + 1) : 0;
  }

  @Override
  public Statement getStatement() throws SQLException {
    checkAnswers();
    return statement;
  }

  @Override
  public int getType() throws SQLException {
    checkAnswers();
    return rows.streams() ? TYPE_FORWARD_ONLY : TYPE_SCROLL_INSENSITIVE;
  }

  @Override
  public int getConcurrency() throws SQLException {
    checkAnswers();
    return CONCUR_READ_ONLY;
  }

  @Override
  public int getHoldability() {
    return HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public int getFetchDirection() throws SQLException {
    checkOpen();
    return FETCH_FORWARD;
  }

  /** A hint, which rows that are in memory do not need. */
  @Override
  public void setFetchDirection(int direction) throws SQLException {
    checkOpen();
  }

  @Override
  public int getFetchSize() throws SQLException {
    checkAnswers();
    return fetchSize;
  }

  @Override
  public void setFetchSize(int size) throws SQLException {
    checkOpen();
    fetchSize = size;
  }

  @Override
  public String getCursorName() throws SQLException {
    throw Errors.unsupported("a named cursor");
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    checkAnswers();
    return null;
  }

  @Override
  public void clearWarnings() throws SQLException {
    checkAnswers();
  }
}
