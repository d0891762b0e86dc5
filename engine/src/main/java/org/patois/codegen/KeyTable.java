package org.patois.codegen;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Numbers distinct keys, each a fixed count of longs. A whole number is its own code; any other
 * value gets a code from the few lowest longs, through a dictionary.
 */
public final class KeyTable {
  public static final long NULL = Long.MIN_VALUE;

  /** The code of a value that is in no key. */
  private static final long ABSENT = NULL + 1;

  private static final long FIRST_PLAIN = NULL + (1L << 32);
  private static final long SPREAD = 0x9E3779B97F4A7C15L;

  /** Small whole keys are found by position, and repeated strings by identity. */
  private static final int DIRECT_LIMIT = 1 << 16;

  private static final int RECENT = 64;

  private final int width;
  private final Map<Object, Long> dictionary = new HashMap<>();

  /** For each bucket, the number of its key plus one. */
  private int[] buckets = new int[1 << 10];

  private int shift = Long.SIZE - 10;

  /** For each small key that has been looked up, its number plus one. */
  private int[] direct = {};

  private final @Nullable Object[] recent = new Object[RECENT];
  private final long[] recentCodes = new long[RECENT];
  private long[] keys;
  private int size;
  private boolean frozen;

  public KeyTable(int width) {
    this.width = width;
    this.keys = new long[width * buckets.length / 2];
  }

  /** From now on keys are only looked up, not added. */
  void freeze() {
    frozen = true;
  }

  public long code(long value) {
    return value >= FIRST_PLAIN ? value : listed(value);
  }

  /** The code of a hash key that an ordering gave. */
  public long code(Object key) {
    return key instanceof Long || key instanceof Integer || key instanceof Short
        ? code(((Number) key).longValue())
        : listed(key);
  }

  public long code(String key) {
    int slot = key.hashCode() & (RECENT - 1);
    if (recent[slot] != (Object) key) {
      recentCodes[slot] = listed(key);
      recent[slot] = key;
    }
    return recentCodes[slot];
  }

  private long listed(Object key) {
    Long code = dictionary.get(key);
    if (code == null && !frozen) {
      code = ABSENT + 1 + dictionary.size();
      dictionary.put(key, code);
    }
    return code == null ? ABSENT : code;
  }

  /** The number of a key of one long. If it is new, the complement of the number that it gets. */
  public int find(long key) {
    int known = key >= 0 && key < direct.length ? direct[(int) key] : 0;
    return known > 0 ? known - 1 : findAndNote(key);
  }

  private int findAndNote(long key) {
    int number = search(key);
    if (number >= 0 && key >= 0 && key < DIRECT_LIMIT) {
      if (key >= direct.length) {
        direct = Arrays.copyOf(direct, 2 * Integer.highestOneBit((int) key + 1));
      }
      direct[(int) key] = number + 1;
    }
    return number;
  }

  private int search(long key) {
    for (int bucket = (int) (key * SPREAD >>> shift);
        ;
        bucket = (bucket + 1) & (buckets.length - 1)) {
      int number = buckets[bucket] - 1;
      if (number < 0) {
        return frozen ? -1 : add(new long[] {key}, bucket);
      } else if (keys[number] == key) {
        return number;
      }
    }
  }

  /** As {@link #find(long)}, for a key of two longs. */
  public int find(long first, long second) {
    for (int bucket = (int) ((Long.rotateLeft(first * SPREAD, 31) + second) * SPREAD >>> shift);
        ;
        bucket = (bucket + 1) & (buckets.length - 1)) {
      int number = buckets[bucket] - 1;
      if (number < 0) {
        return frozen ? -1 : add(new long[] {first, second}, bucket);
      } else if (keys[2 * number] == first && keys[2 * number + 1] == second) {
        return number;
      }
    }
  }

  /** As {@link #find(long)}, for a key of any width. */
  public int find(long[] key) {
    for (int bucket = bucketOf(key, 0); ; bucket = (bucket + 1) & (buckets.length - 1)) {
      int number = buckets[bucket] - 1;
      if (number < 0) {
        return frozen ? -1 : add(key, bucket);
      }
      long difference = 0;
      for (int i = 0; i < width; i++) {
        difference |= keys[number * width + i] ^ key[i];
      }
      if (difference == 0) {
        return number;
      }
    }
  }

  private int bucketOf(long[] source, int start) {
    long hash = 0;
    for (int i = 0; i < width; i++) {
      hash = (Long.rotateLeft(hash, 31) + source[start + i]) * SPREAD;
    }
    return (int) (hash >>> shift);
  }

  private int add(long[] key, int bucket) {
    System.arraycopy(key, 0, keys, size * width, width);
    buckets[bucket] = ++size;
    if (2 * size == buckets.length) {
      buckets = new int[2 * buckets.length];
      shift--;
      keys = Arrays.copyOf(keys, 2 * keys.length);
      for (int number = 0; number < size; number++) {
        int free = bucketOf(keys, number * width);
        while (buckets[free] != 0) {
          free = (free + 1) & (buckets.length - 1);
        }
        buckets[free] = number + 1;
      }
    }
    return -size;
  }
}
