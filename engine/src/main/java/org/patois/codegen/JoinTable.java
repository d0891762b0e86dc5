package org.patois.codegen;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;
import org.patois.storage.Vector;

/** The build side of a hash join, in typed columns. Rows of one key are chained in their order. */
public final class JoinTable {
  public final KeyTable keys;
  private final Vector[] columns;
  private final long[] key;
  private int[] first = new int[16];
  private int[] last = new int[16];
  private int[] next = new int[16];
  private int size;

  public JoinTable(int width, int keyCount) {
    keys = new KeyTable(keyCount);
    key = new long[keyCount];
    columns = new Vector[width];
    Arrays.setAll(columns, column -> new Vector());
  }

  /** Adds a row under the values of its keys, none of which is NULL. */
  public void add(@Nullable Object[] row, List<Key> definitions, @Nullable Object[] values) {
    for (int i = 0; i < key.length; i++) {
      key[i] = keys.code(definitions.get(i).ordering().key(requireNonNull(values[i])));
    }
    for (int i = 0; i < columns.length; i++) {
      columns[i].set(size, row[i]);
    }
    if (size == next.length) {
      first = Arrays.copyOf(first, 2 * size);
      last = Arrays.copyOf(last, 2 * size);
      next = Arrays.copyOf(next, 2 * size);
    }
    int number = keys.find(key);
    if (number < 0) {
      number = ~number;
      first[number] = size;
    } else {
      next[last[number]] = size;
    }
    last[number] = size;
    next[size++] = -1;
  }

  /** Ends the building. */
  public JoinTable freeze() {
    keys.freeze();
    return this;
  }

  List<Vector> columns() {
    return List.of(columns);
  }

  public Vector column(int index) {
    return columns[index];
  }

  /** For each key's number, its first row. */
  public int[] first() {
    return first;
  }

  /** For each row, the next with its key, or -1. */
  public int[] next() {
    return next;
  }
}
