package org.patois.rules;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A way to join some of the tables of a {@link JoinGraph}.
 *
 * @param tables a bit for each
 * @param cost in nanoseconds, of the joins alone
 * @param sides none for one table; else the side that streams, then the side that is hashed
 */
record JoinTree(long tables, double rows, double cost, List<JoinTree> sides) {
  /** The first table, which for a tree without sides is the only one. */
  int table() {
    return Long.numberOfTrailingZeros(tables);
  }

  static @Nullable JoinTree cheaper(@Nullable JoinTree a, @Nullable JoinTree b) {
    return a == null || (b != null && b.cost < a.cost) ? b : a;
  }
}
