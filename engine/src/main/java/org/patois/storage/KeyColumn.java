package org.patois.storage;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;

/**
 * One part of the keys in a node of an index. Where it can, it has a long for each value, by which
 * a search goes: a whole number itself, or a string's {@linkplain TextHeads head}. Consecutive
 * numbers, as serial keys and row ids mostly are, need no array.
 */
final class KeyColumn {
  /** While both arrays are null, the values count up from this one. */
  private long first;

  private long @Nullable [] words;
  private @Nullable Object @Nullable [] objects;

  /** What the strings start with; null unless the words are their heads. */
  private byte @Nullable [] start;

  private static boolean isWhole(@Nullable Object value, Key key) {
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

  boolean hasWordFor(@Nullable Object value, Key key) {
    return objects == null
        ? isWhole(value, key)
        : start != null && (value == null || value instanceof String);
  }

  long wordFor(@Nullable Object value, Key key) {
    return start == null
        ? ((Number) requireNonNull(value)).longValue()
        : TextHeads.of((String) value, start, key);
  }

  /** Compares a value with the one at a place. */
  int compareWith(@Nullable Object value, int at, Key key) {
    return hasWordFor(value, key)
        ? compareWith(value, wordFor(value, key), at, key)
        : compare(value, get(at), key);
  }

  /** The same, for a value whose word is known. */
  int compareWith(@Nullable Object value, long word, int at, Key key) {
    int order = compare(word, word(at), key);
    return order != 0 || objects == null || TextHeads.provesEquality(word)
        ? order
        : key.compare(value, objects[at]);
  }

  long word(int at) {
    return words == null ? first + at : words[at];
  }

  @Nullable Object get(int at) {
    return objects != null ? objects[at] : (Object) word(at);
  }

  /** A column of the values from one place up to another, with room for one more. */
  KeyColumn slice(int from, int to) {
    KeyColumn slice = new KeyColumn();
    slice.first = first + from;
    slice.start = start;
    slice.words = words == null ? null : Arrays.copyOfRange(words, from, to + 1);
    if (objects != null) {
      slice.objects = Arrays.copyOfRange(objects, from, to + 1);
      slice.objects[to - from] = null;
    }
    return slice;
  }

  /** Makes the heads anew, as when the strings have come to share more or less. */
  void abbreviate(int size, Key key) {
    if (objects != null) {
      start = TextHeads.sharedStart(objects, size, key);
      words = start == null ? null : new long[objects.length];
      for (int i = 0; words != null && i < size; i++) {
        words[i] = wordFor(objects[i], key);
      }
    }
  }

  private static int grown(int size) {
    return Math.min(IndexNode.MOST_ENTRIES + 1, size + size / 2 + 2);
  }

  /** Inserts into a column of some size. */
  void insert(int at, int size, @Nullable Object value, Key key) {
    boolean hasWord = hasWordFor(value, key);
    long word = hasWord ? wordFor(value, key) : 0;
    if (objects == null && hasWord) {
      insertWord(at, size, word);
      return;
    }
    insertObject(at, size, value);
    if (hasWord && !TextHeads.isOutside(word)) {
      insertWord(at, size, word);
    } else {
      abbreviate(size + 1, key);
    }
  }

  private void insertObject(int at, int size, @Nullable Object value) {
    if (objects == null) {
      @Nullable Object[] boxed = new Object[size + 1];
      for (int i = 0; i < size; i++) {
        boxed[i] = word(i);
      }
      objects = boxed;
    } else if (objects.length == size) {
      objects = Arrays.copyOf(objects, grown(size));
    }
    System.arraycopy(objects, at, objects, at + 1, size - at);
    objects[at] = value;
  }

  void insertWord(int at, int size, long word) {
    if (words == null && (size == 0 || (at == size && word == first + size))) {
      first = word - size;
      return;
    }
    long[] values = spelledOut(size);
    if (values.length == size) {
      values = Arrays.copyOf(values, grown(size));
      words = values;
    }
    System.arraycopy(values, at, values, at + 1, size - at);
    values[at] = word;
  }

  void remove(int at, int size) {
    if (objects != null) {
      System.arraycopy(objects, at + 1, objects, at, size - at - 1);
      objects[size - 1] = null;
    }
    if (objects == null && words == null && at == 0) {
      first++;
    } else if (at < size - 1 && (objects == null || words != null)) {
      long[] values = spelledOut(size);
      System.arraycopy(values, at + 1, values, at, size - at - 1);
    }
  }

  private long[] spelledOut(int size) {
    if (words == null) {
      words = new long[size + 1];
      Arrays.setAll(words, i -> first + i);
    }
    return words;
  }
}
