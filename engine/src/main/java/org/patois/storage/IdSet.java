package org.patois.storage;

/** A set of longs that is small for a few, and takes about a bit for each of a run. */
public final class IdSet {
  /** A hash table, by turns the high bits of 64 numbers and a word with a bit for each. */
  private long[] table = new long[4];

  private int used;

  /** High bits are stored plus one, so that zero marks a free place. */
  private static long tag(long id) {
    return (id >>> 6) + 1;
  }

  private int place(long tag) {
    int mask = table.length - 2;
    int at = (int) (tag * 0x9E3779B97F4A7C15L >>> 33) & mask;
    while (table[at] != 0 && table[at] != tag) {
      at = (at + 2) & mask;
    }
    return at;
  }

  public boolean contains(long id) {
    return (table[place(tag(id)) + 1] & 1L << id) != 0;
  }

  /** False if it was there. */
  public boolean add(long id) {
    boolean absent = !contains(id);
    add(tag(id), 1L << id);
    return absent;
  }

  private void add(long tag, long bits) {
    int at = place(tag);
    if (table[at] == 0 && 4 * ++used > table.length) {
      long[] old = table;
      table = new long[2 * old.length];
      used = 1;
      addAll(old);
      at = place(tag);
    }
    table[at] = tag;
    table[at + 1] |= bits;
  }

  private void addAll(long[] other) {
    for (int at = 0; at < other.length; at += 2) {
      if (other[at + 1] != 0) {
        add(other[at], other[at + 1]);
      }
    }
  }

  public void remove(long id) {
    table[place(tag(id)) + 1] &= ~(1L << id);
  }
}
