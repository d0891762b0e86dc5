package org.patois.storage;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one run of {@link #CAPACITY} ids, column by column and in the order of their ids. A
 * row's offset is its id within that run, and its slot is its place in the arrays. Only the writer
 * that made a chunk changes it.
 */
public final class Chunk {
  static final int OFFSET_BITS = 12;
  public static final int CAPACITY = 1 << OFFSET_BITS;

  /** In a row that is stored over another, a value that stays as it was. */
  static final Object UNCHANGED = new Object();

  private static final int LEAST_CAPACITY = 8;

  private final long firstId;
  private final Vector[] columns;

  /** Which columns have arrays that an older version shares. */
  private final BitSet shared = new BitSet();

  private int capacity;
  private int size;

  /** Null while each row's offset is its slot. */
  private short @Nullable [] offsets;

  private boolean @Nullable [] deleted;

  /** How often each row has been updated; null while none has. */
  private int @Nullable [] versions;

  Chunk(long firstId, int width, int expectedRows) {
    this.firstId = firstId;
    capacity = Math.max(LEAST_CAPACITY, expectedRows);
    columns = new Vector[width];
    Arrays.setAll(columns, column -> new Vector(capacity));
  }

  /** The next version of a chunk, which stays as it is. */
  Chunk(Chunk older) {
    firstId = older.firstId;
    columns = older.columns.clone();
    shared.set(0, columns.length);
    size = older.size;
    offsets = older.offsets;
    deleted = older.deleted;
    versions = older.versions;
    resize(older.capacity);
  }

  /** The number of slots, those of deleted rows too. */
  public int size() {
    return size;
  }

  public int width() {
    return columns.length;
  }

  public Vector column(int index) {
    return columns[index];
  }

  /** Which slots hold a deleted row; null if none does. */
  public boolean @Nullable [] deleted() {
    return deleted;
  }

  public boolean isDeleted(int slot) {
    return deleted != null && deleted[slot];
  }

  public long id(int slot) {
    return firstId + offset(slot);
  }

  public @Nullable Object[] row(int slot) {
    @Nullable Object[] row = new Object[columns.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = columns[i].get(slot);
    }
    return row;
  }

  int offset(int slot) {
    return offsets == null ? slot : offsets[slot];
  }

  /** The slot of an offset; if it has none, the complement of where it would go. */
  int slot(int offset) {
    if (size == 0 || offset > offset(size - 1)) {
      return ~size;
    }
    return offsets == null ? offset : Arrays.binarySearch(offsets, 0, size, (short) offset);
  }

  int version(int slot) {
    return slot < 0 || isDeleted(slot) ? RowStore.ABSENT : versions == null ? 0 : versions[slot];
  }

  void put(int offset, @Nullable Object[] row, int version) {
    int slot = slot(offset);
    if (slot < 0) {
      slot = ~slot;
      open(slot, offset);
    }
    boolean ownsAll = shared.isEmpty();
    for (int i = 0; i < columns.length; i++) {
      if (row[i] != UNCHANGED) {
        (ownsAll ? columns[i] : writable(i)).set(slot, row[i]);
      }
    }
    if (deleted != null) {
      deleted[slot] = false;
    }
    if (versions == null && version != 0) {
      versions = new int[capacity];
    }
    if (versions != null) {
      versions[slot] = version;
    }
  }

  void delete(int offset) {
    int slot = slot(offset);
    if (slot >= 0) {
      if (deleted == null) {
        deleted = new boolean[capacity];
      }
      deleted[slot] = true;
    }
  }

  private Vector writable(int column) {
    if (shared.get(column)) {
      columns[column] = columns[column].copy();
      shared.clear(column);
    }
    return columns[column];
  }

  /**
   * Makes a slot. It is not the last where transactions commit in another order than they wrote.
   */
  private void open(int slot, int offset) {
    if (size == capacity) {
      resize(Math.min(CAPACITY, 2 * capacity));
    }
    if (offsets == null && offset != slot) {
      offsets = new short[capacity];
      for (short i = 0; i < size; i++) {
        offsets[i] = i;
      }
    }
    if (slot < size) {
      for (Object flags : new Object[] {offsets, deleted, versions}) {
        if (flags != null) {
          System.arraycopy(flags, slot, flags, slot + 1, size - slot);
        }
      }
      for (int i = 0; i < columns.length; i++) {
        writable(i).shift(slot, size);
      }
    }
    if (offsets != null) {
      offsets[slot] = (short) offset;
    }
    size++;
  }

  private void resize(int newCapacity) {
    capacity = newCapacity;
    offsets = offsets == null ? null : Arrays.copyOf(offsets, capacity);
    deleted = deleted == null ? null : Arrays.copyOf(deleted, capacity);
    versions = versions == null ? null : Arrays.copyOf(versions, capacity);
  }

  /** This chunk; or, if most of its rows are deleted, one without them. */
  Chunk compacted(int liveCount) {
    if (2 * liveCount >= size) {
      return this;
    }
    Chunk compact = new Chunk(firstId, columns.length, liveCount);
    for (int slot = 0; slot < size; slot++) {
      if (!isDeleted(slot)) {
        compact.put(offset(slot), row(slot), version(slot));
      }
    }
    return compact;
  }

  /** Packs the strings of a full chunk, with the dictionaries of the chunk before it. */
  void packTexts(@Nullable Chunk before) {
    for (int i = 0; size == CAPACITY && i < columns.length; i++) {
      if (columns[i].layout() == Layout.STRING && !shared.get(i)) {
        Dictionary earlier = before == null ? null : before.columns[i].dictionary();
        columns[i] = TextPacker.pack(columns[i], size, earlier);
      }
    }
  }

  /** Marks the offsets whose rows have another version in another chunk of the same ids. */
  void markDifferences(Chunk other, BitSet marks) {
    for (int mine = 0, theirs = 0; mine < size || theirs < other.size; ) {
      int here = mine < size ? offset(mine) : CAPACITY;
      int there = theirs < other.size ? other.offset(theirs) : CAPACITY;
      if (here != there || version(mine) != other.version(theirs)) {
        marks.set(Math.min(here, there));
      }
      mine += here <= there ? 1 : 0;
      theirs += there <= here ? 1 : 0;
    }
  }
}
