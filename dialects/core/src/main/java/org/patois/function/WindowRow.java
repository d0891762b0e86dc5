package org.patois.function;

import org.jspecify.annotations.Nullable;

/**
 * The current row of a window and its surroundings. A function that takes this as its first Java
 * parameter is a window function. Positions count from 0 within the partition.
 */
public interface WindowRow {
  int position();

  int partitionSize();

  /** The position of the first row that sorts as equal to this one. */
  int firstPeer();

  /** The position after the last row that sorts as equal to this one. */
  int afterLastPeer();

  /** How many groups of peers come before this row's. */
  int peerGroup();

  /** The first position at which the first argument is not NULL, or the partition's size. */
  int firstWithValue();

  int frameSize();

  /** The position of the frame's row at an index from 0. */
  int framePosition(int index);

  /** The value that an argument has at another position. */
  @Nullable Object argument(int index, int position);
}
