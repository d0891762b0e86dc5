package org.patois.flink.value;

import java.sql.Types;
import java.util.List;
import java.util.Objects;
import org.apache.flink.table.types.logical.ArrayType;
import org.apache.flink.table.types.logical.BigIntType;
import org.apache.flink.table.types.logical.DateType;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.LocalZonedTimestampType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.TimeType;
import org.apache.flink.table.types.logical.TimestampType;
import org.apache.flink.table.types.logical.utils.LogicalTypeUtils;
import org.jspecify.annotations.Nullable;
import org.patois.interop.Interop;
import org.patois.interop.Kind;
import org.patois.type.DataType;

/** Chooses the carrier of a column, of a computed value and of a result. */
public final class Carriers {
  private Carriers() {}

  /** For a value between two operators. */
  public static Carrier computed(DataType type) {
    return Carrier.Raw.holds(type) ? new Carrier.Raw(type) : new Carrier.Packed(type);
  }

  /** For a column of one of Flink's tables, which the dialect sees as one of a type. */
  public static Carrier column(DataType type, LogicalType declared) {
    LogicalType own = LogicalTypeUtils.removeTimeAttributes(declared).copy(true);
    Kind kind = FlinkTypes.kind(own);
    boolean isArray = type.isArray() && own instanceof ArrayType;
    if (kind == Kind.OPAQUE && !isArray) {
      return new Carrier.Foreign(type, own);
    }
    Carrier plain = computed(type);
    boolean same = Kind.of(type) == kind && kind != Kind.FLOAT && plain.flinkType().equals(own);
    return same && plain instanceof Carrier.Raw ? plain : new Carrier.Converted(type, own);
  }

  /** As {@link #column}, for values of some type that go into it, and may be of another class. */
  public static Carrier sink(DataType type, LogicalType declared, DataType given) {
    Carrier column = column(type, declared);
    return column instanceof Carrier.Raw && given.valueClass() != type.valueClass()
        ? new Carrier.Converted(type, column.flinkType())
        : column;
  }

  /**
   * Whether the dialect reads different values of a column as the same: NaN as NULL, or a timestamp
   * without its nanoseconds. Flink must then not compare them, or pass them on.
   */
  public static boolean readingChanges(Carrier column, Interop interop) {
    LogicalType own = column.flinkType();
    return FlinkTypes.fractionDigits(own) > FlinkTypes.MICROSECONDS
        || (interop instanceof Interop.Dynamic && FlinkTypes.kind(own) == Kind.FLOAT);
  }

  /** For a column of a query's result, which has a type and is at present in some carrier. */
  public static Carrier result(DataType type, Carrier present) {
    boolean dynamic = type.valueClass() == Object.class;
    if (present instanceof Carrier.Foreign
        || (present instanceof Carrier.Converted && (dynamic || present.type().is(type)))) {
      return present;
    }
    DataType known = dynamic && present instanceof Carrier.Raw ? present.type() : type;
    List<Integer> modifiers = known.modifiers();
    return switch (Kind.of(known)) {
      case BOOLEAN ->
          known.codec().jdbcType() == Types.INTEGER
              ? new Carrier.Converted(known, new BigIntType())
              : new Carrier.Raw(known);
      case INTEGER, FLOAT, TEXT, BYTES -> new Carrier.Raw(known);
      case DECIMAL ->
          modifiers.isEmpty()
              ? new Carrier.Printed(known)
              : Objects.requireNonNullElse(
                  decimal(known, modifiers.get(0), modifiers.size() > 1 ? modifiers.get(1) : 0),
                  new Carrier.Printed(known));
      case DATE -> new Carrier.Converted(known, new DateType());
      case TIME ->
          !modifiers.isEmpty() && modifiers.get(0) <= FlinkTypes.MILLISECONDS
              ? new Carrier.Converted(known, new TimeType(modifiers.get(0)))
              : new Carrier.Printed(known);
      case TIMESTAMP -> new Carrier.Converted(known, new TimestampType(FlinkTypes.MICROSECONDS));
      case INSTANT ->
          new Carrier.Converted(known, new LocalZonedTimestampType(FlinkTypes.MICROSECONDS));
      default -> new Carrier.Printed(known);
    };
  }

  /** For decimals that all have one scale; null if Flink has no such type. */
  public static @Nullable Carrier decimal(DataType type, int precision, int scale) {
    return precision <= DecimalType.MAX_PRECISION && scale >= 0 && scale <= precision
        ? new Carrier.Converted(type, new DecimalType(Math.max(precision, 1), scale))
        : null;
  }
}
