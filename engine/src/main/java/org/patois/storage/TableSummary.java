package org.patois.storage;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.session.Session;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/**
 * A sample of a table's rows, and the counts of distinct values that have been asked for. Versions
 * of a table share one until a good part of the rows has changed. It holds on to none of them.
 */
final class TableSummary {
  private static final int SAMPLE_SIZE = 2048;

  /** A summary lasts while at most one row in so many has changed. */
  private static final int TOLERANCE = 5;

  /** A sample has met nearly all values if at most one of so many rows has one of its own. */
  private static final int RARITY = 50;

  private final int rowCount;
  private final long changeCount;
  private final List<@Nullable Object[]> sample;
  private final Map<List<Integer>, Double> distinct = new ConcurrentHashMap<>();

  TableSummary(RowStore rows, long changeCount) {
    this.rowCount = rows.count();
    this.changeCount = changeCount;
    this.sample = Collections.unmodifiableList(sampleOf(rows));
  }

  boolean describes(RowStore rows, long changes) {
    return Math.max(Math.abs(changes - changeCount), Math.abs(rows.count() - rowCount))
        <= rowCount / TOLERANCE;
  }

  List<@Nullable Object[]> sample() {
    return sample;
  }

  /**
   * One row from each of equal stretches. Its place there varies, since data often has a period.
   */
  private static List<@Nullable Object[]> sampleOf(RowStore rows) {
    long count = rows.count();
    int size = (int) Math.min(count, SAMPLE_SIZE);
    List<@Nullable Object[]> picked = new ArrayList<>(size);
    long seen = 0;
    long next = size == 0 ? -1 : place(0, size, count);
    for (Chunk chunk : rows.chunks()) {
      for (int slot = 0; slot < chunk.size(); slot++) {
        if (!chunk.isDeleted(slot) && seen++ == next) {
          picked.add(chunk.row(slot));
          next = place(picked.size(), size, count);
        }
      }
    }
    return picked;
  }

  private static long place(int stretch, int stretches, long count) {
    long start = stretch * count / stretches;
    long end = (stretch + 1) * count / stretches;
    return start + Math.floorMod(DistinctSketch.mix(stretch + 1L), end - start);
  }

  /** Takes a version of the table that this describes. */
  double distinct(List<Integer> columns, TableData table) {
    Double known = distinct.get(columns);
    if (known == null) {
      known = count(columns, table);
      distinct.put(List.copyOf(columns), known);
    }
    return Math.min(known, table.rows().count());
  }

  private double count(List<Integer> columns, TableData table) {
    int[] places = Ints.toArray(columns);
    Ordering[] orderings = new Ordering[places.length];
    for (int i = 0; i < places.length; i++) {
      DataType type = table.definition().columns().get(places[i]).type();
      orderings[i] = type.isOrdered() ? type.ordering(Collation.DEFAULT) : Ordering.NATURAL;
    }
    Multiset<Long> seen = HashMultiset.create();
    for (@Nullable Object[] row : sample) {
      long hash = 0;
      for (int i = 0; i < places.length; i++) {
        hash = extend(hash, row[places[i]], orderings[i]);
      }
      seen.add(hash);
    }
    long rare = seen.entrySet().stream().filter(entry -> entry.getCount() == 1).count();
    if (sample.size() == rowCount) {
      return seen.elementSet().size();
    } else if (rare * RARITY <= sample.size()) {
      return (double) seen.elementSet().size() + rare;
    }
    return rare == sample.size() && includeKey(columns, table.definition())
        ? rowCount
        : sketch(places, orderings, table.rows());
  }

  private static boolean includeKey(List<Integer> columns, TableDefinition table) {
    return table.indexes().stream()
        .anyMatch(
            index ->
                index.isUnique()
                    && index.predicate() == null
                    && columns.containsAll(index.columns()));
  }

  /**
   * No sample can tell a key that occurs once from one that occurs four times, so this reads all.
   */
  private static double sketch(int[] places, Ordering[] orderings, RowStore rows) {
    DistinctSketch sketch = new DistinctSketch();
    long[] hashes = new long[Chunk.CAPACITY];
    for (Chunk chunk : rows.chunks()) {
      Session.checkRunning();
      Arrays.fill(hashes, 0);
      for (int i = 0; i < places.length; i++) {
        Vector column = chunk.column(places[i]);
        for (int slot = 0; slot < chunk.size(); slot++) {
          hashes[slot] = extend(hashes[slot], column.get(slot), orderings[i]);
        }
      }
      for (int slot = 0; slot < chunk.size(); slot++) {
        if (!chunk.isDeleted(slot)) {
          sketch.add(hashes[slot]);
        }
      }
    }
    return sketch.count();
  }

  private static long extend(long hash, @Nullable Object value, Ordering ordering) {
    long own;
    if (value instanceof Long || value instanceof Integer) {
      own = ((Number) value).longValue();
    } else if (value == null) {
      own = Long.MIN_VALUE;
    } else {
      own = (value instanceof String ? value : ordering.key(value)).hashCode();
    }
    return DistinctSketch.mix(31 * hash + own + 1);
  }
}
