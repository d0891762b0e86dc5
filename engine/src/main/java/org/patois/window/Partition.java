package org.patois.window;

import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The sorted rows of one partition, in groups of peers. */
public final class Partition {
  private final IntFunction<@Nullable Object[]> rows;
  private final int[] groupOf;

  /** The first position of each group, and last the size. */
  private final int[] groupStarts;

  /** Takes whether the row at a position sorts after the one before it. */
  public Partition(int size, IntFunction<@Nullable Object[]> rows, IntPredicate startsGroup) {
    this.rows = rows;
    this.groupOf = new int[size];
    int[] starts = new int[size + 1];
    int group = 0;
    for (int i = 1; i < groupOf.length; i++) {
      if (startsGroup.test(i)) {
        starts[++group] = i;
      }
      groupOf[i] = group;
    }
    starts[group + 1] = size;
    this.groupStarts = Arrays.copyOf(starts, group + 2);
  }

  public int size() {
    return groupOf.length;
  }

  public @Nullable Object[] row(int position) {
    return rows.apply(position);
  }

  int group(int position) {
    return groupOf[position];
  }

  /** The first position of a group, which may lie before or after all of them. */
  int groupStart(long group) {
    return groupStarts[(int) Longs.constrainToRange(group, 0, groupStarts.length - 1)];
  }

  int firstPeer(int position) {
    return groupStarts[groupOf[position]];
  }

  int afterLastPeer(int position) {
    return groupStarts[groupOf[position] + 1];
  }
}
