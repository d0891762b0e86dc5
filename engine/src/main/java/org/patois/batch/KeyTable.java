package org.patois.batch;

import com.google.common.math.IntMath;
import com.google.common.primitives.Ints;
import java.math.RoundingMode;
import java.util.Arrays;
import org.patois.error.SqlState;

/** Numbers distinct keys in the order in which they come. A key is a fixed count of codes. */
public final class KeyTable {
  static final long SPREAD = 0x9E3779B97F4A7C15L;
  private static final int PAGE_BITS = 10;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;
  private static final int[] NO_PAGE = new int[PAGE_MASK + 1];
  private static final int BITS_OF_AN_INT = 5;
  private static final int FIRST_BITS = 6;
  private static final int MOST_EXPECTED = 1 << 24;
  private static final int LONGEST_ARRAY = 1 << 30;

  private final int width;

  /** 0, or {@link #BITS_OF_AN_INT} if the pages have only a bit for each code. */
  private final int packing;

  /** A single code from 0 up to this is found by position, and never hashed. */
  private final int directLimit;

  /**
   * For each such code, the number of its key plus one. A page is made when it is first written.
   */
  private final int[][] pages;

  /** The upper half of a key's hash, and below it the key's entry plus one; 0 if free. */
  private long[] buckets = new long[1 << FIRST_BITS];

  private int shift = Long.SIZE - FIRST_BITS;

  /** For each hashed key, its codes and then its number. */
  private long[] entries;

  private int hashed;
  private int size;

  /**
   * Takes a guess at the number of rows, for which it may spend a few ints each.
   *
   * @param numbersRepeats false if a key that comes again may get any earlier number
   */
  KeyTable(int width, long rows, boolean numbersRepeats) {
    this.width = width;
    this.packing = numbersRepeats ? 0 : BITS_OF_AN_INT;
    long cells = 4 * Math.min(1 << 26, rows) + (1 << 18);
    this.directLimit = width == 1 ? Ints.saturatedCast(cells << packing) : 0;
    this.pages = new int[(directLimit >>> packing >>> PAGE_BITS) + 1][];
    Arrays.fill(pages, NO_PAGE);
    this.entries = new long[(width + 1) * buckets.length / 2];
  }

  public int size() {
    return size;
  }

  /** Makes room in an empty table, so that it need not grow for up to so many keys. */
  void expect(int keys) {
    int bits = IntMath.log2(Math.min(MOST_EXPECTED, keys) + 1, RoundingMode.CEILING) + 1;
    if (bits > FIRST_BITS) {
      buckets = new long[1 << bits];
      shift = Long.SIZE - bits;
      entries = new long[(width + 1) * (Math.min(MOST_EXPECTED, keys) + 1)];
    }
  }

  /** Gives each row its key's number. A new key gets the next. */
  public void add(long[][] codes, int count, int[] numbers, Scratch scratch) {
    int row = 0;
    if (width == 1 && packing > 0) {
      for (; row < count && isDirect(codes[0][row]); row++) {
        numbers[row] = addBit((int) codes[0][row]);
      }
    } else if (width == 1) {
      long[] single = codes[0];
      // As in guess, this first loop lets the processor wait for the memory of many rows at once.
      for (; row < count && isDirect(single[row]); row++) {
        numbers[row] = findDirect((int) single[row]);
      }
      for (int i = 0; i < row; i++) {
        if (numbers[i] < 0) {
          numbers[i] = addDirect((int) single[i]);
        }
      }
    }
    if (row < count) {
      long[] hashes = hash(codes, count, scratch);
      guess(codes, hashes, row, count, numbers);
      for (; row < count; row++) {
        if (numbers[row] < 0) {
          numbers[row] =
              width == 1 && isDirect(codes[0][row])
                  ? addDirect((int) codes[0][row])
                  : search(hashes[row], codes, row, true);
        }
      }
    }
  }

  /** The same, with -1 for a new key. Threads may do this side by side. */
  public void find(long[][] codes, int count, int[] numbers, Scratch scratch) {
    if (width == 1 && hashed == 0) {
      for (int row = 0; row < count; row++) {
        numbers[row] = isDirect(codes[0][row]) ? findDirect((int) codes[0][row]) : -1;
      }
      return;
    }
    long[] hashes = hash(codes, count, scratch);
    guess(codes, hashes, 0, count, numbers);
    for (int row = 0; row < count; row++) {
      long code = width == 1 ? codes[0][row] : -1;
      if (isDirect(code)) {
        numbers[row] = findDirect((int) code);
      } else if (numbers[row] < 0) {
        numbers[row] = search(hashes[row], codes, row, false);
      }
    }
  }

  /**
   * Finds the keys that are in their first bucket, and gives -1 for the others. These loops have no
   * branch, so the processor waits for the memory of many rows at once.
   */
  private void guess(long[][] codes, long[] hashes, int from, int to, int[] numbers) {
    int stride = width + 1;
    for (int row = from; row < to; row++) {
      numbers[row] = Math.max(0, (int) buckets[(int) (hashes[row] >>> shift)] - 1) * stride;
    }
    // A row that differs gets the sign bit, and keeps it.
    for (int column = 0; column < width; column++) {
      long[] sought = codes[column];
      for (int row = from; row < to; row++) {
        long difference = entries[(numbers[row] & Integer.MAX_VALUE) + column] ^ sought[row];
        numbers[row] |= (int) ((difference | -difference) >>> 63) << 31;
      }
    }
    for (int row = from; row < to; row++) {
      int start = numbers[row];
      numbers[row] =
          hashed == 0 ? -1 : (int) entries[(start & Integer.MAX_VALUE) + width] | start >> 31;
    }
  }

  private boolean isDirect(long code) {
    return code >= 0 && code < directLimit;
  }

  private int findDirect(int code) {
    int cell = code >>> packing;
    int known = pages[cell >>> PAGE_BITS][cell & PAGE_MASK];
    return (packing > 0 ? known >>> code & 1 : known) - 1;
  }

  private int addDirect(int code) {
    if (packing > 0) {
      return addBit(code);
    }
    int[] page = pageOf(code);
    if (page[code & PAGE_MASK] == 0) {
      page[code & PAGE_MASK] = ++size;
    }
    return page[code & PAGE_MASK] - 1;
  }

  private int addBit(int code) {
    int cell = code >>> BITS_OF_AN_INT;
    int[] page = pageOf(cell);
    int fresh = ~page[cell & PAGE_MASK] >>> code & 1;
    page[cell & PAGE_MASK] |= 1 << code;
    size += fresh;
    return (size - 1) & -fresh;
  }

  private int[] pageOf(int cell) {
    if (pages[cell >>> PAGE_BITS] == NO_PAGE) {
      pages[cell >>> PAGE_BITS] = new int[PAGE_MASK + 1];
    }
    return pages[cell >>> PAGE_BITS];
  }

  private static long[] hash(long[][] codes, int count, Scratch scratch) {
    long[] hashes = scratch.longs(count);
    Arrays.fill(hashes, 0, count, 0);
    for (long[] column : codes) {
      for (int i = 0; i < count; i++) {
        hashes[i] = (Long.rotateLeft(hashes[i], 31) + column[i]) * SPREAD;
      }
    }
    return hashes;
  }

  private int search(long hash, long[][] codes, int row, boolean adds) {
    for (int at = (int) (hash >>> shift); ; at = (at + 1) & (buckets.length - 1)) {
      long bucket = buckets[at];
      if (bucket == 0) {
        return adds ? insert(hash, codes, row, at) : -1;
      } else if ((bucket ^ hash) >>> Integer.SIZE == 0) {
        int start = ((int) bucket - 1) * (width + 1);
        long difference = 0;
        for (int i = 0; i < width; i++) {
          difference |= entries[start + i] ^ codes[i][row];
        }
        if (difference == 0) {
          return (int) entries[start + width];
        }
      }
    }
  }

  private int insert(long hash, long[][] codes, int row, int at) {
    int start = hashed * (width + 1);
    if (start == entries.length) {
      entries = Arrays.copyOf(entries, doubled(start));
    }
    for (int i = 0; i < width; i++) {
      entries[start + i] = codes[i][row];
    }
    entries[start + width] = size;
    buckets[at] = hash >>> Integer.SIZE << Integer.SIZE | ++hashed;
    if (2 * hashed == buckets.length) {
      buckets = grown(buckets, --shift);
    }
    return size++;
  }

  /** A bucket holds enough of the hash to be moved, and the buckets are moved in their order. */
  static long[] grown(long[] old, int shift) {
    long[] buckets = new long[doubled(old.length)];

    for (long bucket : old) {
      if (bucket != 0) {
        int at = (int) (bucket >>> shift);
        while (buckets[at] != 0) {
          at = (at + 1) & (buckets.length - 1);
        }
        buckets[at] = bucket;
      }
    }
    return buckets;
  }

  private static int doubled(int length) {
    if (length > LONGEST_ARRAY / 2) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("too many distinct keys to hold in memory");
    }
    return 2 * length;
  }
}
