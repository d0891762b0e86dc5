package org.patois.batch;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;

/**
 * The rows of a {@link JoinTable} that can match, listed key by key and within a key in their
 * order.
 */
public final class Matches {
  /** So many keys are sorted at a time, since their counts and rows fit a core's own cache. */
  private static final int BUCKET_BITS = 15;

  private static final int BUCKET_MASK = (1 << BUCKET_BITS) - 1;
  private static final int ROWS_IN_A_SLICE = 1 << 17;

  private final int size;

  /** Null where each row stands at its own place. */
  private final int @Nullable [] rows;

  /** Where each key's rows start, and where the last ones end; null where each key has one. */
  private final int @Nullable [] starts;

  private Matches(int size, int @Nullable [] rows, int @Nullable [] starts) {
    this.size = size;
    this.rows = rows;
    this.starts = starts;
  }

  /** For rows that each have the key of their own number. */
  static Matches inPlace(int size) {
    return new Matches(size, null, null);
  }

  /** Takes the number of each row's key, or -1. */
  static Matches of(int[] keys, int keyCount, Threads threads) {
    if (keyCount == keys.length) {
      int[] rows = new int[keyCount];
      threads.forRanges(
          keyCount,
          (from, to) -> {
            for (int row = from; row < to; row++) {
              rows[keys[row]] = row;
            }
          });
      return new Matches(keyCount, rows, null);
    }
    Buckets buckets = new Buckets(keys, keyCount, threads);
    int[] starts = new int[keyCount + 1];
    threads.forEach(buckets.count, keys.length, bucket -> buckets.sort(bucket, starts));
    starts[keyCount] = buckets.rows.length;
    return new Matches(
        buckets.rows.length, buckets.rows, buckets.rows.length == keyCount ? null : starts);
  }

  public int size() {
    return size;
  }

  /** Whether no key has more than one row, so that each starts at its number. */
  public boolean isUnique() {
    return starts == null;
  }

  /** Where a key's rows start, which is where those of the key before it end. */
  public int start(int key) {
    return starts == null ? key : starts[key];
  }

  public int row(int place) {
    return rows == null ? place : rows[place];
  }

  /** Rows that are sorted by the high bits of their keys. */
  private static final class Buckets {
    private final int count;
    private final int[] rows;

    /** The other bits of each one's key. */
    private final char[] lows;

    private final int[] ends;

    Buckets(int[] keys, int keyCount, Threads threads) {
      count = (keyCount + BUCKET_MASK) >>> BUCKET_BITS;
      int[][] next = new int[keys.length / ROWS_IN_A_SLICE + 1][];
      threads.forEach(next.length, keys.length, slice -> next[slice] = count(keys, slice));
      ends = new int[count];
      int size = 0;
      for (int bucket = 0; bucket < count; bucket++) {
        for (int[] slice : next) {
          int own = slice[bucket];
          slice[bucket] = size;
          size += own;
        }
        ends[bucket] = size;
      }
      rows = new int[size];
      lows = new char[size];
      threads.forEach(next.length, keys.length, slice -> spread(keys, slice, next[slice]));
    }

    private int[] count(int[] keys, int slice) {
      int[] counts = new int[count];
      int end = Math.min(keys.length, (slice + 1) * ROWS_IN_A_SLICE);
      for (int row = slice * ROWS_IN_A_SLICE; row < end; row++) {
        if (keys[row] >= 0) {
          counts[keys[row] >>> BUCKET_BITS]++;
        }
      }
      return counts;
    }

    private void spread(int[] keys, int slice, int[] next) {
      Session.checkRunning();
      int end = Math.min(keys.length, (slice + 1) * ROWS_IN_A_SLICE);
      for (int row = slice * ROWS_IN_A_SLICE; row < end; row++) {
        int key = keys[row];
        if (key >= 0) {
          int at = next[key >>> BUCKET_BITS]++;
          rows[at] = row;
          lows[at] = (char) (key & BUCKET_MASK);
        }
      }
    }

    /** Sorts one bucket by counting, and notes where its keys start. */
    void sort(int bucket, int[] starts) {
      Session.checkRunning();
      int from = bucket == 0 ? 0 : ends[bucket - 1];
      int[] unsorted = Arrays.copyOfRange(rows, from, ends[bucket]);
      int first = bucket << BUCKET_BITS;
      for (int at = from; at < ends[bucket]; at++) {
        starts[first + lows[at]]++;
      }
      int last = Math.min(starts.length - 2, first + BUCKET_MASK);
      for (int key = first, end = from; key <= last; key++) {
        end += starts[key];
        starts[key] = end;
      }
      for (int i = unsorted.length - 1; i >= 0; i--) {
        rows[--starts[first + lows[from + i]]] = unsorted[i];
      }
    }
  }
}
