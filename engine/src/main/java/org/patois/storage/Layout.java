package org.patois.storage;

import org.patois.type.ScaledDecimal;

/** How a {@link Vector} holds its values. It follows from the values, not from their SQL type. */
public enum Layout {
  /** Only NULLs so far, and no array. */
  EMPTY(Object.class, Object.class),
  BOOLEAN(boolean.class, boolean.class),
  SHORT(short.class, short.class),
  INT(int.class, int.class),
  LONG(long.class, long.class),

  /** Longs that all fit in an int. */
  NARROW_LONG(int.class, long.class),
  FLOAT(float.class, float.class),
  DOUBLE(double.class, double.class),

  /** Numerics of one scale, without their decimal point. */
  DECIMAL(long.class, long.class),

  /** The same, where they all fit in an int. */
  NARROW_DECIMAL(int.class, long.class),
  STRING(String.class, String.class),

  /** Strings as their codes in a {@link Dictionary}. */
  CODED(char.class, String.class),

  /** Strings joined into one. The array has where each starts, and then where the last ends. */
  PACKED(int.class, String.class),
  OBJECT(Object.class, Object.class);

  private final Class<?> element;
  private final Class<?> value;

  Layout(Class<?> element, Class<?> value) {
    this.element = element;
    this.value = value;
  }

  /** The element class of the array. */
  public Class<?> element() {
    return element;
  }

  /** The class of a value once it is read. */
  public Class<?> value() {
    return value;
  }

  public boolean isWhole() {
    return this == SHORT || this == INT || this == LONG || this == NARROW_LONG;
  }

  public boolean isDecimal() {
    return this == DECIMAL || this == NARROW_DECIMAL;
  }

  /** The plainest layout that holds every value that this one does. */
  public Layout widened() {
    if (this == CODED || this == PACKED) {
      return STRING;
    }
    return this == NARROW_LONG ? LONG : this == NARROW_DECIMAL ? DECIMAL : this;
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
    } else if (value instanceof ScaledDecimal number && number.isCompact()) {
      return number.unscaled() == (int) number.unscaled() ? NARROW_DECIMAL : DECIMAL;
    }
    return value instanceof Boolean
        ? BOOLEAN
        : value instanceof Short ? SHORT : value instanceof Float ? FLOAT : OBJECT;
  }
}
