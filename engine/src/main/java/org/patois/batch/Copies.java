package org.patois.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps copies of batches. Short ones are joined while the thread that made them has them in its
 * cache.
 */
public final class Copies {
  private static final int JOINED = 32;

  private final List<Batch> batches = new ArrayList<>();

  /** How many of the last batches are short. */
  private int loose;

  public void add(Batch batch) {
    batches.add(batch.copy());
    loose = batch.size() <= Batch.CAPACITY / JOINED ? loose + 1 : 0;
    if (loose == JOINED) {
      List<Batch> last = batches.subList(batches.size() - JOINED, batches.size());
      Columns rows = Columns.of(last, batch.width(), Threads.ONE);
      Column[] columns = new Column[batch.width()];
      Arrays.setAll(columns, i -> Column.of(rows.vector(i)));
      last.clear();
      batches.add(new Batch(columns, rows.size()));
      loose = 0;
    }
  }

  public List<Batch> batches() {
    return batches;
  }
}
