package org.patois.storage;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;
import org.patois.type.Ordering;

/**
 * Abbreviates the strings in a node of an index to numbers, so that a search need not fetch each
 * from memory. A head holds the seven characters after those that all the strings share. Strings
 * whose heads differ are in the order of those.
 */
final class TextHeads {
  private static final int CHARACTERS = 7;
  private static final int LONGEST_START = 200;

  /** The last bit, which says that a head leaves something out, and so proves no equality. */
  private static final long PARTIAL = 1;

  private static final long BEFORE_ALL = -1;
  private static final long AFTER_ALL = Long.MAX_VALUE - 2;
  private static final int NOT_ASCII = 0xFF;

  private TextHeads() {}

  /** The weights of the characters that some values start with; null if they can have no heads. */
  static byte @Nullable [] sharedStart(@Nullable Object[] values, int count, Key key) {
    Ordering ordering = key.ordering().ofText();
    if (ordering.weigh('a') < 0) {
      return null;
    }
    String first = null;
    int length = 0;
    for (int i = 0; i < count; i++) {
      if (values[i] instanceof String text) {
        int most = first == null ? text.length() : Math.min(length, text.length());
        first = first == null ? text : first;
        length = 0;
        while (length < most
            && isPlain(text.charAt(length))
            && weigh(text.charAt(length), ordering) == weigh(first.charAt(length), ordering)) {
          length++;
        }
      } else if (values[i] != null) {
        return null;
      }
    }
    byte[] start = new byte[Math.min(length, LONGEST_START)];
    for (int i = 0; i < start.length; i++) {
      start[i] = (byte) weigh(requireNonNull(first).charAt(i), ordering);
    }
    return start;
  }

  /** Some collations stop at a zero character, so nothing after one may count. */
  private static boolean isPlain(char character) {
    return character > 0 && character <= Ascii.MAX;
  }

  /** Zero is left for the end of a string. */
  private static int weigh(char character, Ordering ordering) {
    return character > Ascii.MAX ? NOT_ASCII : ordering.weigh(character) + 1;
  }

  /** The head of a string or of NULL, in rising order even for a key that descends. */
  static long of(@Nullable String text, byte[] start, Key key) {
    if (text == null) {
      return key.nullsFirst() == key.descending() ? Long.MAX_VALUE - 1 : Long.MIN_VALUE;
    }
    Ordering ordering = key.ordering().ofText();
    for (int i = 0; i < start.length; i++) {
      int order = i == text.length() ? -1 : weigh(text.charAt(i), ordering) - (start[i] & 0xFF);
      if (order != 0) {
        return order < 0 ? BEFORE_ALL : AFTER_ALL;
      }
    }
    long head = 0;
    int end = Math.min(text.length(), start.length + CHARACTERS);
    for (int i = start.length, shift = Byte.SIZE * CHARACTERS; i < end; i++) {
      shift -= Byte.SIZE;
      head |= (long) weigh(text.charAt(i), ordering) << shift + 1;
      if (!isPlain(text.charAt(i))) {
        return head | PARTIAL;
      }
    }
    return end < text.length() ? head | PARTIAL : head;
  }

  /** Whether the head is that of a string which does not start as the others do. */
  static boolean isOutside(long head) {
    return head == BEFORE_ALL || head == AFTER_ALL;
  }

  static boolean provesEquality(long head) {
    return (head & PARTIAL) == 0;
  }
}
