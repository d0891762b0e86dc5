package org.patois.storage;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.type.ScaledDecimal;

/** The values of one column in one chunk. */
public final class Vector {
  private static final int FIRST_CAPACITY = 8;
  private static final int SHORT_STRING = 16;
  private static final int SHARED_STRINGS = 64;
  private static final Object[] NO_VALUES = {};

  private Layout layout = Layout.EMPTY;
  private Object values = NO_VALUES;
  private boolean @Nullable [] nulls;
  private int capacity;
  private @Nullable ScaledDecimal firstDecimal;
  private String @Nullable [] recent;

  public Vector() {
    this(0);
  }

  Vector(int capacity) {
    this.capacity = capacity;
  }

  public Layout layout() {
    return layout;
  }

  /** An array of the layout's element class. */
  public Object values() {
    return values;
  }

  /** Which values are NULL; null if none is. */
  public boolean @Nullable [] nulls() {
    return nulls;
  }

  /** Under the DECIMAL layout, a value whose class and scale all the others have. */
  public ScaledDecimal firstDecimal() {
    return requireNonNull(firstDecimal);
  }

  public @Nullable Object get(int row) {
    if (nulls != null && nulls[row]) {
      return null;
    }
    return switch (layout) {
      case EMPTY -> null;
      case BOOLEAN -> ((boolean[]) values)[row];
      case SHORT -> ((short[]) values)[row];
      case INT -> ((int[]) values)[row];
      case LONG -> ((long[]) values)[row];
      case NARROW_LONG -> (long) ((int[]) values)[row];
      case FLOAT -> ((float[]) values)[row];
      case DOUBLE -> ((double[]) values)[row];
      case DECIMAL -> firstDecimal().withUnscaled(((long[]) values)[row]);
      case STRING, OBJECT -> ((Object[]) values)[row];
    };
  }

  /** Reads a row only to bring it into the cache, and returns some bits of it. */
  int touch(int row) {
    return switch (layout) {
      case INT, NARROW_LONG -> ((int[]) values)[row];
      case LONG, DECIMAL -> (int) ((long[]) values)[row];
      case DOUBLE -> (int) ((double[]) values)[row];
      case STRING -> ((String[]) values)[row] == null ? 0 : ((String[]) values)[row].length();
      case OBJECT -> ((Object[]) values)[row] == null ? 0 : 1;
      default -> 0;
    };
  }

  /** Sets a row, at most one past the last. */
  public void set(int row, @Nullable Object value) {
    if (row >= capacity) {
      resize(Math.max(FIRST_CAPACITY, 2 * capacity));
    }
    if (value == null && nulls == null) {
      nulls = new boolean[capacity];
    }
    if (value != null) {
      store(row, value);
    }
    if (nulls != null) {
      nulls[row] = value == null;
    }
  }

  private void store(int row, Object value) {
    if (layout == Layout.EMPTY) {
      layout = Layout.of(value);
      firstDecimal = value instanceof ScaledDecimal number ? number : null;
      values = java.lang.reflect.Array.newInstance(layout.element(), capacity);
    } else if (layout == Layout.NARROW_LONG && Layout.of(value) == Layout.LONG) {
      values = Arrays.stream((int[]) values).asLongStream().toArray();
      layout = Layout.LONG;
    } else if (layout != Layout.OBJECT
        && !(layout == Layout.LONG && value instanceof Long)
        && (Layout.of(value) != layout
            || (layout == Layout.DECIMAL
                && ((ScaledDecimal) value).scale() != firstDecimal().scale()))) {
      values = IntStream.range(0, capacity).mapToObj(this::get).toArray();
      layout = Layout.OBJECT;
    }
    switch (layout) {
      case BOOLEAN -> ((boolean[]) values)[row] = (Boolean) value;
      case SHORT -> ((short[]) values)[row] = (Short) value;
      case INT -> ((int[]) values)[row] = (Integer) value;
      case LONG -> ((long[]) values)[row] = (Long) value;
      case NARROW_LONG -> ((int[]) values)[row] = ((Long) value).intValue();
      case FLOAT -> ((float[]) values)[row] = (Float) value;
      case DOUBLE -> ((double[]) values)[row] = (Double) value;
      case DECIMAL -> ((long[]) values)[row] = ((ScaledDecimal) value).unscaled();
      case STRING -> ((String[]) values)[row] = shared((String) value);
      default -> ((Object[]) values)[row] = value;
    }
  }

  /** One object for a short string that repeats saves memory, and makes comparing it cheap. */
  private String shared(String text) {
    if (text.length() > SHORT_STRING || capacity < SHARED_STRINGS) {
      return text;
    } else if (recent == null) {
      recent = new String[SHARED_STRINGS];
    }
    int slot = text.hashCode() & (SHARED_STRINGS - 1);
    // Versions on other threads share the array, so a slot is read only once.
    String known = recent[slot];
    if (text.equals(known)) {
      return known;
    }
    recent[slot] = text;
    return text;
  }

  private void resize(int newCapacity) {
    if (layout != Layout.EMPTY) {
      Object larger = java.lang.reflect.Array.newInstance(layout.element(), newCapacity);
      System.arraycopy(values, 0, larger, 0, capacity);
      values = larger;
    }
    nulls = nulls == null ? null : Arrays.copyOf(nulls, newCapacity);
    capacity = newCapacity;
  }

  /** Moves the rows from one up to an end by one place, to make room. */
  void shift(int row, int end) {
    if (end >= capacity) {
      resize(2 * capacity);
    }
    if (layout != Layout.EMPTY) {
      System.arraycopy(values, row, values, row + 1, end - row);
    }
    if (nulls != null) {
      System.arraycopy(nulls, row, nulls, row + 1, end - row);
    }
  }

  /** A vector that may be changed, while this one stays as it is. */
  Vector copy() {
    Vector copy = new Vector(capacity);
    copy.layout = layout;
    copy.values = values;
    copy.nulls = nulls;
    copy.firstDecimal = firstDecimal;
    copy.recent = recent;
    copy.resize(capacity);
    return copy;
  }

  /** Whether two values are plainly the same, as two readings of one stored value are. */
  static boolean areIdentical(@Nullable Object a, @Nullable Object b) {
    if (a == b) {
      return true;
    } else if (a instanceof ScaledDecimal x) {
      return b instanceof ScaledDecimal y
          && x.isCompact()
          && y.isCompact()
          && x.scale() == y.scale()
          && x.unscaled() == y.unscaled();
    }
    return a instanceof Number && a.equals(b);
  }
}
