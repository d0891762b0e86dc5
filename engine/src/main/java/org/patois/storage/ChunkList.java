package org.patois.storage;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rows by position. Every chunk but the last is full, and a deleted row keeps its place. */
public final class ChunkList {
  private final int width;
  private final List<Chunk> chunks;

  /** Which chunks this list made, and so may change. */
  private final BitSet owned = new BitSet();

  private int size;
  private int deletedCount;

  public ChunkList(int width) {
    this.width = width;
    this.chunks = new ArrayList<>();
  }

  /** The next version of a list, which stays as it is. */
  ChunkList(ChunkList older) {
    this.width = older.width;
    this.chunks = new ArrayList<>(older.chunks);
    this.size = older.size;
    this.deletedCount = older.deletedCount;
  }

  public int width() {
    return width;
  }

  /** The number of positions, deleted rows too. */
  public int size() {
    return size;
  }

  public int liveCount() {
    return size - deletedCount;
  }

  public int chunkCount() {
    return chunks.size();
  }

  public Chunk chunk(int index) {
    return chunks.get(index);
  }

  public boolean isLive(int position) {
    return position < size
        && !chunks.get(position / Chunk.CAPACITY).isDeleted(position % Chunk.CAPACITY);
  }

  public IntStream livePositions() {
    return IntStream.range(0, size).filter(this::isLive);
  }

  public @Nullable Object get(int position, int column) {
    return chunks.get(position / Chunk.CAPACITY).column(column).get(position % Chunk.CAPACITY);
  }

  public @Nullable Object[] row(int position) {
    @Nullable Object[] row = new Object[width];
    for (int i = 0; i < width; i++) {
      row[i] = get(position, i);
    }
    return row;
  }

  private Chunk writable(int position) {
    int index = position / Chunk.CAPACITY;
    if (index == chunks.size()) {
      chunks.add(new Chunk(width, index == 0));
      owned.set(index);
    } else if (!owned.get(index)) {
      chunks.set(index, new Chunk(chunks.get(index)));
      owned.set(index);
    }
    return chunks.get(index);
  }

  /** Adds the first {@link #width} values of a row, and returns its position. */
  public int append(@Nullable Object[] row) {
    writable(size).append(row);
    return size++;
  }

  void set(int position, int column, @Nullable Object value) {
    writable(position).set(position % Chunk.CAPACITY, column, value);
  }

  void delete(int position) {
    writable(position).delete(position % Chunk.CAPACITY);
    deletedCount++;
  }
}
