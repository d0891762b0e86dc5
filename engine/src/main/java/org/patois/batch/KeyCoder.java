package org.patois.batch;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;
import org.patois.storage.Dictionary;
import org.patois.storage.Layout;
import org.patois.storage.Vector;

/**
 * Finds the {@link KeyCodes} of whole columns, for one thread. It avoids looking up a value twice.
 */
public final class KeyCoder {
  private static final int RECENT = 64;

  private final KeyCodes codes;
  private final Scratch results = new Scratch();

  /** The dictionary or lasting vector for whose places codes are known; 0 stands for not yet. */
  private @Nullable Object owner;

  private long[] known = {};
  private long rowsOfOwner;
  private @Nullable Object[] keys = {};
  private final @Nullable Object[] recent = new Object[RECENT];
  private final @Nullable Object[] recentKeys = new Object[RECENT];

  public KeyCoder(KeyCodes codes) {
    this.codes = codes;
  }

  /** Whether a column's codes are found without hashing each value. */
  static boolean isQuick(Column column) {
    return column.layout().isWhole()
        || column.layout() == Layout.CODED
        || column.layout() == Layout.BOOLEAN
        || (column.lasting() && column.vector().capacity() <= Batch.CAPACITY);
  }

  /** The result holds until the next call. */
  public long[] encode(Column column, int count) {
    long[] into = results.longs(count);
    Vector vector = column.vector();
    Dictionary dictionary = vector.dictionary();
    if (vector.layout().isWhole() && codes.ordering.ordersNumbersByValue()) {
      column.readLongs(count, into);
      if (vector.layout() == Layout.LONG && vector.least() < KeyCodes.FIRST_PLAIN) {
        for (int i = 0; i < count; i++) {
          into[i] = codes.ofWhole(into[i]);
        }
      }
    } else if (dictionary != null && remembers(dictionary, dictionary.texts().length, count)) {
      char[] texts = (char[]) vector.values();
      int[] at = column.places();
      for (int i = 0; i < count; i++) {
        char place = texts[at[i]];
        long code = known[place];
        into[i] = code != 0 ? code : learn(place, dictionary.texts()[place]);
      }
    } else if (dictionary == null
        && column.lasting()
        && remembers(vector, vector.capacity(), count)) {
      int[] at = column.places();
      for (int i = 0; i < count; i++) {
        long code = known[at[i]];
        into[i] = code != 0 ? code : learn(at[i], vector.get(at[i]));
      }
    } else {
      encodeEach(column, count, into);
    }
    boolean[] nulls = vector.nulls();
    if (nulls != null) {
      int[] at = column.places();
      for (int i = 0; i < count; i++) {
        into[i] = nulls[at[i]] ? KeyCodes.NULL : into[i];
      }
    }
    return into;
  }

  /** Whether enough rows have come from some places to pay for an array of their codes. */
  private boolean remembers(Object source, int size, int count) {
    if (source != owner) {
      owner = source;
      known = new long[0];
      rowsOfOwner = 0;
    }
    rowsOfOwner += count;
    if (known.length < size && 16 * rowsOfOwner >= size) {
      known = Arrays.copyOf(known, size);
    }
    return known.length >= size;
  }

  private long learn(int place, @Nullable Object value) {
    known[place] = codes.of(value);
    return known[place];
  }

  private void encodeEach(Column column, int count, long[] into) {
    if (keys.length < count) {
      keys = new Object[Scratch.roomFor(count)];
    }
    for (int i = 0; i < count; i++) {
      keys[i] = keyOf(column.get(i));
    }
    codes.ofKeys(keys, count, results.ints(count), into);
  }

  /** Strings that repeat are mostly the same object. */
  private @Nullable Object keyOf(@Nullable Object value) {
    if (!(value instanceof String text)) {
      Session.checkRunning();
      return value == null ? null : codes.ordering.key(value);
    }
    int slot = text.hashCode() & (RECENT - 1);
    if (recent[slot] == value) {
      return recentKeys[slot];
    }
    Object key = codes.ordering.key(text);
    if (key != value) {
      recent[slot] = text;
      recentKeys[slot] = key;
    }
    return key;
  }
}
