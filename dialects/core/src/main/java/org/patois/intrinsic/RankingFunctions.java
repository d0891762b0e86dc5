package org.patois.intrinsic;

import com.google.common.math.LongMath;
import org.jspecify.annotations.Nullable;
import org.patois.function.SqlFunction;
import org.patois.function.WindowRow;

/** The window functions that mean the same in every dialect. */
public final class RankingFunctions {
  private RankingFunctions() {}

  @SqlFunction(
      value = "row_number() -> bigint",
      help = "The row's number in its partition, from 1.")
  public static long rowNumber(WindowRow row) {
    return row.position() + 1L;
  }

  @SqlFunction(value = "rank() -> bigint", help = "The row's rank, with gaps after ties.")
  public static long rank(WindowRow row) {
    return row.firstPeer() + 1L;
  }

  @SqlFunction(value = "dense_rank() -> bigint", help = "The row's rank, without gaps.")
  public static long denseRank(WindowRow row) {
    return row.peerGroup() + 1L;
  }

  @SqlFunction(value = "percent_rank() -> double", help = "The row's rank, scaled from 0 to 1.")
  public static double percentRank(WindowRow row) {
    return row.firstPeer() / Math.max(1.0, row.partitionSize() - 1);
  }

  @SqlFunction(
      value = "cume_dist() -> double",
      help = "The share of rows that sort no later than this one.")
  public static double cumulativeDistribution(WindowRow row) {
    return (double) row.afterLastPeer() / row.partitionSize();
  }

  @SqlFunction(
      value = "first_value(anyelement) -> anyelement",
      strict = false,
      help = "The value at the frame's first row.")
  public static @Nullable Object firstValue(WindowRow row, @Nullable Object value) {
    return inFrame(row, 0);
  }

  @SqlFunction(
      value = "last_value(anyelement) -> anyelement",
      strict = false,
      help = "The value at the frame's last row.")
  public static @Nullable Object lastValue(WindowRow row, @Nullable Object value) {
    return inFrame(row, row.frameSize() - 1);
  }

  public static @Nullable Object inFrame(WindowRow row, long index) {
    return index < 0 || index >= row.frameSize()
        ? null
        : row.argument(0, row.framePosition((int) index));
  }

  public static @Nullable Object atDistance(
      WindowRow row, long distance, @Nullable Object otherwise) {
    long position = LongMath.saturatedAdd(row.position(), distance);
    return position < 0 || position >= row.partitionSize()
        ? otherwise
        : row.argument(0, (int) position);
  }

  /** The bucket of a position, where the first buckets are the larger ones. */
  public static long bucket(int position, int rows, long buckets) {
    long size = rows / buckets;
    long larger = rows % buckets;
    long inLarger = larger * (size + 1);
    return 1
        + (position < inLarger ? position / (size + 1) : larger + (position - inLarger) / size);
  }
}
