package org.patois.intrinsic;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.type.ArrayValue;
import org.patois.type.RowValue;

/** Builds rows and takes them apart. */
public final class RowFunctions {
  private RowFunctions() {}

  @SqlFunction(
      value = "$row(variadic any) -> any",
      strict = false,
      safe = true,
      help = "A row of values.")
  public static Object row(CallSite site, @Nullable Object[] values) {
    return new RowValue(site.resultType(), values);
  }

  @SqlFunction(value = "$field(record, any) -> any", safe = true, help = "The field at a position.")
  public static @Nullable Object field(RowValue row, Object position) {
    return row.get((Integer) position);
  }

  @SqlFunction(
      value = "$set_field(record, any, any) -> any",
      strict = false,
      safe = true,
      help = "A row with one field changed.")
  public static Object setField(
      CallSite site, @Nullable RowValue row, Object position, @Nullable Object value) {
    @Nullable Object[] values =
        row == null ? new Object[requireNonNull(site.resultType().fields()).size()] : row.toArray();
    values[(Integer) position] = value;
    return new RowValue(site.resultType(), values);
  }

  @SqlFunction(
      value = "$all_fields(record, any) -> bool",
      strict = false,
      safe = true,
      help = "Whether all fields are NULL, or none is.")
  public static boolean allFields(@Nullable RowValue row, Object wantNull) {
    if (row == null) {
      return (Boolean) wantNull;
    }
    return Arrays.stream(row.toArray()).allMatch(value -> (value == null) == (Boolean) wantNull);
  }

  @SqlFunction(
      value = "$choose(any, variadic any) -> any",
      safe = true,
      help = "The value at a position.")
  public static @Nullable Object choose(Object position, @Nullable Object[] values) {
    return values[(Integer) position];
  }

  @SqlFunction(
      value = "$each(any) -> setof any",
      safe = true,
      help = "The rows that a function's body gave.")
  public static Iterator<@Nullable Object> each(Object array) {
    return ((ArrayValue) array).elements().iterator();
  }
}
