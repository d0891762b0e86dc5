package org.patois.batch;

import com.google.common.math.LongMath;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAccumulator;
import org.patois.storage.Layout;
import org.patois.storage.Vector;
import org.patois.type.Ordering;

/**
 * The codes of one key, as bits. Codes that lie close enough together have a bit each, and then the
 * set is exact. Otherwise a hash picks the bit, and the set may seem to have others too.
 */
public final class KeySet {
  private static final long ALWAYS_EXACT = 1 << 16;
  private static final int BITS_FOR_EACH_ROW = 16;

  private final long least;
  private final long greatest;
  private final long[] bits;
  private final boolean exact;
  private final boolean rising;

  /** For each word of an exact set, how many bits come before it. */
  private int[] ranks = {};

  /** Whether it is known to have every code between its ends, so that no bit need be read. */
  private boolean gapless;

  /**
   * A set of codes, of which those of NULL are left out.
   *
   * @param lookUps a guess at how often it will be asked, which may pay for more bits
   */
  KeySet(CodeList codes, long lookUps, Threads threads) {
    LongAccumulator lowest = new LongAccumulator(Math::min, Long.MAX_VALUE);
    LongAccumulator highest = new LongAccumulator(Math::max, Long.MIN_VALUE);
    AtomicBoolean falls = new AtomicBoolean();
    threads.forRanges(
        codes.size(),
        (from, to) -> {
          if (rises(codes, from, to)) {
            lowest.accumulate(codes.get(from));
            highest.accumulate(codes.get(to - 1));
            return;
          }
          falls.set(true);
          long low = Long.MAX_VALUE;
          long high = Long.MIN_VALUE;
          for (int i = from; i < to; i++) {
            long code = codes.get(i);
            low = code < low && code != KeyCodes.NULL ? code : low;
            high = code > high ? code : high;
          }
          lowest.accumulate(low);
          highest.accumulate(high);
        });
    rising = !falls.get();
    least = lowest.get();
    greatest = highest.get();
    long span = least > greatest ? 0 : LongMath.saturatedSubtract(greatest, least);
    exact = span < Math.min(1 << 30, ALWAYS_EXACT + 256L * codes.size() + 4 * lookUps);
    long wanted = Math.min(1 << 30, BITS_FOR_EACH_ROW * (codes.size() + 8L));
    bits = new long[(int) (exact ? span + 2 + Long.SIZE : Long.highestOneBit(2 * wanted)) >>> 6];
    if (exact && rising) {
      threads.forRanges(codes.size(), (from, to) -> addRising(codes, from, to));
    } else {
      add(codes, 0, codes.size());
    }
  }

  /** Whether no code of a range is NULL, or less than the one before. */
  private static boolean rises(CodeList codes, int from, int to) {
    long last = Math.max(KeyCodes.NULL + 1, codes.get(Math.max(0, from - 1)));
    for (int i = from; i < to; i++) {
      long code = codes.get(i);
      if (code < last) {
        return false;
      }
      last = code;
    }
    return true;
  }

  private void add(CodeList codes, int from, int to) {
    for (int i = from; i < to; i++) {
      long code = codes.get(i);
      if (code != KeyCodes.NULL) {
        int bit = bit(code);
        bits[bit >>> 6] |= 1L << bit;
      }
    }
  }

  /** A word is written only by the range that has its first code, so threads share none. */
  private void addRising(CodeList codes, int from, int to) {
    int start = nextWord(codes, from, to);
    if (start < to) {
      add(codes, start, nextWord(codes, to, codes.size()));
    }
  }

  /** The first place of a range whose code starts a word, or the range's end. */
  private int nextWord(CodeList codes, int from, int to) {
    int at = from;
    while (at > 0 && at < to && bit(codes.get(at)) >>> 6 == bit(codes.get(at - 1)) >>> 6) {
      at++;
    }
    return at;
  }

  /** The set of a column of whole numbers. */
  public static KeySet of(Columns rows, int column, long lookUps, Threads threads) {
    KeyCodes codes = new KeyCodes(Ordering.NATURAL);
    return new KeySet(codes.of(rows, column, rows.size()), lookUps, threads);
  }

  /** Whether the codes came in their order, and none was NULL. */
  boolean isRising() {
    return rising;
  }

  boolean isExact() {
    return exact;
  }

  /** In an exact set, a code that lies outside has the last bit, which is never set. */
  private int bit(long code) {
    int last = (bits.length << 6) - 1;
    if (!exact) {
      return (int) (code * KeyTable.SPREAD >>> 33) & last;
    }
    return code >= least && code <= greatest ? (int) (code - least) : last;
  }

  /** Prepares an exact set for {@link #find}, and returns its size. */
  int number() {
    ranks = new int[bits.length];
    int count = 0;
    for (int i = 0; i < bits.length; i++) {
      ranks[i] = count;
      count += Long.bitCount(bits[i]);
    }
    gapless = count > 0 && count - 1 == greatest - least;
    return count;
  }

  /** Gives each code its place among the set's, or -1. */
  void find(CodeList codes, int from, int to, int[] numbers) {
    if (gapless) {
      for (int i = from; i < to; i++) {
        long code = codes.get(i);
        numbers[i] = code >= least && code <= greatest ? (int) (code - least) : -1;
      }
      return;
    }
    for (int i = from; i < to; i++) {
      int bit = bit(codes.get(i));
      long word = bits[bit >>> 6];
      int rank = ranks[bit >>> 6] + Long.bitCount(word & ((1L << bit) - 1));
      numbers[i] = rank | ((int) (word >>> bit) & 1) - 1;
    }
  }

  /** Whether no whole number of a vector is in the set. */
  public boolean excludes(Vector vector) {
    if (vector.greatest() < least || vector.least() > greatest) {
      return true;
    } else if (!exact) {
      return false;
    }
    int last = bit(Math.min(greatest, vector.greatest())) >>> 6;
    for (int i = bit(Math.max(least, vector.least())) >>> 6; i <= last; i++) {
      if (bits[i] != 0) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns how many rows have a whole number that may be in the set, and lists them unless all do.
   */
  public int select(Column column, int count, int[] rows, Scratch scratch) {
    if (gapless) {
      return new Range(least, greatest).select(column, count, rows, scratch);
    }
    int kept = 0;
    if (exact && column.positions() == null && column.vector().values() instanceof int[] ints) {
      for (int i = 0; i < count; i++) {
        int bit = bit(ints[i]);
        rows[kept] = i;
        kept += (int) (bits[bit >>> 6] >>> bit) & 1;
      }
    } else {
      long[] values = scratch.longs(count);
      column.readLongs(count, values);
      for (int i = 0; i < count; i++) {
        int bit = bit(values[i]);
        rows[kept] = i;
        kept += (int) (bits[bit >>> 6] >>> bit) & 1;
      }
    }
    return column.dropNulls(rows, kept);
  }

  /** Whether the set can be asked about a column's values as they are. */
  public static boolean suits(Column column) {
    return column.layout().isWhole()
        && (column.layout() != Layout.LONG || column.vector().least() >= KeyCodes.FIRST_PLAIN);
  }
}
