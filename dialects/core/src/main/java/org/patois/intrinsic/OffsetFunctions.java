package org.patois.intrinsic;

import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.function.WindowRow;

/** The window functions that take a number, in the dialects whose numbers are typed. */
public final class OffsetFunctions {
  private OffsetFunctions() {}

  @SqlFunction(
      value = {"lag(anyelement) -> anyelement", "lead(anyelement) -> anyelement"},
      strict = false,
      help = "The value one row back or ahead.")
  public static @Nullable Object neighbour(WindowRow row, CallSite site, @Nullable Object value) {
    return neighbour(row, site, value, 1, null);
  }

  @SqlFunction(
      value = {"lag(anyelement, int) -> anyelement", "lead(anyelement, int) -> anyelement"},
      strict = false,
      help = "The value some rows back or ahead.")
  public static @Nullable Object neighbour(
      WindowRow row, CallSite site, @Nullable Object value, @Nullable Number rows) {
    return neighbour(row, site, value, rows, null);
  }

  @SqlFunction(
      value = {
        "lag(anycompatible, int, anycompatible) -> anycompatible",
        "lead(anycompatible, int, anycompatible) -> anycompatible"
      },
      strict = false,
      help = "The value some rows back or ahead, or a default outside the partition.")
  public static @Nullable Object neighbour(
      WindowRow row,
      CallSite site,
      @Nullable Object value,
      @Nullable Number rows,
      @Nullable Object otherwise) {
    return rows == null
        ? null
        : RankingFunctions.atDistance(
            row, site.name().equals("lag") ? -rows.longValue() : rows.longValue(), otherwise);
  }

  @SqlFunction(
      value = "nth_value(anyelement, int) -> anyelement",
      strict = false,
      help = "The value at the frame's nth row.")
  public static @Nullable Object nthValue(
      WindowRow row, @Nullable Object value, @Nullable Number n) {
    if (n != null && n.longValue() <= 0) {
      throw SqlState.INVALID_ARGUMENT_FOR_NTH_VALUE.error(
          "argument of nth_value must be greater than zero");
    }
    return n == null ? null : RankingFunctions.inFrame(row, n.longValue() - 1);
  }

  @SqlFunction(
      value = "ntile(int) -> int",
      strict = false,
      help = "The row's bucket, when the partition is cut into equal ones.")
  public static @Nullable Object ntile(WindowRow row, @Nullable Number current) {
    // The count is that of the first row that has one, where the first bucket starts.
    int first = row.firstWithValue();
    Number buckets = first > row.position() ? null : (Number) row.argument(0, first);
    if (buckets == null) {
      return null;
    } else if (buckets.longValue() <= 0) {
      throw SqlState.INVALID_ARGUMENT_FOR_NTILE.error(
          "argument of ntile must be greater than zero");
    }
    long bucket =
        RankingFunctions.bucket(row.position() - first, row.partitionSize(), buckets.longValue());
    return buckets instanceof Long ? (Object) bucket : (Object) (int) bucket;
  }
}
