package org.patois.type;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable row. It carries its type, because a {@code record} expression may not know it. */
public final class RowValue {
  private final DataType type;
  private final @Nullable Object[] values;

  /** Takes over the values. The type must know its fields. */
  public RowValue(DataType type, @Nullable Object[] values) {
    this.type = type;
    this.values = values;
  }

  public DataType type() {
    return type;
  }

  public List<Field> fields() {
    return requireNonNull(type.fields());
  }

  public int size() {
    return values.length;
  }

  public @Nullable Object get(int index) {
    return values[index];
  }

  public @Nullable Object[] toArray() {
    return values.clone();
  }
}
