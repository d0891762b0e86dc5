package org.patois.postgresql.pattern;

import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.IgnoresSettings;
import org.patois.function.SqlFunction;
import org.patois.session.Session;

/** Translates the patterns of SIMILAR TO into regular expressions. */
@IgnoresSettings
public final class SimilarTo {
  private SimilarTo() {}

  @SqlFunction(
      value = "similar_to_escape(text) -> text",
      help = "The regular expression for a SIMILAR TO pattern.")
  public static String withBackslash(String pattern) {
    return toRegex(pattern, "\\");
  }

  @SqlFunction(
      value = "similar_escape(text, text) -> text",
      help = "Like similar_to_escape, with backslash for a NULL escape.",
      strict = false)
  public static @Nullable String withOptionalEscape(
      @Nullable String pattern, @Nullable String escape) {
    return pattern == null ? null : toRegex(pattern, escape == null ? "\\" : escape);
  }

  @SqlFunction(
      value = "similar_to_escape(text, text) -> text",
      help = "The regular expression for a SIMILAR TO pattern with an escape character.")
  public static String toRegex(String pattern, String escape) {
    int marker = LikeFunctions.escapeCharacter(escape);
    StringBuilder regex = new StringBuilder("^(?:");
    boolean escaped = false;
    boolean inBrackets = false;
    int separators = 0;
    for (int c : pattern.codePoints().toArray()) {
      if (escaped) {
        regex.append(
            c == '"' && !inBrackets ? separator(separators++) : "\\" + Character.toString(c));
        escaped = false;
      } else if (c == marker) {
        escaped = true;
      } else if (inBrackets) {
        regex.append(c == '\\' ? "\\" : "").appendCodePoint(c);
        inBrackets = c != ']';
      } else {
        regex.append(translate(c));
        inBrackets = c == '[';
      }
    }
    return regex.append(")$").toString();
  }

  /** The part before the marked one takes as little as it can, and the marked one as much. */
  private static String separator(int index) {
    if (index > 1) {
      throw SqlState.INVALID_USE_OF_ESCAPE_CHARACTER.error(
          "SQL regular expression may not contain more than two escape-double-quote separators");
    }
    return index == 0 ? "){1,1}?(" : "){1,1}(?:";
  }

  private static String translate(int c) {
    return switch (c) {
      case '%' -> ".*";
      case '_' -> ".";
      case '(' -> "(?:";
      case '\\', '.', '^', '$' -> "\\" + (char) c;
      default -> Character.toString(c);
    };
  }

  @SqlFunction(
      value = "substring(text, text, text) -> text",
      help = "The marked part of a string that matches a SIMILAR TO pattern.",
      strict = false)
  public static @Nullable String substring(
      Session session,
      CallSite site,
      @Nullable String text,
      @Nullable String pattern,
      @Nullable String escape) {
    // A bad escape is an error even where the text is NULL.
    String regex = pattern == null || escape == null ? null : toRegex(pattern, escape);
    return regex == null || text == null
        ? null
        : RegexOperators.substring(session, site, text, regex);
  }
}
