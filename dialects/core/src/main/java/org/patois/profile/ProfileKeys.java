package org.patois.profile;

import com.google.common.base.Ascii;

/** The keys of a profile file's switches and choices. */
final class ProfileKeys {
  private ProfileKeys() {}

  /** A constant's name in lower camel case. Guava's converter is nine classes more to load. */
  static String of(Enum<?> constant) {
    StringBuilder key = new StringBuilder();
    for (String word : constant.name().split("_", -1)) {
      int kept = key.isEmpty() ? 0 : 1;
      key.append(word, 0, kept).append(Ascii.toLowerCase(word.substring(kept)));
    }
    return key.toString();
  }
}
