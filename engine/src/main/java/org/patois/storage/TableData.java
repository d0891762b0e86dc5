package org.patois.storage;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ObjectArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.apache.calcite.rex.RexInputRef;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.eval.Frame;
import org.patois.plan.Key;

/**
 * One version of a table's rows and indexes. It changes only in the hands of the statement that
 * made it. Until it is committed it is a draft, and knows the committed version that it came from.
 */
public final class TableData {
  private final TableDefinition definition;
  private final RowStore rows;
  private final List<OrderedIndex> indexes;

  /** All versions draw from this, so that a draft's ids hold whenever it commits. */
  private final AtomicLong nextId;

  /** The same in versions between which only rows have changed, one by one. */
  private final Object lineage;

  /** The latest summary of any version in the lineage. */
  private final AtomicReference<@Nullable TableSummary> summary;

  /** Marks the parts that this version has made, and may change. */
  private Object owner = new Object();

  /** Null once this is committed, and in a draft that replaces the whole table. */
  private @Nullable TableData origin;

  private boolean replacesAll;

  /** How many changes of rows lie behind this version, which tells the cheaper way to merge. */
  private long changeCount;

  /** For AUTOINCREMENT, the greatest rowid that INSERT has tried. */
  private long rowKeyHighWater;

  /** The greatest rowid, while only inserts have come since it was looked up. */
  private @Nullable Long lastRowKey;

  private volatile @Nullable RowStore reordered;

  /** A new table. */
  public TableData(TableDefinition definition) {
    this(definition, new RowStore(definition.columns().size()), new AtomicLong());
    definition.indexes().stream()
        .filter(Index::holdsRows)
        .forEach(index -> indexes.add(new OrderedIndex(index)));
  }

  private TableData(TableDefinition definition, RowStore rows, AtomicLong nextId) {
    this.definition = definition;
    this.rows = rows;
    this.indexes = new ArrayList<>();
    this.nextId = nextId;
    this.lineage = new Object();
    this.summary = new AtomicReference<>();
    this.replacesAll = true;
  }

  private TableData(TableData older) {
    definition = older.definition;
    rows = new RowStore(older.rows);
    indexes = new ArrayList<>(older.indexes.size());
    for (int i = 0; i < older.indexes.size(); i++) {
      indexes.add(new OrderedIndex(older.indexes.get(i)));
    }
    nextId = older.nextId;
    lineage = older.lineage;
    summary = older.summary;
    replacesAll = older.replacesAll;
    origin = replacesAll ? null : older.base();
    changeCount = older.changeCount;
    rowKeyHighWater = older.rowKeyHighWater;
    lastRowKey = older.lastRowKey;
  }

  /** The next version, for a statement to change. */
  public TableData fork() {
    return new TableData(this);
  }

  /** This version as it is now, which later changes leave alone. */
  public TableData frozen() {
    finish();
    owner = new Object();
    return fork();
  }

  /** Ends the changes to this version. */
  public TableData finish() {
    rows.finish();
    return this;
  }

  /** No rows, under any definition. The ids and rowids that were used stay so. */
  public TableData emptied(TableDefinition other) {
    TableData next = new TableData(other, new RowStore(other.columns().size()), nextId);
    next.indexes.addAll(new TableData(other).indexes);
    next.rowKeyHighWater = rowKeyHighWater;
    return next;
  }

  /**
   * The same rows, under a definition that may have other indexes. The check sees each row before
   * it goes into a new index.
   */
  public TableData redefined(
      TableDefinition other, BiConsumer<OrderedIndex, @Nullable Object[]> check, Frame frame) {
    TableData next = new TableData(other, new RowStore(rows), nextId);
    next.rowKeyHighWater = rowKeyHighWater;
    for (Index index : other.indexes()) {
      OrderedIndex known =
          indexes.stream().filter(old -> old.definition().equals(index)).findFirst().orElse(null);
      if (known != null) {
        next.indexes.add(new OrderedIndex(known));
      } else if (index.holdsRows()) {
        OrderedIndex built = new OrderedIndex(index);
        rows.forEach(
            (id, row) -> {
              check.accept(built, row);
              built.change(id, null, row, frame, next.owner);
            });
        next.indexes.add(built);
      }
    }
    return next;
  }

  public TableDefinition definition() {
    return definition;
  }

  public RowStore rows() {
    return rows;
  }

  TableSummary summary() {
    TableSummary known = summary.get();
    if (known == null || !known.describes(rows, changeCount)) {
      known = new TableSummary(rows, changeCount);
      summary.set(known);
    }
    return known;
  }

  /** Those that hold rows, in the definition's order. */
  public List<OrderedIndex> indexes() {
    return indexes;
  }

  public OrderedIndex index(String name) {
    for (int i = 0; i < indexes.size(); i++) {
      if (indexes.get(i).definition().name().equals(name)) {
        return indexes.get(i);
      }
    }
    throw new IllegalArgumentException(name);
  }

  /** The index in whose order the table is scanned; null where that is the order of the ids. */
  public @Nullable OrderedIndex scanIndex() {
    for (int i = 0; i < indexes.size() && !definition.scanOrder().isEmpty(); i++) {
      Index index = indexes.get(i).definition();
      if (index.isUnique()
          && index.predicate() == null
          && index.keys().equals(definition.scanOrder())) {
        return indexes.get(i);
      }
    }
    return null;
  }

  /** Whether a scan gives the rows in the order of their ids. */
  public boolean isInScanOrder() {
    OrderedIndex index = scanIndex();
    return index == null || index.isInIdOrder();
  }

  /**
   * The rows in the order of a scan. If that is not the order of their ids, a last column has
   * those.
   */
  public RowStore scanOrder() {
    RowStore known = reordered;
    if (known == null) {
      known = isInScanOrder() ? rows : reorder();
      reordered = known;
    }
    return known;
  }

  private RowStore reorder() {
    RowStore sorted = new RowStore(rows.width() + 1);
    IndexCursor cursor = requireNonNull(scanIndex()).cursor(KeyRange.ALL, false);
    for (long id = cursor.next(); id >= 0; id = cursor.next()) {
      sorted.put(sorted.count(), ObjectArrays.concat(requireNonNull(rows.row(id)), id), 0, 1, this);
    }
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
    if (lastRowKey == null && rows.count() > 0) {
      lastRowKey = findLastRowKey();
    }
    return lastRowKey == null ? 0 : lastRowKey;
  }

  private long findLastRowKey() {
    for (OrderedIndex index : indexes) {
      Key first = index.keys().parts[0];
      if (index.keys().canBeReferredTo()
          && first.value() instanceof RexInputRef column
          && column.getIndex() == definition.rowKey()) {
        IndexCursor cursor = index.cursor(KeyRange.ALL, !first.descending());
        cursor.next();
        return (Long) requireNonNull(cursor.key()[0]);
      }
    }
    throw new IllegalStateException("a rowid always has an index");
  }

  public long newId() {
    return nextId.getAndIncrement();
  }

  /** Stores the first values of an array, as many as there are columns. */
  public void insert(long id, @Nullable Object[] row, Frame frame) {
    put(id, null, row, 0, frame);
  }

  public void update(long id, @Nullable Object[] old, @Nullable Object[] row, Frame frame) {
    put(id, old, row, (rows.version(id) + 1) & Integer.MAX_VALUE, frame);
  }

  public void delete(long id, @Nullable Object[] old, Frame frame) {
    put(id, old, null, RowStore.ABSENT, frame);
  }

  private void put(
      long id,
      @Nullable Object @Nullable [] old,
      @Nullable Object @Nullable [] row,
      int version,
      Frame frame) {
    for (int i = 0; i < indexes.size(); i++) {
      indexes.get(i).change(id, old, row, frame, owner);
    }
    if (old != null || row == null) {
      lastRowKey = null;
    } else if (lastRowKey != null
        && row[definition.rowKey()] instanceof Long key
        && key > lastRowKey) {
      lastRowKey = key;
    }
    @Nullable Object[] stored = row;
    if (old != null && row != null) {
      stored = new Object[rows.width()];
      for (int i = 0; i < stored.length; i++) {
        stored[i] = Vector.areIdentical(old[i], row[i]) ? Chunk.UNCHANGED : row[i];
      }
    }
    rows.put(id, stored, version, (row == null ? 0 : 1) - (old == null ? 0 : 1), owner);
    changeCount++;
  }

  /** The committed version that this is, or that it came from. */
  public TableData base() {
    return origin == null ? this : origin;
  }

  /** Whether this is a draft that takes the place of whatever is committed. */
  public boolean replacesAll() {
    return replacesAll;
  }

  /** Whether only changes of single rows lie between this version and another. */
  public boolean isOfLineage(TableData other) {
    return lineage == other.lineage;
  }

  /** Takes into this draft what others have committed, none of it to rows that it has changed. */
  public void catchUp(TableData latest, Frame frame) {
    long own = changeCount - base().changeCount;
    copyChanges(base(), latest, frame);
    origin = latest;
    changeCount = latest.changeCount + own;
  }

  /** A draft with the changes of this one, over a later commit. It copies the fewer changes. */
  TableData rebased(TableData latest, Frame frame) {
    if (replacesAll || origin == latest) {
      return this;
    }
    boolean fewerOwn = changeCount <= latest.changeCount;
    TableData next = fewerOwn ? latest.fork() : fork();
    if (fewerOwn) {
      next.copyChanges(base(), this, frame);
    } else {
      next.catchUp(latest, frame);
    }
    return next.finish();
  }

  private void copyChanges(TableData from, TableData to, Frame frame) {
    to.rows.forEachChange(
        from.rows, id -> put(id, rows.row(id), to.rows.row(id), to.rows.version(id), frame));
  }

  /** Lets go of the past, which is freed once no snapshot has it. */
  void becomeCommitted() {
    origin = null;
    replacesAll = false;
  }
}
