package org.patois.storage;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Up to {@link #CAPACITY} rows of a table. Only the writer that made a chunk changes it. */
public final class Chunk {
  public static final int CAPACITY = 4096;

  private final Vector[] columns;

  /** Which columns have arrays that no older version shares. */
  private final BitSet copied = new BitSet();

  private int size;
  private boolean @Nullable [] deleted;

  /** A table's first chunk grows with its rows; the later ones are likely to fill. */
  Chunk(int width, boolean first) {
    columns = new Vector[width];
    Arrays.setAll(columns, column -> new Vector(first ? 0 : CAPACITY));
    copied.set(0, width);
  }

  Chunk(Chunk older) {
    columns = new Vector[older.columns.length];
    Arrays.setAll(columns, column -> older.columns[column].fork());
    size = older.size;
    deleted = older.deleted == null ? null : older.deleted.clone();
  }

  /** The number of rows, deleted ones too. */
  public int size() {
    return size;
  }

  public int width() {
    return columns.length;
  }

  public Vector column(int index) {
    return columns[index];
  }

  /** Which rows are deleted; null if none is. */
  public boolean @Nullable [] deleted() {
    return deleted;
  }

  public boolean isDeleted(int row) {
    return deleted != null && deleted[row];
  }

  void append(@Nullable Object[] row) {
    for (int i = 0; i < columns.length; i++) {
      columns[i].set(size, row[i]);
    }
    size++;
  }

  void set(int row, int column, @Nullable Object value) {
    if (!copied.get(column)) {
      columns[column] = columns[column].copy();
      copied.set(column);
    }
    columns[column].set(row, value);
  }

  void delete(int row) {
    if (deleted == null) {
      deleted = new boolean[CAPACITY];
    }
    deleted[row] = true;
  }
}
