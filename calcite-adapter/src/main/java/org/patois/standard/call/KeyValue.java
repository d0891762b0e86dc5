package org.patois.standard.call;

import java.util.Objects;
import org.apache.calcite.avatica.util.ByteString;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.execution.Execution;
import org.patois.type.Ordering;

/**
 * A value whose Java equality and order, which Calcite's operators use, are those of a dialect. It
 * travels as VARBINARY, since Calcite cannot compile a merge join on ANY, but it has no bytes.
 */
@SuppressWarnings("serial")
public final class KeyValue extends ByteString {
  private static final byte[] NO_BYTES = {};

  private final @Nullable Object value;
  private final Ordering ordering;
  private @Nullable Object hashKey;

  /** Makes the key of its one argument. */
  public record Maker(Ordering ordering, boolean wrapsNull) implements Body {
    @Override
    public @Nullable Object call(@Nullable Object[] arguments, Execution execution) {
      return arguments[0] == null && !wrapsNull ? null : new KeyValue(arguments[0], ordering);
    }
  }

  public KeyValue(@Nullable Object value, Ordering ordering) {
    super(NO_BYTES);
    this.value = value;
    this.ordering = ordering;
  }

  public @Nullable Object value() {
    return value;
  }

  private @Nullable Object hashKey() {
    if (hashKey == null && value != null) {
      hashKey = ordering.key(value);
    }
    return hashKey;
  }

  @Override
  public int compareTo(ByteString other) {
    return ordering.compareNullable(value, ((KeyValue) other).value, true);
  }

  @Override
  public byte[] getBytes() {
    throw SqlError.unsupported("reading a key of a standard plan as bytes");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyValue that && Objects.equals(hashKey(), that.hashKey());
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(hashKey());
  }
}
