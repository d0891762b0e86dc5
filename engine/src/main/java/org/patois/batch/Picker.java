package org.patois.batch;

import java.util.ArrayList;
import java.util.List;

/** Picks rows of batches. Each result holds until the next. */
public final class Picker {
  private final List<Scratch> buffers = new ArrayList<>();
  private final List<int[]> followed = new ArrayList<>();

  /** Rows in rising order, none twice. */
  public Batch keep(Batch batch, int[] rows, int count) {
    return count == batch.size() ? batch : pick(batch, rows, count);
  }

  public Batch pick(Batch batch, int[] rows, int count) {
    Column[] columns = new Column[batch.width()];
    followed.clear();
    for (int i = 0; i < columns.length; i++) {
      Column column = batch.column(i);
      int[] positions = column.positions();
      columns[i] =
          column.isConstant()
              ? column
              : column.at(positions == null ? rows : follow(positions, rows, count));
    }
    return new Batch(columns, count);
  }

  /** The columns of one table share their positions, which are followed only once. */
  private int[] follow(int[] positions, int[] rows, int count) {
    int known = followed.indexOf(positions);
    if (known >= 0) {
      return buffers.get(known).ints(count);
    } else if (followed.size() == buffers.size()) {
      buffers.add(new Scratch());
    }
    int[] picked = buffers.get(followed.size()).ints(count);
    followed.add(positions);
    for (int i = 0; i < count; i++) {
      picked[i] = positions[rows[i]];
    }
    return picked;
  }
}
