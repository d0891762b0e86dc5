package org.patois.batch;

/** Arrays that one step reuses from batch to batch. They grow, so that small work stays small. */
public final class Scratch {
  private int[] ints = {};
  private long[] longs = {};

  public int[] ints(int count) {
    if (ints.length < count) {
      ints = new int[roomFor(count)];
    }
    return ints;
  }

  public long[] longs(int count) {
    if (longs.length < count) {
      longs = new long[roomFor(count)];
    }
    return longs;
  }

  static int roomFor(int count) {
    return Math.max(count, Math.min(Batch.CAPACITY, 2 * count));
  }
}
