package org.patois.execution;

import java.util.function.Supplier;

/**
 * A run of an operator that has not started, and a guess at what it would cost.
 *
 * @param size about how many rows it would read
 * @param whole how many it would read without an index
 */
record Reading(long size, long whole, Supplier<Rows> start) {
  /** So few rows that no other way of reading them is worth a thought. */
  static final int FEW = 16;

  /** A scan reads about this many rows in the time that fetching one through an index takes. */
  static final int SCAN_ADVANTAGE = 16;

  /** The size of what an index cannot narrow, and may be costly to run again. */
  static final long UNKNOWN = Integer.MAX_VALUE;

  Rows open() {
    return start.get();
  }

  /** A run of the same cost. */
  Reading with(Supplier<Rows> other) {
    return new Reading(size, whole, other);
  }

  /** A run that reads these rows, and then as great a share of others as these are of theirs. */
  Reading leadingTo(Reading others, Supplier<Rows> run) {
    long matches = (long) (others.size * (size / Math.max(1.0, whole)));
    return new Reading(Math.max(size, matches), Math.max(whole, others.whole), run);
  }
}
