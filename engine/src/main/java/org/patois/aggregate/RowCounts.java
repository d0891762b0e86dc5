package org.patois.aggregate;

import java.util.Arrays;

/** The number of rows in each group, which all the {@link Accumulator}s of a grouping share. */
public final class RowCounts {
  private long[] rows = new long[1];
  private int groups;

  /** Makes room for groups up to a number. */
  public void extend(int count) {
    groups = count;
    if (count > rows.length) {
      rows = Arrays.copyOf(rows, 2 * count);
    }
  }

  public int groups() {
    return groups;
  }

  /** The array's length is the room that all arrays of the groups have. */
  public long[] rows() {
    return rows;
  }
}
