package org.patois.storage;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.ObjectArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.apache.calcite.rex.RexInputRef;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.eval.Frame;
import org.patois.plan.Key;

/** One version of a table's rows. It changes only in the hands of the statement that made it. */
public final class TableData {
  private final TableDefinition definition;
  private final ChunkList rows;
  private final List<UniqueIndex> indexes = new ArrayList<>();

  /** The greatest rowid, if known; and for AUTOINCREMENT, the greatest that INSERT has tried. */
  private @Nullable Long lastRowKey;

  private long rowKeyHighWater;
  private volatile @Nullable ChunkList reordered;

  public TableData(TableDefinition definition) {
    this(definition, new ChunkList(definition.columns().size()));
    definition.indexes().stream()
        .filter(Index::isUnique)
        .forEach(index -> indexes.add(new UniqueIndex(index)));
  }

  private TableData(TableDefinition definition, ChunkList rows) {
    this.definition = definition;
    this.rows = rows;
  }

  /** The next version, for a statement to change. */
  public TableData fork() {
    TableData next = new TableData(definition, new ChunkList(rows));
    indexes.forEach(index -> next.indexes.add(new UniqueIndex(index)));
    next.lastRowKey = lastRowKey;
    next.rowKeyHighWater = rowKeyHighWater;
    return next;
  }

  /**
   * The same rows without the gaps of deleted ones, under a definition that may have other indexes.
   * The check sees each row before it goes in.
   */
  public TableData rebuild(
      TableDefinition other, BiConsumer<TableData, @Nullable Object[]> check, Frame frame) {
    TableData next = emptied(other);
    rows.livePositions()
        .mapToObj(rows::row)
        .forEach(
            row -> {
              check.accept(next, row);
              next.insert(row, frame);
            });
    return next;
  }

  /** No rows, under another definition; the rowids that were used stay so. */
  public TableData emptied(TableDefinition other) {
    TableData next = new TableData(other);
    next.rowKeyHighWater = rowKeyHighWater;
    return next;
  }

  /** This version, or a compact one if most positions are gaps. */
  public TableData finish(Frame frame) {
    return rows.liveCount() >= rows.size() / 2
        ? this
        : rebuild(definition, (table, row) -> {}, frame);
  }

  public TableDefinition definition() {
    return definition;
  }

  public ChunkList rows() {
    return rows;
  }

  public List<UniqueIndex> indexes() {
    return indexes;
  }

  public UniqueIndex index(String name) {
    for (UniqueIndex index : indexes) {
      if (index.definition().name().equals(name)) {
        return index;
      }
    }
    throw new IllegalArgumentException(name);
  }

  private boolean isInScanOrder() {
    return definition.scanOrder().isEmpty()
        || indexes.stream()
            .anyMatch(
                index ->
                    index.definition().keys().equals(definition.scanOrder())
                        && index.isInOrder(rows));
  }

  /** The rows in the order of a scan. If that is another, a last column has their positions. */
  public ChunkList scanOrder() {
    ChunkList known = reordered;
    if (known == null) {
      known = isInScanOrder() ? rows : reorder();
      reordered = known;
    }
    return known;
  }

  private ChunkList reorder() {
    List<@Nullable Object[]> all = new ArrayList<>();
    rows.livePositions()
        .forEach(position -> all.add(ObjectArrays.concat(rows.row(position), position)));
    for (Key key : Lists.reverse(definition.scanOrder())) {
      int column = ((RexInputRef) key.value()).getIndex();
      all.sort((a, b) -> key.compare(a[column], b[column]));
    }
    ChunkList sorted = new ChunkList(rows.width() + 1);
    all.forEach(sorted::append);
    return sorted;
  }

  public long rowKeyHighWater() {
    return rowKeyHighWater;
  }

  public void setRowKeyHighWater(long key) {
    rowKeyHighWater = key;
  }

  /** The greatest rowid, or 0. */
  public long lastRowKey() {
    if (lastRowKey == null) {
      lastRowKey =
          rows.livePositions()
              .mapToLong(position -> (Long) requireNonNull(rows.get(position, definition.rowKey())))
              .max()
              .orElse(0);
    }
    return lastRowKey;
  }

  public void insert(@Nullable Object[] row, Frame frame) {
    for (UniqueIndex index : indexes) {
      index.add(index.keyOf(row, frame), rows.size());
    }
    noteRowKey(row);
    rows.append(row);
  }

  private void noteRowKey(@Nullable Object[] row) {
    if (definition.rowKey() >= 0 && row[definition.rowKey()] instanceof Long key) {

      if (rows.liveCount() == 0 || (lastRowKey != null && key > lastRowKey)) {
        lastRowKey = key;
      }
    }
  }

  private void forgetRowKey(int position) {
    if (lastRowKey != null && lastRowKey.equals(rows.get(position, definition.rowKey()))) {
      lastRowKey = null;
    }
  }

  public void update(int position, @Nullable Object[] old, @Nullable Object[] row, Frame frame) {
    for (UniqueIndex index : indexes) {
      @Nullable Object[] before = index.keyOf(old, frame);
      @Nullable Object[] after = index.keyOf(row, frame);
      if (before == null || after == null || index.compare(before, after) != 0) {
        index.change(after, position, rows, frame);
      }
    }
    if (definition.rowKey() >= 0
        && !Objects.equals(old[definition.rowKey()], row[definition.rowKey()])) {
      forgetRowKey(position);
      noteRowKey(row);
    }
    for (int i = 0; i < rows.width(); i++) {
      if (old[i] != row[i] && !(old[i] instanceof Number plain && plain.equals(row[i]))) {
        rows.set(position, i, row[i]);
      }
    }
  }

  public void delete(int position) {
    forgetRowKey(position);
    rows.delete(position);
  }
}
