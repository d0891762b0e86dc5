package org.patois.execution;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;

/** Rows that are computed once, as far as the fastest of their readers has come. */
public final class RowBuffer {
  private final List<@Nullable Object[]> rows;
  private @Nullable Rows source;

  public RowBuffer(List<@Nullable Object[]> rows, @Nullable Rows source) {
    this.rows = rows;
    this.source = source;
  }

  public Rows reader() {
    int[] next = {0};
    return () -> next[0] < rows.size() || grow() ? rows.get(next[0]++) : null;
  }

  boolean grow() {
    @Nullable Object[] row;
    try {
      row = source == null ? null : source.next();
    } catch (SqlError e) {
      // The reader may pass over the error, and the next must not go on after the row that failed.
      source =
          () -> {
            throw e;
          };
      throw e;
    }
    if (row == null) {
      source = null;
      return false;
    }
    return rows.add(row);
  }
}
