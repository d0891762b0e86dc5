package org.patois.postgresql.text;

import com.ibm.icu.lang.UCharacter;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import org.patois.type.AsciiCase;
import org.patois.type.Collation;

/** What a collation says about letters and their cases. */
public final class Letters {
  private Letters() {}

  private static boolean knows(Collation collation, int c) {
    return c < 128 || !collation.isAsciiOnly();
  }

  /** The C library counts digits outside ASCII as letters. */
  public static boolean isAlphanumeric(Collation collation, int c) {
    return knows(collation, c) && (Character.isAlphabetic(c) || Character.isDigit(c));
  }

  public static int toUpper(Collation collation, int c) {
    return knows(collation, c) ? Character.toUpperCase(c) : c;
  }

  public static int toLower(Collation collation, int c) {
    return knows(collation, c) ? Character.toLowerCase(c) : c;
  }

  public static String upper(Collation collation, String text) {
    Locale locale = collation.locale();
    if (locale != null) {
      return text.toUpperCase(locale);
    }
    String ascii = AsciiCase.upper(text);
    return ascii != null ? ascii : map(text, c -> toUpper(collation, c));
  }

  public static String lower(Collation collation, String text) {
    Locale locale = collation.locale();
    if (locale != null) {
      return text.toLowerCase(locale);
    }
    String ascii = AsciiCase.lower(text);
    return ascii != null ? ascii : map(text, c -> toLower(collation, c));
  }

  static String capitalize(Collation collation, String text) {
    Locale locale = collation.locale();
    if (locale != null) {
      return UCharacter.toTitleCase(locale, text, null);
    }
    StringBuilder result = new StringBuilder(text.length());
    boolean inWord = false;
    for (int c : text.codePoints().toArray()) {
      result.appendCodePoint(inWord ? toLower(collation, c) : toUpper(collation, c));
      inWord = isAlphanumeric(collation, c);
    }
    return result.toString();
  }

  private static String map(String text, IntUnaryOperator mapping) {
    int[] mapped = text.codePoints().map(mapping).toArray();
    return new String(mapped, 0, mapped.length);
  }
}
