package org.patois.storage;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A chunk, and the few rows that have changed since it was made. Copying a column for each change
 * would cost more than the statement, so changes wait here until a scan or their number merges
 * them.
 */
final class Segment {
  private static final int MOST_PATCHES = 64;
  private static final short[] NO_OFFSETS = {};
  private static final Patch[] NO_PATCHES = {};

  /** A row over the chunk's, in which values may be {@link Chunk#UNCHANGED}; null if deleted. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Patch(@Nullable Object @Nullable [] row, int version) {}

  /** The writer that made this version, and alone may change it. */
  final Object owner;

  final long number;
  private Chunk chunk;
  private boolean ownsChunk;
  private int liveCount;

  /** What the owner has done since the strings were last packed. */
  private int writes;

  private boolean appended;

  /** In rising order, and beside each its patch. Versions share these, so they never change. */
  private short[] patched = NO_OFFSETS;

  private Patch[] patches = NO_PATCHES;
  private volatile @Nullable Chunk merged;

  Segment(Object owner, long number, int width, int expectedRows) {
    this.owner = owner;
    this.number = number;
    chunk = new Chunk(number << Chunk.OFFSET_BITS, width, expectedRows);
    ownsChunk = true;
  }

  Segment(Object owner, Segment older) {
    this.owner = owner;
    number = older.number;
    liveCount = older.liveCount;
    Chunk known = older.merged;
    chunk = known != null ? known : older.chunk;
    if (known == null) {
      patched = older.patched;
      patches = older.patches;
    }
  }

  int liveCount() {
    return liveCount;
  }

  /** All the rows, for a scan. */
  Chunk chunk() {
    Chunk known = patches.length == 0 ? chunk : merged;
    if (known == null) {
      known = merge();
      merged = known;
    }
    return known;
  }

  private Chunk merge() {
    Chunk next = new Chunk(chunk);
    for (int i = 0; i < patches.length; i++) {
      apply(next, patched[i], patches[i].row, patches[i].version);
    }
    return next.compacted(liveCount);
  }

  private static void apply(
      Chunk target, int offset, @Nullable Object @Nullable [] row, int version) {
    if (row == null) {
      target.delete(offset);
    } else {
      target.put(offset, row, version);
    }
  }

  private int patchAt(int offset) {
    return Arrays.binarySearch(patched, (short) offset);
  }

  int version(int offset) {
    int patch = patchAt(offset);
    return patch >= 0 ? patches[patch].version : chunk.version(chunk.slot(offset));
  }

  /** Copies some columns of a row, or all for null, to their places; false if there is no row. */
  boolean read(int offset, int @Nullable [] columns, @Nullable Object[] into) {
    int patch = patchAt(offset);
    int slot = chunk.slot(offset);
    @Nullable Object[] newer = patch < 0 ? null : patches[patch].row;
    if (newer == null && (patch >= 0 || slot < 0 || chunk.isDeleted(slot))) {
      return false;
    }
    for (int i = 0, count = columns == null ? chunk.width() : columns.length; i < count; i++) {
      int column = columns == null ? i : columns[i];
      if (column < chunk.width()) {
        into[column] =
            newer == null || newer[column] == Chunk.UNCHANGED
                ? chunk.column(column).get(slot)
                : newer[column];
      }
    }
    return true;
  }

  int touch(int offset, int[] columns) {
    int slot = chunk.slot(offset);
    int bits = 0;
    for (int i = 0; slot >= 0 && i < columns.length; i++) {
      bits += chunk.column(columns[i]).touch(slot);
    }
    return bits;
  }

  /** Stores a row, or for null deletes one. The growth is that of the number of rows. */
  void put(int offset, @Nullable Object @Nullable [] row, int version, int growth) {
    if (!ownsChunk && patches.length >= MOST_PATCHES) {
      takeOverChunk();
    }
    if (ownsChunk) {
      apply(chunk, offset, row, version);
    } else {
      patch(offset, row == null ? null : Arrays.copyOf(row, chunk.width()), version);
    }
    liveCount += growth;
    writes++;
    appended |= growth > 0;
    if (merged != null) {
      merged = null;
    }
  }

  private void takeOverChunk() {
    chunk = merge();
    ownsChunk = true;
    patched = NO_OFFSETS;
    patches = NO_PATCHES;
  }

  private void patch(int offset, @Nullable Object @Nullable [] row, int version) {
    int at = patchAt(offset);
    if (at >= 0) {
      @Nullable Object[] earlier = patches[at].row;
      for (int i = 0; row != null && earlier != null && i < row.length; i++) {
        row[i] = row[i] == Chunk.UNCHANGED ? earlier[i] : row[i];
      }
      patches = patches.clone();
    } else {
      at = ~at;
      int count = patches.length;
      patched = Arrays.copyOf(patched, count + 1);
      patches = Arrays.copyOf(patches, count + 1);
      System.arraycopy(patched, at, patched, at + 1, count - at);
      System.arraycopy(patches, at, patches, at + 1, count - at);
      patched[at] = (short) offset;
    }
    patches[at] = new Patch(row, version);
  }

  /** Frees the slots of deleted rows and packs the strings, once its writer has done. */
  void compact(Supplier<@Nullable Segment> before) {
    boolean filled = appended && liveCount == Chunk.CAPACITY;
    if (filled && !ownsChunk) {
      takeOverChunk();
    }
    if (ownsChunk) {
      chunk = chunk.compacted(liveCount);
      // A change unpacks its column again, so a few changes do not pay for packing.
      if (filled || writes >= Chunk.CAPACITY / 2) {
        Segment neighbour = before.get();
        chunk.packTexts(neighbour == null ? null : neighbour.chunk);
        appended = false;
        writes = 0;
      }
    }
  }

  /** Gives the id of each row that is not the same in an older version of these ids. */
  void forEachChange(@Nullable Segment older, LongConsumer changed) {
    BitSet suspects = new BitSet();
    if (older == null) {
      suspects.set(0, chunk.size() == 0 ? 0 : chunk.offset(chunk.size() - 1) + 1);
    } else if (older.chunk != chunk) {
      chunk.markDifferences(older.chunk, suspects);
    }
    markPatches(older, suspects);
    if (older != null) {
      older.markPatches(this, suspects);
    }
    for (int at = suspects.nextSetBit(0); at >= 0; at = suspects.nextSetBit(at + 1)) {
      if (version(at) != (older == null ? RowStore.ABSENT : older.version(at))) {
        changed.accept((number << Chunk.OFFSET_BITS) + at);
      }
    }
  }

  /** Marks the offsets of the patches that another version lacks. */
  private void markPatches(@Nullable Segment other, BitSet marks) {
    short[] otherOffsets = other == null ? NO_OFFSETS : other.patched;
    Patch[] others = other == null ? NO_PATCHES : other.patches;
    for (int mine = 0, theirs = 0; mine < patches.length; mine++) {
      while (theirs < others.length && otherOffsets[theirs] < patched[mine]) {
        theirs++;
      }
      if (theirs == others.length || others[theirs] != patches[mine]) {
        marks.set(patched[mine]);
      }
    }
  }
}
