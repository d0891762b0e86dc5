package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.patois.storage.IndexKeys;
import org.patois.storage.TableData;

/** A growing list of row ids. */
final class RowIds {
  private long[] ids = new long[4];
  private int size;

  @SuppressWarnings("ArrayRecordComponent")
  private record Keyed(long id, @Nullable Object[] key) {}

  int size() {
    return size;
  }

  void add(long id) {
    if (size == ids.length) {
      ids = Arrays.copyOf(ids, 4 * size);
    }
    ids[size++] = id;
  }

  void keepFirst(int count) {
    size = count;
  }

  /** Puts the ids in the order in which a scan meets their rows, and drops repeated ones. */
  RowIds inScanOrder(TableData table, Execution execution) {
    if (size < 2) {
      return this;
    }
    Arrays.sort(ids, 0, size);
    int distinct = 1;
    for (int i = 1; i < size; i++) {
      if (ids[i] != ids[distinct - 1]) {
        ids[distinct++] = ids[i];
      }
    }
    size = distinct;
    if (!table.isInScanOrder()) {
      sortBy(requireNonNull(table.scanIndex()).keys(), table, execution);
    }
    return this;
  }

  private void sortBy(IndexKeys keys, TableData table, Execution execution) {
    List<Keyed> rows = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      @Nullable Object[] row = requireNonNull(table.rows().row(ids[i]));
      rows.add(new Keyed(ids[i], requireNonNull(keys.of(row, execution))));
    }
    rows.sort((a, b) -> keys.compare(a.key, b.key));
    for (int i = 0; i < size; i++) {
      ids[i] = rows.get(i).id;
    }
  }

  /** Gives each id, and then -1. */
  LongSupplier reader() {
    return new LongSupplier() {
      private int next;

      @Override
      public long getAsLong() {
        return next < size ? ids[next++] : -1;
      }
    };
  }
}
