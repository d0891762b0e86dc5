package org.patois.sqlite.core;

import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.function.WindowRow;
import org.patois.intrinsic.RankingFunctions;
import org.patois.sqlite.value.Affinity;

/** SQLite's window functions that take a number, which may be a value of any class. */
public final class DynamicOffsetFunctions {
  private DynamicOffsetFunctions() {}

  /** The value as a whole number, if numeric affinity makes it one. */
  public static @Nullable Long wholeNumber(@Nullable Object value) {
    return value != null && Affinity.INTEGER.apply(value) instanceof Long whole ? whole : null;
  }

  @SqlFunction(
      value = {"lag(value) -> value", "lead(value) -> value"},
      strict = false,
      help = "The value one row back or ahead.")
  public static @Nullable Object neighbour(WindowRow row, CallSite site, @Nullable Object value) {
    return neighbour(row, site, value, 1L, null);
  }

  @SqlFunction(
      value = {"lag(value, value) -> value", "lead(value, value) -> value"},
      strict = false,
      help = "The value some rows back or ahead.")
  public static @Nullable Object neighbour(
      WindowRow row, CallSite site, @Nullable Object value, @Nullable Object rows) {
    return neighbour(row, site, value, rows, null);
  }

  @SqlFunction(
      value = {"lag(value, value, value) -> value", "lead(value, value, value) -> value"},
      strict = false,
      help = "The value some rows back or ahead, or a default outside the partition.")
  public static @Nullable Object neighbour(
      WindowRow row,
      CallSite site,
      @Nullable Object value,
      @Nullable Object rows,
      @Nullable Object otherwise) {
    boolean back = site.name().equals("lag");
    long number = row.position() + 1L;
    Long target =
        rows == null
            ? null
            : wholeNumber(back ? Operators.subtract(number, rows) : Operators.add(number, rows));
    // When it computes lag, SQLite has read just one row ahead.
    return target == null || target < 1 || (back && target > number + 1)
        ? otherwise
        : RankingFunctions.atDistance(row, target - number, otherwise);
  }

  @SqlFunction(
      value = "nth_value(value, value) -> value",
      strict = false,
      help = "The value at the frame's nth row.")
  public static @Nullable Object nthValue(
      WindowRow row, @Nullable Object value, @Nullable Object n) {
    Long whole = wholeNumber(n);
    if (whole == null || whole <= 0) {
      throw SqlState.INVALID_ARGUMENT_FOR_NTH_VALUE.error(
          "second argument to nth_value must be a positive integer");
    }
    return RankingFunctions.inFrame(row, whole - 1);
  }

  @SqlFunction(
      value = "ntile(int) -> int",
      strict = false,
      help = "The row's bucket, when the partition is cut into equal ones.")
  public static long ntile(WindowRow row, @Nullable Long current) {
    if (!(row.argument(0, 0) instanceof Long buckets) || buckets <= 0) {
      throw SqlState.INVALID_ARGUMENT_FOR_NTILE.error(
          "argument of ntile must be a positive integer");
    }
    return RankingFunctions.bucket(row.position(), row.partitionSize(), buckets);
  }
}
