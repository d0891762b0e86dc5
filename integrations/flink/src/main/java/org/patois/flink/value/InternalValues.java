package org.patois.flink.value;

import com.google.common.math.IntMath;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.stream.IntStream;
import org.apache.flink.table.data.ArrayData;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.ArrayType;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.interop.Interop;
import org.patois.interop.NeutralValues;
import org.patois.type.ArrayValue;
import org.patois.type.DataType;
import org.patois.type.Utf8;

/** Converts between a dialect's values and those inside Flink's rows. */
public final class InternalValues {
  private static final int NANOS_PER_MILLI = 1_000_000;
  private static final int NANO_DIGITS = 9;

  private InternalValues() {}

  /** From bytes, since Flink would lose those of a text that are no UTF-8. */
  static StringData text(String text) {
    return StringData.fromBytes(Utf8.encode(text));
  }

  static @Nullable Object read(Object held, LogicalType from, DataType type, Interop interop) {
    if (from instanceof ArrayType array) {
      ArrayData items = (ArrayData) held;
      LogicalType element = array.getElementType();
      ArrayData.ElementGetter getter = ArrayData.createElementGetter(element);
      return ArrayValue.of(
              IntStream.range(0, items.size())
                  .mapToObj(i -> getter.getElementOrNull(items, i))
                  .toList())
          .map(item -> read(item, element, type.element(), interop));
    }
    Object neutral =
        switch (FlinkTypes.kind(from)) {
          case INTEGER -> ((Number) held).longValue();
          case FLOAT -> ((Number) held).doubleValue();
          case DECIMAL -> ((DecimalData) held).toBigDecimal();
          case TEXT -> Utf8.decode(((StringData) held).toBytes());
          case DATE -> LocalDate.ofEpochDay((Integer) held);
          case TIME -> LocalTime.ofNanoOfDay((long) (Integer) held * NANOS_PER_MILLI);
          case TIMESTAMP -> ((TimestampData) held).toLocalDateTime();
          case INSTANT -> ((TimestampData) held).toInstant();
          default -> held;
        };
    return interop.fromNeutral(neutral, type);
  }

  static Object write(Object value, DataType type, LogicalType to, Interop interop) {
    Object held = exactly(value, type, to, interop);
    if (held == null) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
          "Flink's type %s cannot hold the value %s",
          to.asSummaryString(), type.format(value, NeutralValues.DEFAULT_SETTINGS));
    }
    return held;
  }

  /** A value as one of a Flink type; null if that would lose any of it. */
  public static @Nullable Object exactly(
      Object value, DataType type, LogicalType to, Interop interop) {
    if (to instanceof ArrayType array) {
      return value instanceof ArrayValue items
              && (items.size() == 0 || (items.dimensions() == 1 && items.lowerBound(0) == 1))
          ? new GenericArrayData(
              items
                  .map(item -> write(item, type.element(), array.getElementType(), interop))
                  .elements()
                  .toArray())
          : null;
    }
    Object neutral =
        interop instanceof Interop.Dynamic dynamic
            ? dynamic.toNeutral(value, FlinkTypes.kind(to))
            : value instanceof String ? value : interop.toNeutral(value, type);
    return neutral == null ? null : fromNeutral(neutral, to);
  }

  private static @Nullable Object fromNeutral(Object neutral, LogicalType to) {
    return switch (FlinkTypes.kind(to)) {
      case BOOLEAN -> neutral instanceof Boolean ? neutral : null;
      case INTEGER -> neutral instanceof Long whole ? integer(whole, to) : null;
      case FLOAT -> neutral instanceof Double real ? real(real, to) : null;
      case DECIMAL ->
          neutral instanceof BigDecimal number ? decimal(number, (DecimalType) to) : null;
      case TEXT -> neutral instanceof String text ? text(text) : null;
      case BYTES -> neutral instanceof byte[] ? neutral : null;
      case DATE -> neutral instanceof LocalDate day ? (Object) (int) day.toEpochDay() : null;
      case TIME ->
          neutral instanceof LocalTime time && fits(time.getNano(), to)
              ? (Object) (int) (time.toNanoOfDay() / NANOS_PER_MILLI)
              : null;
      case TIMESTAMP ->
          neutral instanceof LocalDateTime time && fits(time.getNano(), to)
              ? TimestampData.fromLocalDateTime(time)
              : null;
      case INSTANT ->
          neutral instanceof Instant time && fits(time.getNano(), to)
              ? TimestampData.fromInstant(time)
              : null;
      default -> null;
    };
  }

  /** Null if the number is too large. */
  public static @Nullable Object integer(long whole, LogicalType to) {
    Number narrow =
        switch (to.getTypeRoot()) {
          case TINYINT -> Byte.valueOf((byte) whole);
          case SMALLINT -> Short.valueOf((short) whole);
          case INTEGER -> Integer.valueOf((int) whole);
          default -> Long.valueOf(whole);
        };
    return narrow.longValue() == whole ? narrow : null;
  }

  private static @Nullable Object real(Double real, LogicalType to) {
    if (to.is(LogicalTypeRoot.DOUBLE)) {
      return real;
    }
    return real.equals((double) real.floatValue()) ? real.floatValue() : null;
  }

  private static @Nullable Object decimal(BigDecimal number, DecimalType to) {
    return number.scale() <= to.getScale() || number.stripTrailingZeros().scale() <= to.getScale()
        ? DecimalData.fromBigDecimal(number, to.getPrecision(), to.getScale())
        : null;
  }

  private static boolean fits(int nanos, LogicalType to) {
    return nanos % IntMath.pow(10, NANO_DIGITS - FlinkTypes.fractionDigits(to)) == 0;
  }
}
