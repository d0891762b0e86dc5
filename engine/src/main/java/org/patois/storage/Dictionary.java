package org.patois.storage;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the strings of a column that has few. It only grows, so the chunks of all versions of a
 * table can share it.
 */
public final class Dictionary {
  public static final int CAPACITY = 1 << 14;

  private final Map<String, Integer> codes = new HashMap<>();
  private volatile String[] texts = new String[8];

  /** The string for each code that has been given out. */
  public String[] texts() {
    return texts;
  }

  synchronized int size() {
    return codes.size();
  }

  /**
   * The codes of some strings, with 0 for NULL. It is null, and nothing is added, if there is no
   * room for them or more than a number of them are new.
   */
  synchronized char @Nullable [] encode(@Nullable String[] values, int count, int mostNew) {
    Map<String, Integer> added = new HashMap<>();
    char[] encoded = new char[values.length];
    int room = Math.min(mostNew, CAPACITY - codes.size());
    for (int i = 0; i < count; i++) {
      String text = values[i];
      Integer code = text == null ? (Integer) 0 : codes.get(text);
      if (code == null) {
        code = added.computeIfAbsent(text, key -> codes.size() + added.size());
        if (added.size() > room) {
          return null;
        }
      }
      encoded[i] = (char) code.intValue();
    }
    codes.putAll(added);
    String[] all = codes.size() > texts.length ? Arrays.copyOf(texts, 2 * codes.size()) : texts;
    added.forEach((text, code) -> all[code] = text);
    texts = all;
    return encoded;
  }
}
