package org.patois.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;
import org.patois.session.Session;

/** Finds rows by their keys. The rows of one key stay in their order. Threads may share it. */
public final class JoinTable {
  private final List<KeyCodes> lists = new ArrayList<>();
  private final CodeList[] codes;
  private final @Nullable KeySet[] sets;
  private final long lookUps;
  private final Threads threads;

  /** Null where the set of the only key numbers it. */
  private final @Nullable KeyTable hashed;

  /** Each row's key, or -1; null where the set can tell. */
  private final int @Nullable [] numbers;

  private final int keyCount;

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
    codes = new CodeList[keys.size()];
    sets = new KeySet[keys.size()];
    for (int i = 0; i < codes.length; i++) {
      lists.add(new KeyCodes(keys.get(i).ordering()));
      codes[i] = lists.get(i).of(columns, columns.width() - keys.size() + i, size);
    }
    // A set leaves out NULL.
    if (keys.size() == 1 && !(nullsMatch.get(0) && codes[0].hasNull()) && set(0).isExact()) {
      hashed = null;
      numbers = null;
      keyCount = set(0).number();
    } else {
      hashed = new KeyTable(keys.size(), 0, true);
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
          some[i][count] = codes[i].get(row);
          matchable &= some[i][count] != KeyCodes.NULL || nullsMatch.get(i);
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
    if (numbers != null) {
      return keyCount == numbers.length
          ? Matches.inPlace(keyCount)
          : Matches.of(numbers, keyCount, threads);
    } else if (keyCount == codes[0].size() && set(0).isRising()) {
      return Matches.inPlace(keyCount);
    }
    int[] keys = new int[codes[0].size()];
    threads.forRanges(keys.length, (from, to) -> set(0).find(codes[0], from, to, keys));
    return Matches.of(keys, keyCount, threads);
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
    private final List<KeyCoder> coders =
        lists.stream().map(list -> new KeyCoder(list.readOnly())).toList();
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
        set(0).find(new CodeList(sought[0]), 0, count, found);
      } else {
        hashed.find(sought, count, found, scratch);
      }
      return found;
    }
  }
}
