package org.patois.postgresql.pattern;

import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.binary.ByteaFunctions;
import org.patois.postgresql.text.Letters;
import org.patois.postgresql.text.Substrings;
import org.patois.session.LikePattern;

/** The operators behind LIKE and ILIKE. */
public final class LikeFunctions {
  private LikeFunctions() {}

  @SqlFunction(
      value = {
        "~~(text, text) -> bool",
        "~~(bpchar, text) -> bool",
        "~~(name, text) -> bool",
        "like(text, text) -> bool",
        "like(name, text) -> bool"
      },
      help = "LIKE.")
  public static boolean like(CallSite site, String text, String pattern) {
    return site.prepare(pattern, LikePattern::compile).matches(text);
  }

  @SqlFunction(
      value = {
        "!~~(text, text) -> bool",
        "!~~(bpchar, text) -> bool",
        "!~~(name, text) -> bool",
        "notlike(text, text) -> bool",
        "notlike(name, text) -> bool"
      },
      help = "NOT LIKE.")
  public static boolean notLike(CallSite site, String text, String pattern) {
    return !like(site, text, pattern);
  }

  @SqlFunction(
      value = {"~~*(text, text) -> bool", "~~*(bpchar, text) -> bool", "~~*(name, text) -> bool"},
      help = "ILIKE.")
  public static boolean likeIgnoringCase(CallSite site, String text, String pattern) {
    LikePattern prepared =
        site.prepare(
            pattern, source -> LikePattern.compile(Letters.lower(site.collation(), source)));
    return prepared.matches(Letters.lower(site.collation(), text));
  }

  @SqlFunction(
      value = {
        "!~~*(text, text) -> bool",
        "!~~*(bpchar, text) -> bool",
        "!~~*(name, text) -> bool"
      },
      help = "NOT ILIKE.")
  public static boolean notLikeIgnoringCase(CallSite site, String text, String pattern) {
    return !likeIgnoringCase(site, text, pattern);
  }

  @SqlFunction(
      value = {"~~(bytea, bytea) -> bool", "like(bytea, bytea) -> bool"},
      help = "LIKE.")
  public static boolean bytesLike(CallSite site, byte[] bytes, byte[] pattern) {
    return like(site, ByteaFunctions.asCharacters(bytes), ByteaFunctions.asCharacters(pattern));
  }

  @SqlFunction(
      value = {"!~~(bytea, bytea) -> bool", "notlike(bytea, bytea) -> bool"},
      help = "NOT LIKE.")
  public static boolean bytesNotLike(CallSite site, byte[] bytes, byte[] pattern) {
    return !bytesLike(site, bytes, pattern);
  }

  @SqlFunction(
      value = "like_escape(text, text) -> text",
      help = "Rewrites a LIKE pattern to use backslash as its escape.")
  public static String escape(String pattern, String escape) {
    int marker = escapeCharacter(escape);
    StringBuilder result = new StringBuilder();
    boolean escaped = false;
    for (int c : pattern.codePoints().toArray()) {
      if (!escaped && c == marker) {
        result.append('\\');
        escaped = true;
      } else {
        result.append(c == '\\' && !escaped ? "\\" : "").appendCodePoint(c);
        escaped = false;
      }
    }
    return result.toString();
  }

  @SqlFunction(
      value = "like_escape(bytea, bytea) -> bytea",
      help = "Rewrites a LIKE pattern to use backslash as its escape.")
  public static byte[] escapeBytes(byte[] pattern, byte[] escape) {
    return ByteaFunctions.fromCharacters(
        escape(ByteaFunctions.asCharacters(pattern), ByteaFunctions.asCharacters(escape)));
  }

  /** The character of an ESCAPE clause, or -1 for none. */
  static int escapeCharacter(String escape) {
    if (Substrings.length(escape) > 1) {
      throw SqlState.INVALID_ESCAPE_SEQUENCE.error("invalid escape string");
    }
    return escape.isEmpty() ? -1 : escape.codePointAt(0);
  }
}
