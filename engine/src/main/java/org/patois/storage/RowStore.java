package org.patois.storage;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One version of some rows, by id. A row keeps its id for life. Its version counts its updates, so
 * that two stores with a common past tell where they differ.
 */
public final class RowStore {
  /** The version of a row that does not exist. */
  public static final int ABSENT = -1;

  private final int width;
  private final SegmentTree segments;
  private int count;

  /** The segment that was last written. Changes come in runs, so it is compacted when one ends. */
  private @Nullable Segment written;

  RowStore(int width) {
    this.width = width;
    this.segments = new SegmentTree();
  }

  /** The next version of a store, which stays as it is. */
  RowStore(RowStore older) {
    this.width = older.width;
    this.segments = new SegmentTree(older.segments);
    this.count = older.count;
  }

  public int width() {
    return width;
  }

  public int count() {
    return count;
  }

  /** The chunks, for any thread. Each is merged only when it is asked for. */
  public List<Chunk> parts() {
    return Lists.transform(segments.all(), segment -> ((Segment) segment).chunk());
  }

  /** The chunks in the order of their ids. Each is merged only when it is reached. */
  public Iterable<Chunk> chunks() {
    return () ->
        new AbstractIterator<>() {
          private long number;

          @Override
          protected @Nullable Chunk computeNext() {
            Segment segment = segments.from(number);
            if (segment == null) {
              return endOfData();
            }
            number = segment.number + 1;
            return segment.chunk();
          }
        };
  }

  /** Gives each id with its row, in the order of the ids. */
  public void forEach(BiConsumer<Long, @Nullable Object[]> action) {
    for (Chunk chunk : chunks()) {
      for (int slot = 0; slot < chunk.size(); slot++) {
        if (!chunk.isDeleted(slot)) {
          action.accept(chunk.id(slot), chunk.row(slot));
        }
      }
    }
  }

  private static int offset(long id) {
    return (int) id & (Chunk.CAPACITY - 1);
  }

  public int version(long id) {
    Segment segment = segments.get(id >>> Chunk.OFFSET_BITS);
    return segment == null ? ABSENT : segment.version(offset(id));
  }

  /**
   * Copies some columns of a row to the same places in an array; false if there is no such row. The
   * column after the last, if it is the last one asked for, is the id.
   */
  public boolean read(long id, int[] columns, @Nullable Object[] into) {
    Segment segment = segments.get(id >>> Chunk.OFFSET_BITS);
    if (columns.length > 0 && columns[columns.length - 1] == width) {
      into[width] = id;
    }
    return segment != null && segment.read(offset(id), columns, into);
  }

  /**
   * Brings some columns of some rows into the cache. In a loop this tight the processor waits for
   * all of them at once, not for each in turn. The caller must store the result, or the JIT drops
   * the loop.
   */
  public int prefetch(long[] ids, int count, int[] columns) {
    int bits = 0;
    for (int i = 0; i < count; i++) {
      Segment segment = segments.get(ids[i] >>> Chunk.OFFSET_BITS);
      bits += segment == null ? 0 : segment.touch(offset(ids[i]), columns);
    }
    return bits;
  }

  /** Null if there is no such row. */
  public @Nullable Object @Nullable [] row(long id) {
    Segment segment = segments.get(id >>> Chunk.OFFSET_BITS);
    @Nullable Object[] row = new Object[width];
    return segment != null && segment.read(offset(id), null, row) ? row : null;
  }

  /** As {@link Segment#put}, for a writer. */
  void put(long id, @Nullable Object @Nullable [] row, int version, int growth, Object owner) {
    long number = id >>> Chunk.OFFSET_BITS;
    Segment segment = written;
    if (segment == null || segment.number != number) {
      // A writer that has just filled a chunk is likely to fill the next.
      int expected = segment != null && segment.liveCount() == Chunk.CAPACITY ? Chunk.CAPACITY : 0;
      finish();
      segment = segments.get(number);
      if (segment == null || segment.owner != owner) {
        segment =
            segment == null
                ? new Segment(owner, number, width, expected)
                : new Segment(owner, segment);
        segments.set(number, segment, owner);
      }
      written = segment;
    }
    segment.put(offset(id), row, version, growth);
    count += growth;
    if (segment.liveCount() == 0) {
      segments.set(number, null, owner);
      written = null;
    }
  }

  /** Ends a run of changes. */
  void finish() {
    if (written != null) {
      long number = written.number;
      written.compact(() -> number == 0 ? null : segments.get(number - 1));
      written = null;
    }
  }

  /** Gives the id of each row whose version is another in a store with the same past. */
  void forEachChange(RowStore other, LongConsumer changed) {
    segments.forEachChange(other.segments, changed);
  }
}
