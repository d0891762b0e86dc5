package org.patois.intrinsic;

import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.session.Session;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.RowValue;

/** Conversions that work for any type through its codec. */
public final class Conversions {
  private Conversions() {}

  @SqlFunction(
      value = "$convert(any) -> any",
      help = "Writes a value as text and reads it as another type.")
  public static Object convert(Session session, CallSite site, Object value) {
    return site.resultType()
        .parse(site.argumentType(0).codec().castToText(value, session), session);
  }

  @SqlFunction(
      value = "$fit(any, any) -> any",
      help = "Applies a length, precision or range, for a cast or for storing.")
  public static Object fit(CallSite site, Object value, Object explicit) {
    return site.resultType().fit(value, (Boolean) explicit);
  }

  @SqlFunction(
      value = "$input_error(text, any) -> any",
      strict = false,
      help = "The error, as a row, that reading text as a type would raise.")
  public static @Nullable Object inputError(
      Session session, CallSite site, @Nullable String text, @Nullable Object sample) {
    if (text == null) {
      return null;
    }
    DataType row = site.resultType();
    try {
      DataType type = site.argumentType(1);
      type.fit(type.parse(text, session), false);
      return new RowValue(row, new Object[4]);
    } catch (SqlError e) {
      return new RowValue(row, new Object[] {e.getMessage(), null, null, e.state()});
    }
  }

  @SqlFunction(
      value = "$extreme(any, variadic any) -> any",
      strict = false,
      help = "The greatest or least value that is not NULL.")
  public static @Nullable Object extreme(
      CallSite site, Object greatest, @Nullable Object[] values) {
    Ordering ordering = site.resultOrdering();
    Object best = null;
    for (Object value : values) {
      if (value != null
          && (best == null
              || ((Boolean) greatest
                  ? ordering.compare(value, best) > 0
                  : ordering.compare(value, best) < 0))) {
        best = value;
      }
    }
    return best;
  }

  @SqlFunction(
      value = "$require(any, any) -> bigint",
      strict = false,
      help = "Checks a count of rows.")
  public static @Nullable Long require(@Nullable Object count, Object rule) {
    return ((CountRule) rule).check(count);
  }

  @SqlFunction(
      value = "$division_by_zero(any) -> any",
      help = "Fails, unless the dividend is NULL.")
  public static Object divisionByZero(Object dividend) {
    throw SqlState.DIVISION_BY_ZERO.error("division by zero");
  }
}
