package org.patois.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.storage.Chunk;
import org.patois.storage.Vector;
import org.patois.storage.Vectors;

/**
 * Some rows, column by column. Whoever gives a batch reuses its arrays for the next one, so a
 * reader that keeps it must {@link #copy} it.
 */
public final class Batch {
  public static final int CAPACITY = Chunk.CAPACITY;

  private static final int FARTHEST_TWIN = 32;
  private static final int BEYOND_CACHE = 1 << 18;

  private final Column[] columns;
  private final int size;

  public Batch(Column[] columns, int size) {
    this.columns = columns;
    this.size = size;
  }

  public int size() {
    return size;
  }

  public int width() {
    return columns.length;
  }

  public Column column(int index) {
    return columns[index];
  }

  /** These rows with further columns. */
  public Batch with(Column... more) {
    if (more.length == 0) {
      return this;
    }
    Column[] all = Arrays.copyOf(columns, columns.length + more.length);
    System.arraycopy(more, 0, all, columns.length, more.length);
    return new Batch(all, size);
  }

  public Batch with(Batch others) {
    return with(others.columns);
  }

  /** The columns from one up to another. */
  public Batch columns(int from, int to) {
    return to - from == columns.length
        ? this
        : new Batch(Arrays.copyOfRange(columns, from, to), size);
  }

  public Batch copy() {
    Column[] copies = new Column[columns.length];
    for (int i = 0; i < copies.length; i++) {
      int twin = twinOf(i);
      copies[i] =
          twin < i
              ? copies[twin]
              : Column.of(Vectors.gather(columns[i].vector(), columns[i].places(), size));
    }
    return new Batch(copies, size);
  }

  /**
   * These rows, with the numbers of some columns copied if they lie scattered over a large vector.
   * A loop that does nothing else waits for the memory of many rows at once; one with a test does
   * not.
   */
  public Batch fetch(int[] wanted) {
    Column[] fetched = columns;
    for (int index : wanted) {
      Column column = columns[index];
      if (column.lasting()
          && column.vector().capacity() > BEYOND_CACHE
          && column.layout().element().isPrimitive()) {
        fetched = fetched == columns ? columns.clone() : fetched;
        fetched[index] = Column.of(Vectors.gather(column.vector(), column.places(), size));
      }
    }
    return fetched == columns ? this : new Batch(fetched, size);
  }

  /** An earlier column that a column repeats, as a key mostly does; else the column itself. */
  int twinOf(int index) {
    int twin = Math.max(0, index - FARTHEST_TWIN);
    while (!columns[twin].isSameAs(columns[index])) {
      twin++;
    }
    return twin;
  }

  public @Nullable Object[] row(int index) {
    @Nullable Object[] row = new Object[columns.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = columns[i].get(index);
    }
    return row;
  }

  public List<@Nullable Object[]> rows() {
    List<@Nullable Object[]> rows = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      rows.add(row(i));
    }
    return rows;
  }

  public static Batch ofNulls(int width, int size) {
    Column[] columns = new Column[width];
    Arrays.fill(columns, Column.NULL);
    return new Batch(columns, size);
  }

  public static Batch ofRows(List<@Nullable Object[]> rows, int width) {
    Column[] columns = new Column[width];
    for (int i = 0; i < width; i++) {
      Vector vector = new Vector(rows.size());
      for (int row = 0; row < rows.size(); row++) {
        vector.set(row, rows.get(row)[i]);
      }
      columns[i] = Column.of(vector);
    }
    return new Batch(columns, rows.size());
  }
}
