package org.patois.transaction;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.storage.IndexKeys;
import org.patois.storage.KeyRange;

/**
 * What a serializable transaction has read and written of one table. Beyond some number of ranges
 * or keys it counts as the whole table, which can only make a transaction fail needlessly.
 */
final class Footprint {
  private static final int MOST_PARTS = 512;

  /** A range of an index; without an index, the whole table. */
  record Read(@Nullable IndexKeys index, KeyRange range) {
    static final Read ALL = new Read(null, KeyRange.ALL);

    boolean meets(Write write) {
      return index == null
          || write.indexes == null
          || !write.indexes.contains(index)
          || (write.keys.get(write.indexes.indexOf(index)) instanceof Object[] key
              && index.isWithin(range, key));
    }
  }

  /** One state of a row, by its key in each index, or null; without indexes, every row. */
  record Write(@Nullable List<IndexKeys> indexes, List<@Nullable Object> keys) {
    static final Write ALL = new Write(null, List.of());
  }

  private final List<Read> reads = new ArrayList<>();
  private final List<Write> writes = new ArrayList<>();

  boolean hasReadAll() {
    return !reads.isEmpty() && reads.get(0) == Read.ALL;
  }

  boolean hasWrittenAll() {
    return !writes.isEmpty() && writes.get(0) == Write.ALL;
  }

  /** Returns what is noted, which may be more. */
  Read add(Read read) {
    return add(reads, read, Read.ALL);
  }

  Write add(Write write) {
    return add(writes, write, Write.ALL);
  }

  private static <T> T add(List<T> parts, T part, T all) {
    T noted = parts.size() == MOST_PARTS || (!parts.isEmpty() && parts.get(0) == all) ? all : part;
    if (noted == all) {
      parts.clear();
    }
    parts.add(noted);
    return noted;
  }

  void addRoughly(Footprint other) {
    if (!other.reads.isEmpty()) {
      add(Read.ALL);
    }
    if (!other.writes.isEmpty()) {
      add(Write.ALL);
    }
  }

  boolean hasWritten(Read read) {
    return writes.stream().anyMatch(read::meets);
  }

  boolean hasRead(Write write) {
    return reads.stream().anyMatch(read -> read.meets(write));
  }
}
