package org.patois.postgresql.input;

import java.util.List;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/** Character classes of the C locale, and the usual error for text that is not a value. */
public final class InputText {
  private InputText() {}

  public static boolean isSpace(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  public static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  /** The value of an ASCII digit or letter in a radix, or -1. */
  public static int digit(int c, int radix) {
    return c < 128 ? Character.digit(c, radix) : -1;
  }

  /** Removes ASCII white space from both ends. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (end > start && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  public static SqlError invalid(String typeName, String text) {
    return SqlState.INVALID_TEXT_REPRESENTATION.error(
        "invalid input syntax for type %s: \"%s\"", typeName, text);
  }

  public static SqlError invalidSetting(String name, String text) {
    return SqlState.INVALID_PARAMETER_VALUE.error(
        "invalid value for parameter \"%s\": \"%s\"", name, text);
  }

  /** Checks the one modifier of a type such as varchar(n) or bit(n). */
  public static List<Integer> checkLength(String typeName, List<Integer> modifiers, int most) {
    if (modifiers.size() != 1) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("invalid type modifier");
    }
    if (modifiers.get(0) < 1) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "length for type %s must be at least 1", typeName);
    }
    if (modifiers.get(0) > most) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "length for type %s cannot exceed %d", typeName, most);
    }
    return modifiers;
  }
}
