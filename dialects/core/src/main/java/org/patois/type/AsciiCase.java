package org.patois.type;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Changes the case of ASCII text, on which all engines agree. It takes one pass and no branch for
 * each character, where Java's own methods guess wrong at each change between letters and others.
 */
public final class AsciiCase {
  private static final int CASE_BIT = 'a' - 'A';

  private AsciiCase() {}

  /** Null unless all of the text is ASCII. */
  public static @Nullable String upper(String text) {
    return flipped(text, 'a', 'z');
  }

  /** Null unless all of the text is ASCII. */
  public static @Nullable String lower(String text) {
    return flipped(text, 'A', 'Z');
  }

  private static @Nullable String flipped(String text, char first, char last) {
    byte[] bytes = new byte[text.length()];
    int seen = 0;
    for (int i = 0; i < bytes.length; i++) {
      char c = text.charAt(i);
      // All ones if the character is outside the range, since a difference is then negative.
      int outside = ((c - first) | (last - c)) >> (Integer.SIZE - 1);
      bytes[i] = (byte) (c ^ (CASE_BIT & ~outside));
      seen |= c;
    }
    return seen < 128 ? new String(bytes, StandardCharsets.ISO_8859_1) : null;
  }
}
