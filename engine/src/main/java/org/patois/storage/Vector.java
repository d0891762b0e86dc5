package org.patois.storage;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.type.ScaledDecimal;

/** The values of one column, in a chunk of a table or in what a query has computed. */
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
  private @Nullable Dictionary dictionary;
  private String packed = "";
  private long least = Long.MAX_VALUE;
  private long greatest = Long.MIN_VALUE;

  public Vector() {
    this(0);
  }

  public Vector(int capacity) {
    this.capacity = capacity;
  }

  /**
   * A vector over arrays that are filled elsewhere, so that nothing is known of its bounds.
   *
   * @param decimal for decimals, a value of their class and scale
   */
  public static Vector of(
      Layout layout, Object values, boolean @Nullable [] nulls, @Nullable ScaledDecimal decimal) {
    Vector vector = new Vector(Array.getLength(values));
    vector.layout = layout;
    vector.values = values;
    vector.nulls = nulls;
    vector.firstDecimal = decimal;
    vector.bound(Long.MIN_VALUE, Long.MAX_VALUE);
    return vector;
  }

  static Vector coded(char[] codes, boolean @Nullable [] nulls, Dictionary dictionary) {
    Vector vector = of(Layout.CODED, codes, nulls, null);
    vector.dictionary = dictionary;
    return vector;
  }

  static Vector packed(int[] starts, boolean @Nullable [] nulls, String text) {
    Vector vector = of(Layout.PACKED, starts, nulls, null);
    vector.capacity--;
    vector.packed = text;
    return vector;
  }

  /** A vector of some of this one's values. */
  Vector withValues(Object some, boolean @Nullable [] theirNulls) {
    Vector vector = of(layout, some, theirNulls, firstDecimal);
    vector.dictionary = dictionary;
    vector.bound(least, greatest);
    return vector;
  }

  void bound(long lower, long upper) {
    least = lower;
    greatest = upper;
  }

  public int capacity() {
    return capacity;
  }

  /** For whole numbers, and the digits of decimals: no value is less. */
  public long least() {
    return least;
  }

  /** Likewise, no value is greater. */
  public long greatest() {
    return greatest;
  }

  /** Null under any layout but CODED. */
  public @Nullable Dictionary dictionary() {
    return dictionary;
  }

  /** Under the PACKED layout, all the strings. */
  public String packed() {
    return packed;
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

  /** Under a layout of decimals, a value whose class and scale all the others have. */
  public ScaledDecimal firstDecimal() {
    return requireNonNull(firstDecimal);
  }

  /** The commonest layouts come first, and the rest apart, so that the JIT inlines this. */
  public @Nullable Object get(int row) {
    if (nulls != null && nulls[row]) {
      return null;
    } else if (layout == Layout.INT) {
      return ((int[]) values)[row];
    } else if (layout == Layout.NARROW_LONG) {
      return (long) ((int[]) values)[row];
    }
    return layout == Layout.STRING || layout == Layout.OBJECT
        ? ((Object[]) values)[row]
        : getOther(row);
  }

  private @Nullable Object getOther(int row) {
    return switch (layout) {
      case BOOLEAN -> ((boolean[]) values)[row];
      case SHORT -> ((short[]) values)[row];
      case LONG -> ((long[]) values)[row];
      case FLOAT -> ((float[]) values)[row];
      case DOUBLE -> ((double[]) values)[row];
      case DECIMAL -> firstDecimal().withUnscaled(((long[]) values)[row]);
      case NARROW_DECIMAL -> firstDecimal().withUnscaled(((int[]) values)[row]);
      case CODED -> requireNonNull(dictionary).texts()[((char[]) values)[row]];
      case PACKED -> packed.substring(((int[]) values)[row], ((int[]) values)[row + 1]);
      default -> null;
    };
  }

  /** Reads a row only to bring it into the cache, and returns some bits of it. */
  int touch(int row) {
    return switch (layout) {
      case INT, NARROW_LONG, NARROW_DECIMAL, PACKED -> ((int[]) values)[row];
      case CODED -> ((char[]) values)[row];
      case LONG, DECIMAL -> (int) ((long[]) values)[row];
      case DOUBLE -> (int) ((double[]) values)[row];
      case STRING -> ((String[]) values)[row] == null ? 0 : ((String[]) values)[row].length();
      case OBJECT -> ((Object[]) values)[row] == null ? 0 : 1;
      default -> 0;
    };
  }

  /** Sets a row, at most one past the last. */
  public void set(int row, @Nullable Object value) {
    unpack();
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

  /** Gives each string its object again, so that one can change. */
  private void unpack() {
    if (layout == Layout.CODED || layout == Layout.PACKED) {
      values = IntStream.range(0, capacity).mapToObj(this::get).toArray(String[]::new);
      layout = Layout.STRING;
      dictionary = null;
      packed = "";
    }
  }

  /** Changes the layout, if it must, to one that also holds a value. */
  private void admit(Object value, Layout wanted) {
    if (layout == Layout.EMPTY) {
      layout = wanted;
      firstDecimal = value instanceof ScaledDecimal number ? number : null;
      values = Array.newInstance(layout.element(), capacity);
    } else if (wanted.widened() != layout.widened()
        || (layout.isDecimal() && ((ScaledDecimal) value).scale() != firstDecimal().scale())) {
      values = IntStream.range(0, capacity).mapToObj(this::get).toArray();
      layout = Layout.OBJECT;
    } else if (wanted != layout && wanted == layout.widened()) {
      values = Arrays.stream((int[]) values).asLongStream().toArray();
      layout = wanted;
    }
  }

  private long bounded(long number) {
    least = Math.min(least, number);
    greatest = Math.max(greatest, number);
    return number;
  }

  private void store(int row, Object value) {
    Layout wanted = layout == Layout.OBJECT ? layout : Layout.of(value);
    if (wanted != layout || layout.isDecimal()) {
      admit(value, wanted);
    }
    switch (layout) {
      case BOOLEAN -> ((boolean[]) values)[row] = (Boolean) value;
      case SHORT -> ((short[]) values)[row] = (short) bounded((Short) value);
      case INT -> ((int[]) values)[row] = (int) bounded((Integer) value);
      case LONG -> ((long[]) values)[row] = bounded((Long) value);
      case NARROW_LONG -> ((int[]) values)[row] = (int) bounded((Long) value);
      case FLOAT -> ((float[]) values)[row] = (Float) value;
      case DOUBLE -> ((double[]) values)[row] = (Double) value;
      case DECIMAL -> ((long[]) values)[row] = bounded(((ScaledDecimal) value).unscaled());
      case NARROW_DECIMAL ->
          ((int[]) values)[row] = (int) bounded(((ScaledDecimal) value).unscaled());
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
      Object larger = Array.newInstance(layout.element(), newCapacity);
      System.arraycopy(values, 0, larger, 0, capacity);
      values = larger;
    }
    nulls = nulls == null ? null : Arrays.copyOf(nulls, newCapacity);
    capacity = newCapacity;
  }

  /** Moves the rows from one up to an end by one place, to make room. */
  void shift(int row, int end) {
    unpack();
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
    copy.dictionary = dictionary;
    copy.packed = packed;
    copy.bound(least, greatest);
    copy.unpack();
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
    return (a instanceof Number || a instanceof String) && a.equals(b);
  }
}
