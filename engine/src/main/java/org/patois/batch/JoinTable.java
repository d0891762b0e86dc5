package org.patois.batch;

import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;
import org.patois.session.Session;

/** Finds rows by their keys. The rows of one key stay in their order. Threads may share it. */
public final class JoinTable {
  private final List<KeyCodes> lists = new ArrayList<>();
  private final long[][] codes;
  private final @Nullable KeySet[] sets;
  private final long lookUps;
  private final Threads threads;

  /** Null where the set of the only key numbers it. */
  private final @Nullable KeyTable hashed;

  /** Each row's key, or -1; null until it is needed, where the set can tell. */
  private int @Nullable [] numbers;

  private final int keyCount;

  /**
   * The rows that can match, key by key.
   *
   * @param starts for each key's number, where its rows start; and last, where the last ones end
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Matches(int[] rows, int[] starts) {
    /** Whether no key has more than one row, so that each starts at its number. */
    public boolean isUnique() {
      return rows.length == starts.length - 1;
    }
  }

  /**
   * Builds a table of the first rows of some columns, the last of which are the keys.
   *
   * @param lookUps a guess at the number of rows that will look for a match
   */
  public JoinTable(
      Columns columns,
      int size,
      List<Key> keys,
      List<Boolean> nullsMatch,
      long lookUps,
      Threads threads) {
    this.lookUps = lookUps;
    this.threads = threads;
    codes = new long[keys.size()][];
    sets = new KeySet[keys.size()];
    for (int i = 0; i < codes.length; i++) {
      lists.add(new KeyCodes(keys.get(i).ordering()));
      codes[i] = lists.get(i).of(columns, columns.width() - keys.size() + i, size, threads);
      lists.get(i).close();
    }
    // A set leaves out NULL.
    if (keys.size() == 1
        && !(nullsMatch.get(0) && Longs.contains(codes[0], KeyCodes.NULL))
        && set(0).isExact()) {
      hashed = null;
      keyCount = set(0).number();
    } else {
      hashed = new KeyTable(keys.size(), 0);
      hashed.expect(keys.isEmpty() ? 1 : size);
      numbers = hash(hashed, nullsMatch, size);
      keyCount = hashed.size();
    }
  }

  /** Adds each row that can match at all. */
  private int[] hash(KeyTable table, List<Boolean> nullsMatch, int size) {
    int room = Math.min(Batch.CAPACITY, size);
    long[][] some = new long[codes.length][room];
    int[] taken = new int[room];
    int[] found = new int[room];
    Scratch scratch = new Scratch();
    int[] keys = new int[size];
    Arrays.fill(keys, -1);
    for (int row = 0; row < size; ) {
      Session.checkRunning();
      int count = 0;
      for (; row < size && count < room; row++) {
        boolean matchable = true;
        for (int i = 0; i < codes.length; i++) {
          some[i][count] = codes[i][row];
          matchable &= codes[i][row] != KeyCodes.NULL || nullsMatch.get(i);
        }
        taken[count] = row;
        count += matchable ? 1 : 0;
      }
      table.add(some, count, found, scratch);
      for (int i = 0; i < count; i++) {
        keys[taken[i]] = found[i];
      }
    }
    return keys;
  }

  public boolean isEmpty() {
    return keyCount == 0;
  }

  /** Sorts the rows by their keys, which a join that only asks whether there is one can spare. */
  public Matches matches() {
    int[] keys = numbers != null ? numbers : new int[codes[0].length];
    if (numbers == null) {
      threads.forRanges(keys.length, (from, to) -> set(0).find(codes[0], from, to, keys));
    }
    int[] starts = new int[keyCount + 1];
    if (keyCount == keys.length) {
      int[] rows = new int[keyCount];
      threads.forRanges(
          keyCount,
          (from, to) -> {
            for (int row = from; row < to; row++) {
              rows[keys[row]] = row;
              starts[row + 1] = row + 1;
            }
          });
      return new Matches(rows, starts);
    }
    for (int key : keys) {
      if (key >= 0) {
        starts[key]++;
      }
    }
    for (int i = 1; i < starts.length; i++) {
      starts[i] += starts[i - 1];
    }
    Session.checkRunning();
    int[] rows = new int[starts[keyCount]];
    for (int row = keys.length - 1; row >= 0; row--) {
      if (keys[row] >= 0) {
        rows[--starts[keys[row]]] = row;
      }
    }
    return new Matches(rows, starts);
  }

  /** The codes that one of the keys has. */
  public KeySet set(int key) {
    KeySet set = sets[key];
    if (set == null) {
      set = new KeySet(codes[key], lookUps, threads);
      sets[key] = set;
    }
    return set;
  }

  /** Looks keys up, for one thread. */
  public final class Finder {
    private final List<KeyCoder> coders = lists.stream().map(KeyCoder::new).toList();
    private final Scratch scratch = new Scratch();

    /** For each row of a batch that ends with the keys, the number of its key, or -1. */
    public int[] find(Batch batch) {
      int count = batch.size();
      long[][] sought = new long[coders.size()][];
      for (int i = 0; i < sought.length; i++) {
        sought[i] = coders.get(i).encode(batch.column(batch.width() - sought.length + i), count);
      }
      int[] found = scratch.ints(count);
      if (hashed == null) {
        set(0).find(sought[0], 0, count, found);
      } else {
        hashed.find(sought, count, found, scratch);
      }
      return found;
    }
  }
}
