package org.patois.jdbc;

import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Result;
import org.patois.engine.RowStream;

/** The rows of a result that are in memory: all of them, or the latest batch of a stream. */
final class RowWindow {
  private final PatoisStatement statement;
  private final @Nullable RowStream stream;
  private final long limit;
  private List<@Nullable Object[]> rows;

  /** The position of the first of those rows. */
  private long start;

  /** Takes the most rows to give, or 0 for all. */
  RowWindow(PatoisStatement statement, Result result, long maxRows) {
    this.statement = statement;
    this.stream = result.rest();
    this.rows = result.rows();
    this.limit = maxRows > 0 ? maxRows : Long.MAX_VALUE;
  }

  boolean streams() {
    return stream != null;
  }

  /** The number of rows so far. */
  long size() {
    return Math.min(limit, start + rows.size());
  }

  /** The number of all rows, which a stream does not know. */
  long total() throws SQLException {
    if (streams()) {
      throw backwards();
    }
    return size();
  }

  private static SQLException backwards() {
    return Errors.unsupported("scrolling in a result that streams from a host's tables");
  }

  /** Fetches up to a position, or to the end. */
  void reach(long position) throws SQLException {
    if (start > 0 && position < start) {
      throw backwards();
    }
    while (stream != null && position >= size() && size() < limit && !stream.hasEnded()) {
      List<@Nullable Object[]> next = statement.stoppable(stream::fetch);
      start += rows.size();
      rows = next;
    }
  }

  @Nullable Object[] get(long position) {
    return rows.get((int) (position - start));
  }

  void close() {
    if (stream != null) {
      stream.close();
    }
  }
}
