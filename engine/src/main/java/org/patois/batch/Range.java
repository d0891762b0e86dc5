package org.patois.batch;

import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Comparison;
import org.patois.storage.Layout;
import org.patois.storage.Vector;
import org.patois.type.Ordering;
import org.patois.type.ScaledDecimal;

/** The whole numbers, or digits of decimals, from one to another. It is empty if they cross. */
public record Range(long least, long greatest) {
  public static final Range ALL = new Range(Long.MIN_VALUE, Long.MAX_VALUE);
  private static final Range NONE = new Range(1, 0);

  /** A column's values that compare so with a value; null if they are no range of longs. */
  public static @Nullable Range of(
      Column column, Comparison comparison, @Nullable Object value, Ordering ordering) {
    Layout layout = column.layout();
    if (value == null || layout == Layout.EMPTY) {
      return NONE;
    } else if (layout.isWhole()
        && ordering.ordersNumbersByValue()
        && (value instanceof Long || value instanceof Integer || value instanceof Short)) {
      return of(comparison, ((Number) value).longValue(), false);
    } else if (layout.isDecimal() && value instanceof ScaledDecimal bound && bound.isCompact()) {
      int more = column.vector().firstDecimal().scale() - bound.scale();
      long factor = LongMath.pow(10, Math.abs(more));
      if (more < 0) {
        long digits = bound.unscaled();
        return of(comparison, Math.floorDiv(digits, factor), digits % factor != 0);
      }
      return of(comparison, LongMath.saturatedMultiply(bound.unscaled(), factor), false);
    }
    return null;
  }

  /** Takes the greatest long that is no more than the value, and whether it is less. */
  private static @Nullable Range of(Comparison comparison, long floor, boolean below) {
    if (floor == Long.MIN_VALUE || floor == Long.MAX_VALUE) {
      return null;
    }
    return switch (comparison) {
      case EQUAL -> below ? NONE : new Range(floor, floor);
      case LESS -> new Range(Long.MIN_VALUE, below ? floor : floor - 1);
      case AT_MOST -> new Range(Long.MIN_VALUE, floor);
      case GREATER -> new Range(floor + 1, Long.MAX_VALUE);
      case AT_LEAST -> new Range(below ? floor + 1 : floor, Long.MAX_VALUE);
      default -> null;
    };
  }

  public Range intersect(Range other) {
    return new Range(Math.max(least, other.least), Math.min(greatest, other.greatest));
  }

  /**
   * Lists the rows whose value is in the range, and returns how many they are. A vector's bounds
   * may tell that it has none, or no others; if all rows are in, they need not be listed.
   */
  public int select(Column column, int count, int[] rows, Scratch scratch) {
    Vector vector = column.vector();
    long from = Math.max(least, vector.least());
    long to = Math.min(greatest, vector.greatest());
    if (from > to) {
      return 0;
    } else if (from == vector.least() && to == vector.greatest() && !column.mayBeNull()) {
      return count;
    }
    int kept =
        vector.values() instanceof int[] ints
            ? selectInts(ints, column.positions(), count, rows)
            : selectLongs(column, count, rows, scratch.longs(count));
    return column.dropNulls(rows, kept);
  }

  /** These loops have no branch, since none could be predicted. */
  private int selectInts(int[] values, int @Nullable [] positions, int count, int[] rows) {
    long before = Longs.constrainToRange(least, Integer.MIN_VALUE, Integer.MAX_VALUE + 1L) - 1;
    long after = Longs.constrainToRange(greatest, Integer.MIN_VALUE - 1L, Integer.MAX_VALUE) + 1;
    int kept = 0;
    for (int i = 0; positions == null && i < count; i++) {
      long value = values[i];
      rows[kept] = i;
      kept += (int) (((before - value) & (value - after)) >>> 63);
    }
    for (int i = 0; positions != null && i < count; i++) {
      long value = values[positions[i]];
      rows[kept] = i;
      kept += (int) (((before - value) & (value - after)) >>> 63);
    }
    return kept;
  }

  private int selectLongs(Column column, int count, int[] rows, long[] values) {
    column.readLongs(count, values);
    // Moved to start at the least long, the range needs one comparison.
    long start = least + Long.MIN_VALUE;
    long end = greatest - start;
    int kept = 0;
    for (int i = 0; i < count; i++) {
      rows[kept] = i;
      kept += values[i] - start <= end ? 1 : 0;
    }
    return kept;
  }
}
