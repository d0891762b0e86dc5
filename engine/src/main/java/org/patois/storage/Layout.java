package org.patois.storage;

import org.patois.type.ScaledDecimal;

/** How a {@link Vector} holds its values. It follows from the values, not from their SQL type. */
public enum Layout {
  /** Only NULLs so far, and no array. */
  EMPTY(Object.class),
  BOOLEAN(boolean.class),
  SHORT(short.class),
  INT(int.class),
  LONG(long.class),
  /** Longs that all fit in an int. */
  NARROW_LONG(int.class),
  FLOAT(float.class),
  DOUBLE(double.class),
  /** Numerics of one scale, without their decimal point. */
  DECIMAL(long.class),
  STRING(String.class),
  OBJECT(Object.class);

  private final Class<?> element;

  Layout(Class<?> element) {
    this.element = element;
  }

  /** The element class of the array. */
  public Class<?> element() {
    return element;
  }

  /** The class of a value once it is read. */
  public Class<?> value() {
    return this == NARROW_LONG ? long.class : element;
  }

  static Layout of(Object value) {
    if (value instanceof Long number) {
      return number == number.intValue() ? NARROW_LONG : LONG;
    } else if (value instanceof Integer) {
      return INT;
    } else if (value instanceof Double) {
      return DOUBLE;
    } else if (value instanceof String) {
      return STRING;
    } else if (value instanceof ScaledDecimal number) {
      return number.isCompact() ? DECIMAL : OBJECT;
    }
    return value instanceof Boolean
        ? BOOLEAN
        : value instanceof Short ? SHORT : value instanceof Float ? FLOAT : OBJECT;
  }
}
