package org.patois.batch;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;
import org.patois.storage.Dictionary;
import org.patois.storage.Layout;
import org.patois.storage.Vector;
import org.patois.type.Ordering;

/** Turns the values of one sort key into longs that are in the same order, as far as it can. */
final class SortWords {
  private static final int CHARACTERS_IN_A_WORD = 7;

  /** Strings that still tie after so many words are compared. */
  private static final int MOST_WORDS = 12;

  private static final int FETCHED_AHEAD = 256;

  private final Vector vector;
  private final Key key;

  /** For coded strings, each code's place in the order; else empty. */
  private final int[] ranks;

  SortWords(Vector vector, Key key) {
    this.vector = vector;
    this.key = key;
    Dictionary dictionary = vector.dictionary();
    this.ranks = dictionary == null ? new int[0] : rank(dictionary.texts());
  }

  /** Ranks the codes that occur. */
  private int[] rank(String[] texts) {
    BitSet used = new BitSet();
    char[] codes = (char[]) vector.values();
    for (char code : codes) {
      used.set(code);
    }
    Comparator<Integer> order = (a, b) -> key.ordering().compareNullable(texts[a], texts[b], true);
    List<Integer> sorted = used.stream().boxed().sorted(order).toList();
    int[] places = new int[used.length()];
    for (int i = 1; i < sorted.size(); i++) {
      boolean ties = order.compare(sorted.get(i - 1), sorted.get(i)) == 0;
      places[sorted.get(i)] = places[sorted.get(i - 1)] + (ties ? 0 : 1);
    }
    return places;
  }

  /** A row's first word says whether it is NULL, if any row is. */
  int firstWord() {
    return vector.nulls() == null && vector.layout() != Layout.EMPTY ? 1 : 0;
  }

  /** Whether rows that tie in a word may differ in the next, given one of them and the word. */
  boolean continues(int word, int row) {
    if (word == 0) {
      return vector.layout() != Layout.EMPTY && !requireNonNull(vector.nulls())[row];
    }
    return vector.values() instanceof String[] texts
        && texts[row].length() >= word * CHARACTERS_IN_A_WORD;
  }

  /** Writes one word of each row in a range of an order. False if the rows must be compared. */
  boolean fill(int word, int[] order, int from, int to, long[] words) {
    if (word == 0) {
      boolean[] nulls = vector.nulls();
      for (int i = from; i < to; i++) {
        words[i] = nulls == null || nulls[order[i]] == key.nullsFirst() ? 0 : 1;
      }
      return true;
    }
    boolean filled =
        vector.values() instanceof String[] texts
            ? word <= MOST_WORDS && fillTexts(texts, word - 1, order, from, to, words)
            : fillNumbers(order, from, to, words);
    for (int i = from; filled && key.descending() && i < to; i++) {
      words[i] = ~words[i];
    }
    return filled;
  }

  private boolean fillNumbers(int[] order, int from, int to, long[] words) {
    Layout layout = vector.layout();
    boolean exact =
        layout.isDecimal() || (layout.isWhole() && key.ordering().ordersNumbersByValue());
    if (exact && vector.values() instanceof int[] ints) {
      for (int i = from; i < to; i++) {
        words[i] = ints[order[i]];
      }
    } else if (exact && vector.values() instanceof long[] longs) {
      for (int i = from; i < to; i++) {
        words[i] = longs[order[i]];
      }
    } else if (exact && vector.values() instanceof short[] shorts) {
      for (int i = from; i < to; i++) {
        words[i] = shorts[order[i]];
      }
    } else if (vector.values() instanceof char[] codes) {
      for (int i = from; i < to; i++) {
        words[i] = ranks[codes[order[i]]];
      }
    } else if (vector.values() instanceof double[] doubles) {
      for (int i = from; i < to; i++) {
        words[i] = word(doubles[order[i]]);
      }
    } else {
      return false;
    }
    return true;
  }

  private long word(double value) {
    if (Double.isNaN(value)) {
      return key.ordering().compare(value, 0.0) < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
    }
    // Adding zero turns -0 into 0.
    long bits = Double.doubleToRawLongBits(value + 0.0);
    return bits ^ (bits >> 63 & Long.MAX_VALUE);
  }

  /** Each character has a byte, in which 0 stands for the end of the string. */
  private boolean fillTexts(String[] texts, int word, int[] order, int from, int to, long[] words) {
    Ordering ordering = key.ordering().ofText();
    if (ordering.weigh(' ') < 0) {
      return false;
    }
    int start = word * CHARACTERS_IN_A_WORD;
    for (int i = from; i < to; i++) {
      if ((i - from) % FETCHED_AHEAD == 0) {
        fetch(texts, order, i, Math.min(to, i + FETCHED_AHEAD), words);
      }
      String text = texts[order[i]];
      long bytes = 0;
      for (int at = start; at < start + CHARACTERS_IN_A_WORD; at++) {
        if (at < text.length() && text.charAt(at) > Ascii.MAX) {
          return false;
        }
        bytes = bytes << Byte.SIZE | (at < text.length() ? ordering.weigh(text.charAt(at)) + 1 : 0);
      }
      words[i] = bytes;
    }
    return true;
  }

  /**
   * Only brings strings into the cache. In so short a loop, the processor waits for many at once.
   */
  private static void fetch(String[] texts, int[] order, int from, int to, long[] words) {
    for (int i = from; i < to; i++) {
      words[i] = texts[order[i]].length();
    }
  }

  @Nullable Object value(int row) {
    return vector.get(row);
  }

  int compare(@Nullable Object a, @Nullable Object b) {
    return key.compare(a, b);
  }
}
