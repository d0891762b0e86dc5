package org.patois.postgresql.datetime;

import java.util.List;
import java.util.Set;

/** The words that may stand in a date or time, in lower case. */
final class DateWords {
  /** Values in themselves. */
  static final Set<String> SPECIAL =
      Set.of(
          "now",
          "today",
          "tomorrow",
          "yesterday",
          "allballs",
          "epoch",
          "infinity",
          "+infinity",
          "-infinity");

  /** Labels for the number that follows; only those of Julian days and times lead anywhere. */
  static final Set<String> LABELS =
      Set.of(
          "j", "jd", "julian", "t", "y", "m", "d", "h", "mm", "s", "dow", "doy", "isodow",
          "isoyear");

  private static final Set<String> OTHERS = Set.of("am", "pm", "ad", "bc", "dst");

  private DateWords() {}

  static boolean isKeyword(String word) {
    return SPECIAL.contains(word)
        || LABELS.contains(word)
        || OTHERS.contains(word)
        || isNoise(word)
        || month(word) > 0
        || isWeekday(word);
  }

  static boolean isNoise(String word) {
    return word.equals("at") || word.equals("on");
  }

  /** From 1, or 0 if the word is no month. */
  static int month(String word) {
    return word.equals("sept") ? 9 : indexOf(TimeText.MONTHS, word) + 1;
  }

  static boolean isWeekday(String word) {
    return indexOf(TimeText.WEEKDAYS, word) >= 0
        || Set.of("tues", "weds", "thur", "thurs").contains(word);
  }

  private static int indexOf(List<String> names, String word) {
    for (int i = 0; i < names.size(); i++) {
      if (word.length() == 3
          ? names.get(i).regionMatches(true, 0, word, 0, 3)
          : names.get(i).equalsIgnoreCase(word)) {
        return i;
      }
    }
    return -1;
  }
}
