package org.patois.engine;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.execution.Execution;
import org.patois.execution.Rows;

/** The rest of a result that is still being computed, because a host's tables may be vast. */
public final class RowStream {
  private static final int BATCH = 1000;

  private final Engine engine;
  private final Rows rows;
  private final Execution execution;
  private boolean ended;

  RowStream(Engine engine, Rows rows, Execution execution) {
    this.engine = engine;
    this.rows = rows;
    this.execution = execution;
  }

  public boolean hasEnded() {
    return ended;
  }

  /**
   * The next rows; none at the end. An error fails the transaction as it would have at the start.
   */
  public List<@Nullable Object[]> fetch() {
    return engine.resume(this::batch);
  }

  List<@Nullable Object[]> batch() {
    List<@Nullable Object[]> batch = new ArrayList<>();
    boolean more = false;
    try {
      for (@Nullable Object[] row = ended ? null : rows.next(); row != null; row = rows.next()) {
        batch.add(row);
        if (batch.size() == BATCH) {
          more = true;
          break;
        }
      }
    } finally {
      if (!more) {
        close();
      }
    }
    return batch;
  }

  public void close() {
    ended = true;
    engine.streams.remove(this);
    execution.close();
  }
}
