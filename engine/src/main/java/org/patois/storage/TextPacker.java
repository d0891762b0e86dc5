package org.patois.storage;

import com.google.common.base.Strings;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes the strings of a full chunk out of their objects, which are most of their size. */
final class TextPacker {
  /** If so many strings at the start all differ, a dictionary is not tried. */
  private static final int SAMPLE = 400;

  private static final int MOST_NEW_STRINGS = Chunk.CAPACITY * 5 / 8;

  /** Long strings gain little, and would be copied each time that one is read. */
  private static final int MOST_CHARACTERS = 200 * Chunk.CAPACITY;

  private TextPacker() {}

  /** Takes the column's dictionary in the chunk before, if it has one. */
  static Vector pack(Vector strings, int size, @Nullable Dictionary earlier) {
    @Nullable String[] values = Arrays.copyOf((String[]) strings.values(), size);
    boolean[] nulls = strings.nulls();
    for (int i = 0; nulls != null && i < size; i++) {
      values[i] = nulls[i] ? null : values[i];
    }
    if (earlier != null || repeats(values)) {
      Dictionary dictionary =
          earlier != null && earlier.size() + MOST_NEW_STRINGS <= Dictionary.CAPACITY
              ? earlier
              : new Dictionary();
      char[] codes = dictionary.encode(values, size, MOST_NEW_STRINGS);
      if (codes != null) {
        return Vector.coded(codes, strings.nulls(), dictionary);
      }
    }
    int[] starts = new int[size + 1];
    for (int i = 0; i < size; i++) {
      String text = Strings.nullToEmpty(values[i]);
      if (text.length() > MOST_CHARACTERS - starts[i]) {
        return strings;
      }
      values[i] = text;
      starts[i + 1] = starts[i] + text.length();
    }
    return Vector.packed(starts, strings.nulls(), String.join("", values));
  }

  private static boolean repeats(@Nullable String[] values) {
    Set<String> seen = new HashSet<>();
    return !Arrays.stream(values).filter(Objects::nonNull).limit(SAMPLE).allMatch(seen::add);
  }
}
