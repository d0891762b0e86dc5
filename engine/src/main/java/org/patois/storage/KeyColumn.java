package org.patois.storage;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;

/**
 * One part of the keys in a node of an index. Whole numbers need no objects, and consecutive ones,
 * as serial keys and row ids mostly are, no array.
 */
final class KeyColumn {
  /** While both arrays are null, the values count up from this one. */
  private long first;

  private long @Nullable [] wholes;
  private @Nullable Object @Nullable [] objects;

  static boolean isWhole(@Nullable Object value, Key key) {
    return (value instanceof Long || value instanceof Integer || value instanceof Short)
        && key.ordering().ordersNumbersByValue();
  }

  /** Compares two values of a key. Whole numbers may be of different classes. */
  static int compare(@Nullable Object a, @Nullable Object b, Key key) {
    return a instanceof Number x && b instanceof Number y && isWhole(a, key) && isWhole(b, key)
        ? compare(x.longValue(), y.longValue(), key)
        : key.compare(a, b);
  }

  private static int compare(long a, long b, Key key) {
    return key.descending() ? Long.compare(b, a) : Long.compare(a, b);
  }

  /** Compares a value with the one at a place. */
  int compareWith(@Nullable Object value, int at, Key key) {
    return objects == null && value instanceof Number number && isWhole(value, key)
        ? compare(number.longValue(), whole(at), key)
        : compare(value, get(at), key);
  }

  /** For a column of whole numbers. */
  long whole(int at) {
    return wholes == null ? first + at : wholes[at];
  }

  @Nullable Object get(int at) {
    return objects != null ? objects[at] : (Object) whole(at);
  }

  /** A column of the values from one place up to another, with room for one more. */
  KeyColumn slice(int from, int to) {
    KeyColumn slice = new KeyColumn();
    slice.first = first + from;
    slice.wholes = wholes == null ? null : Arrays.copyOfRange(wholes, from, to + 1);
    if (objects != null) {
      slice.objects = Arrays.copyOfRange(objects, from, to + 1);
      slice.objects[to - from] = null;
    }
    return slice;
  }

  private static int grown(int size) {
    return Math.min(IndexNode.MOST_ENTRIES + 1, size + size / 2 + 2);
  }

  /** Inserts into a column of some size. */
  void insert(int at, int size, @Nullable Object value, Key key) {
    if (objects == null && value instanceof Number number && isWhole(value, key)) {
      insertWhole(at, size, number.longValue());
      return;
    } else if (objects == null) {
      @Nullable Object[] boxed = new Object[size + 1];
      for (int i = 0; i < size; i++) {
        boxed[i] = whole(i);
      }
      objects = boxed;
      wholes = null;
    } else if (objects.length == size) {
      objects = Arrays.copyOf(objects, grown(size));
    }
    System.arraycopy(objects, at, objects, at + 1, size - at);
    objects[at] = value;
  }

  void insertWhole(int at, int size, long value) {
    if (wholes == null && (size == 0 || (at == size && value == first + size))) {
      first = value - size;
      return;
    }
    long[] values = spelledOut(size);
    if (values.length == size) {
      values = Arrays.copyOf(values, grown(size));
      wholes = values;
    }
    System.arraycopy(values, at, values, at + 1, size - at);
    values[at] = value;
  }

  void remove(int at, int size) {
    if (objects != null) {
      System.arraycopy(objects, at + 1, objects, at, size - at - 1);
      objects[size - 1] = null;
    } else if (wholes == null && at == 0) {
      first++;
    } else if (at < size - 1) {
      long[] values = spelledOut(size);
      System.arraycopy(values, at + 1, values, at, size - at - 1);
    }
  }

  private long[] spelledOut(int size) {
    if (wholes == null) {
      wholes = new long[size + 1];
      Arrays.setAll(wholes, i -> first + i);
    }
    return wholes;
  }
}
