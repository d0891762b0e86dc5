package org.patois.batch;

import com.google.common.collect.Lists;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.session.Session;
import org.patois.storage.Vector;
import org.patois.storage.Vectors;

/** Any number of rows, with one vector for each column. */
public final class Columns {
  private final Vector[] vectors;
  private final int size;

  private Columns(Vector[] vectors, int size) {
    this.vectors = vectors;
    this.size = size;
  }

  /** The rows of some {@linkplain Batch#copy copied} batches. */
  public static Columns of(List<Batch> copies, int width, Threads threads) {
    long size = copies.stream().mapToLong(Batch::size).sum();
    if (size > Integer.MAX_VALUE / 4) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("too many rows to hold in memory");
    }
    Vector[] vectors = new Vector[width];
    int[] twins = new int[width];
    Arrays.setAll(twins, column -> twinOf(column, copies));
    threads.forEach(
        width,
        size,
        column -> {
          Session.checkRunning();
          if (twins[column] == column) {
            vectors[column] =
                Vectors.concatenate(Lists.transform(copies, copy -> copy.column(column).vector()));
          }
        });
    Arrays.setAll(vectors, column -> vectors[twins[column]]);
    return new Columns(vectors, (int) size);
  }

  private static int twinOf(int column, List<Batch> copies) {
    int twin = copies.isEmpty() ? column : copies.get(0).twinOf(column);
    for (int i = 1; twin < column && i < copies.size(); i++) {
      twin = copies.get(i).column(twin).isSameAs(copies.get(i).column(column)) ? twin : column;
    }
    return twin;
  }

  public int size() {
    return size;
  }

  public int width() {
    return vectors.length;
  }

  public Vector vector(int column) {
    return vectors[column];
  }

  public @Nullable Object[] row(int index) {
    @Nullable Object[] row = new Object[vectors.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = vectors[i].get(index);
    }
    return row;
  }

  /** Some of the columns, with the rows in another order. */
  public Columns rearranged(List<Integer> columns, int[] order, Threads threads) {
    Vector[] moved = new Vector[columns.size()];
    threads.forEach(
        moved.length, size, i -> moved[i] = Vectors.gather(vectors[columns.get(i)], order, size));
    return new Columns(moved, size);
  }

  /** How many batches the rows fill. */
  public int parts() {
    return (size + Batch.CAPACITY - 1) / Batch.CAPACITY;
  }

  public Batch part(int number, Scratch scratch) {
    int from = number * Batch.CAPACITY;
    int count = Math.min(Batch.CAPACITY, size - from);
    int[] rows = scratch.ints(count);
    for (int i = 0; i < count; i++) {
      rows[i] = from + i;
    }
    return at(rows, count, false);
  }

  /**
   * Some of the rows.
   *
   * @param recurring whether the same rows are likely to be asked for again
   */
  public Batch at(int[] rows, int count, boolean recurring) {
    Column[] columns = new Column[vectors.length];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = new Column(vectors[i], rows, recurring);
    }
    return new Batch(columns, count);
  }
}
