package org.patois.execution;

import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sorted rows of one partition, in groups of peers. */
final class Partition {
  private final List<@Nullable Object[]> entries;
  private final int[] groupOf;

  /** The first position of each group, and last the size. */
  private final int[] groupStarts;

  Partition(List<@Nullable Object[]> entries, Keys order) {
    this.entries = entries;
    this.groupOf = new int[entries.size()];
    int[] starts = new int[entries.size() + 1];
    int group = 0;
    for (int i = 1; i < groupOf.length; i++) {
      if (order.compare(entries.get(i - 1), entries.get(i)) != 0) {
        starts[++group] = i;
      }
      groupOf[i] = group;
    }
    starts[group + 1] = entries.size();
    this.groupStarts = Arrays.copyOf(starts, group + 2);
  }

  int size() {
    return groupOf.length;
  }

  @Nullable Object[] row(int position) {
    return Keys.payload(entries.get(position));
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
