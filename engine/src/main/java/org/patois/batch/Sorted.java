package org.patois.batch;

import com.google.common.math.IntMath;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;
import org.patois.session.Session;

/**
 * The order of some rows by their keys. Rows that tie keep their order. It is a radix sort from the
 * most significant bits, which looks at a later key only for the rows that tie so far.
 */
public final class Sorted {
  private static final int MOST_BITS = 11;

  /** Up to so many rows are sorted by insertion. */
  private static final int FEW = 24;

  private final List<SortWords> keys = new ArrayList<>();
  private final Threads threads;
  private final int[] order;
  private final long[] words;
  private final int[] spareOrder;
  private final long[] spareWords;

  /** For each place, in how many leading keys its row equals the one before. */
  private final char[] shared;

  /** One word of one key. */
  private record Level(int key, int word) {}

  /** Sorts rows whose last columns are the keys. */
  public Sorted(Columns rows, List<Key> by, Threads threads) {
    this.threads = threads;
    for (Key key : by) {
      keys.add(new SortWords(rows.vector(rows.width() - by.size() + keys.size()), key));
    }
    int size = rows.size();
    order = new int[size];
    Arrays.setAll(order, i -> i);
    words = new long[size];
    spareOrder = new int[size];
    spareWords = new long[size];
    shared = new char[size];
    Arrays.fill(shared, (char) by.size());
    sortFrom(0, 0, size);
  }

  /** The rows, from the first to the last. */
  public int[] order() {
    return order;
  }

  /** The places after the first whose row differs from the one before in any of the first keys. */
  public BitSet changes(int keyCount) {
    long[] bits = new long[order.length / Long.SIZE + 1];
    for (int i = 1; i < order.length; i++) {
      bits[i >>> 6] |= (shared[i] < keyCount ? 1L : 0L) << i;
    }
    return BitSet.valueOf(bits);
  }

  /** Sorts a range of rows that tie in all keys before one. */
  private void sortFrom(int key, int from, int to) {
    if (key < keys.size() && to - from > 1) {
      sortBy(new Level(key, keys.get(key).firstWord()), from, to);
    }
  }

  private void sortBy(Level level, int from, int to) {
    if (keys.get(level.key).fill(level.word, order, from, to, words)) {
      sortWords(level, from, to);
    } else {
      sortByComparing(level.key, from, to);
    }
  }

  /** Goes on with rows that have the same word. */
  private void sortTies(Level level, int from, int to) {
    if (to - from > 1 && keys.get(level.key).continues(level.word, order[from])) {
      sortBy(new Level(level.key, level.word + 1), from, to);
    } else {
      sortFrom(level.key + 1, from, to);
    }
  }

  private void sortWords(Level level, int from, int to) {
    if (to - from <= FEW) {
      insert(from, to);
      for (int start = from, end = from + 1; end <= to; end++) {
        if (end == to || words[end] != words[start]) {
          separate(level.key, start, from);
          sortTies(level, start, end);
          start = end;
        }
      }
      return;
    }
    Session.checkRunning();
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int i = from; i < to; i++) {
      least = Math.min(least, words[i]);
      greatest = Math.max(greatest, words[i]);
    }
    if (least == greatest) {
      sortTies(level, from, to);
      return;
    }
    int[] ends = distribute(from, to, least, greatest - least);
    // Only the first split is worth the threads.
    (to - from == order.length ? threads : Threads.ONE)
        .forEach(
            ends.length,
            to - from,
            bucket -> {
              int start = bucket == 0 ? from : ends[bucket - 1];
              if (start < ends[bucket]) {
                separate(level.key, start, from);
                sortWords(level, start, ends[bucket]);
              }
            });
  }

  /** Notes that a place differs from the one before, unless it is the first of its range. */
  private void separate(int key, int place, int from) {
    if (place > from) {
      shared[place] = (char) key;
    }
  }

  private void insert(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long word = words[i];
      int row = order[i];
      int at = i;
      for (; at > from && words[at - 1] > word; at--) {
        words[at] = words[at - 1];
        order[at] = order[at - 1];
      }
      words[at] = word;
      order[at] = row;
    }
  }

  /** Sorts by the highest bits in which the words differ, and returns where each bucket ends. */
  private int[] distribute(int from, int to, long least, long span) {
    int bits = Math.min(MOST_BITS, IntMath.log2(to - from, RoundingMode.FLOOR) - 1);
    int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(span) - bits);
    int[] next = new int[(int) (span >>> shift) + 1];
    for (int i = from; i < to; i++) {
      next[(int) ((words[i] - least) >>> shift)]++;
    }
    for (int bucket = 0, start = from; bucket < next.length; bucket++) {
      int count = next[bucket];
      next[bucket] = start;
      start += count;
    }
    for (int i = from; i < to; i++) {
      int target = next[(int) ((words[i] - least) >>> shift)]++;
      spareWords[target] = words[i];
      spareOrder[target] = order[i];
    }
    System.arraycopy(spareWords, from, words, from, to - from);
    System.arraycopy(spareOrder, from, order, from, to - from);
    return next;
  }

  private record Entry(@Nullable Object value, int row) {}

  private void sortByComparing(int key, int from, int to) {
    SortWords values = keys.get(key);
    Entry[] entries = new Entry[to - from];
    Arrays.setAll(entries, i -> new Entry(values.value(order[from + i]), order[from + i]));
    Arrays.sort(
        entries,
        (a, b) -> {
          Session.checkRunning();
          return values.compare(a.value, b.value);
        });
    for (int i = 0; i < entries.length; i++) {
      order[from + i] = entries[i].row;
    }
    for (int start = 0, end = 1; end <= entries.length; end++) {
      if (end == entries.length || values.compare(entries[start].value, entries[end].value) != 0) {
        separate(key, from + start, from);
        sortFrom(key + 1, from + start, from + end);
        start = end;
      }
    }
  }
}
