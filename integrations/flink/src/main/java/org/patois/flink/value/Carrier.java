package org.patois.flink.value;

import static java.util.Objects.requireNonNull;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.types.logical.BigIntType;
import org.apache.flink.table.types.logical.BooleanType;
import org.apache.flink.table.types.logical.DoubleType;
import org.apache.flink.table.types.logical.FloatType;
import org.apache.flink.table.types.logical.IntType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.SmallIntType;
import org.apache.flink.table.types.logical.VarBinaryType;
import org.apache.flink.table.types.logical.VarCharType;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.Utf8;

/**
 * The Flink type in which a dialect's values travel. On Flink's side they have its internal
 * classes, such as {@code StringData}. NULL is always NULL, so the methods here never see it.
 */
public interface Carrier {
  /** The dialect's type of the values. */
  DataType type();

  LogicalType flinkType();

  default Object write(Object value, Wire wire) {
    throw new IllegalStateException(this + " is not written");
  }

  /** Gives null for what the dialect takes for NULL. */
  default @Nullable Object read(Object held, Wire wire) {
    throw new IllegalStateException(this + " is not read");
  }

  /** Flink's form of the very Java value. A date is then the dialect's own number for it. */
  record Raw(DataType type) implements Carrier {
    private static final Map<Class<?>, LogicalType> TYPES =
        Map.of(
            Boolean.class, new BooleanType(),
            Short.class, new SmallIntType(),
            Integer.class, new IntType(),
            Long.class, new BigIntType(),
            Float.class, new FloatType(),
            Double.class, new DoubleType(),
            String.class, VarCharType.STRING_TYPE,
            byte[].class, Packed.BYTES);

    static boolean holds(DataType type) {
      return TYPES.containsKey(type.valueClass());
    }

    @Override
    public LogicalType flinkType() {
      return requireNonNull(TYPES.get(type.valueClass()));
    }

    @Override
    public Object write(Object value, Wire wire) {
      return value instanceof String text ? InternalValues.text(text) : value;
    }

    @Override
    public Object read(Object held, Wire wire) {
      return held instanceof StringData text ? Utf8.decode(text.toBytes()) : held;
    }
  }

  /** Any value at all, as bytes that Flink only passes on. */
  record Packed(DataType type) implements Carrier {
    static final LogicalType BYTES = new VarBinaryType(VarBinaryType.MAX_LENGTH);

    @Override
    public LogicalType flinkType() {
      return BYTES;
    }

    @Override
    public Object write(Object value, Wire wire) {
      return wire.packValue(value);
    }

    @Override
    public Object read(Object held, Wire wire) {
      return wire.unpackValue((byte[]) held);
    }
  }

  /** A type of Flink's that means the same, as a column of its tables has. */
  record Converted(DataType type, LogicalType flinkType) implements Carrier {
    @Override
    public Object write(Object value, Wire wire) {
      return InternalValues.write(value, type, flinkType, wire.interop);
    }

    @Override
    public @Nullable Object read(Object held, Wire wire) {
      return InternalValues.read(held, flinkType, type, wire.interop);
    }
  }

  /** A column of a type that the dialect lacks. It can only be passed on. */
  record Foreign(DataType type, LogicalType flinkType) implements Carrier {
    public SqlError refusal() {
      return SqlError.unsupported("computing with Flink's type " + flinkType.asSummaryString());
    }
  }

  /** An argument that a function takes, and does not look at. */
  record Unread(DataType type, LogicalType flinkType) implements Carrier {
    @Override
    public @Nullable Object read(Object held, Wire wire) {
      return null;
    }
  }

  /** The engine's own text, for a result that no type of Flink's holds exactly. */
  record Printed(DataType type) implements Carrier {
    @Override
    public LogicalType flinkType() {
      return VarCharType.STRING_TYPE;
    }

    @Override
    public Object write(Object value, Wire wire) {
      return InternalValues.text(type.format(value, wire.session));
    }
  }

  /** Bytes that are equal, and sort, as the values do under an ordering. */
  record Keyed(DataType type, Ordering ordering) implements Carrier {
    @Override
    public LogicalType flinkType() {
      return Packed.BYTES;
    }

    @Override
    public Object write(Object value, Wire wire) {
      return KeyBytes.of(ordering.plain(value));
    }
  }

  /** As {@link Keyed}, with a character for each byte, for an operator that takes no bytes. */
  record KeyedAsText(DataType type, Ordering ordering) implements Carrier {
    @Override
    public LogicalType flinkType() {
      return VarCharType.STRING_TYPE;
    }

    @Override
    public Object write(Object value, Wire wire) {
      return InternalValues.text(
          new String(KeyBytes.of(ordering.plain(value)), StandardCharsets.ISO_8859_1));
    }
  }
}
