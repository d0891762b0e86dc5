package org.patois.host;

import java.lang.reflect.Type;
import java.sql.Time;
import java.sql.Timestamp;
import org.apache.calcite.runtime.SqlFunctions;
import org.jspecify.annotations.Nullable;

/** The values that a host's own Java code takes. */
public final class HostValues {
  private HostValues() {}

  /**
   * Calcite's generated code holds a date or time as a number, where such code may want a class of
   * JDBC's.
   */
  public static @Nullable Object toJava(@Nullable Object value, Type wanted) {
    if (!(value instanceof Number number)) {
      return value;
    } else if (wanted == java.sql.Date.class) {
      return SqlFunctions.internalToDate(number.intValue());
    } else if (wanted == Time.class) {
      return SqlFunctions.internalToTime(number.intValue());
    }
    return wanted == Timestamp.class ? SqlFunctions.internalToTimestamp(number.longValue()) : value;
  }
}
