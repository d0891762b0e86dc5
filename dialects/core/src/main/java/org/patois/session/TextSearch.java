package org.patois.session;

import com.google.common.collect.AbstractIterator;
import com.google.common.primitives.Bytes;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Searches in text and bytes that can be cancelled. The JDK's cannot, and may take the product of
 * the two lengths; they still serve where what is sought is short.
 */
public final class TextSearch {
  private static final int SHORT = 32;

  private TextSearch() {}

  public static int indexOf(String text, String sought, int from) {
    return sought.length() <= SHORT ? text.indexOf(sought, from) : indexOfLong(text, sought, from);
  }

  private static int indexOfLong(String text, String sought, int from) {
    String head = sought.substring(0, SHORT);
    int at = text.indexOf(head, from);
    while (at >= 0 && !text.startsWith(sought, at)) {
      Session.checkRunning();
      at = text.indexOf(head, at + 1);
    }
    return at;
  }

  public static int indexOf(byte[] bytes, byte[] sought) {
    if (sought.length <= SHORT) {
      return Bytes.indexOf(bytes, sought);
    }
    return indexOf(
        new String(bytes, StandardCharsets.ISO_8859_1),
        new String(sought, StandardCharsets.ISO_8859_1),
        0);
  }

  /** The place of a code point in a set that is consulted for each character of some text. */
  public static int indexInSet(String set, int codePoint) {
    if (set.length() > SHORT) {
      Session.checkRunning();
    }
    return set.indexOf(codePoint);
  }

  /** Replaces each occurrence of text that is not empty. The caller has checked the size. */
  public static String replace(String text, String sought, String replacement) {
    return sought.length() <= SHORT
        ? text.replace(sought, replacement)
        : String.join(replacement, split(text, sought));
  }

  /** The number of occurrences of text that is not empty. */
  public static long count(String text, String sought) {
    long count = 0;
    for (int at = indexOf(text, sought, 0);
        at >= 0;
        at = indexOf(text, sought, at + sought.length())) {
      count++;
    }
    return count;
  }

  /** The fields between the occurrences of a delimiter that is not empty. */
  public static Iterable<String> split(String text, String delimiter) {
    return () ->
        new AbstractIterator<>() {
          private int start;

          @Override
          protected @Nullable String computeNext() {
            if (start > text.length()) {
              return endOfData();
            }
            int found = indexOf(text, delimiter, start);
            String field = text.substring(start, found < 0 ? text.length() : found);
            start += field.length() + delimiter.length();
            return field;
          }
        };
  }
}
