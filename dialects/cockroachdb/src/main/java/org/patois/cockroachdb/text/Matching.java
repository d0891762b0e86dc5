package org.patois.cockroachdb.text;

import com.google.common.base.Strings;
import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.text.Substrings;
import org.patois.session.LikePattern;
import org.patois.session.Limits;

/** LIKE, SIMILAR TO and regular expressions, which are those of RE2. */
public final class Matching {
  private static final int NO_ESCAPE = -1;

  private Matching() {}

  /** The name of an operator or function tells whether it is negated. */
  private static boolean outcome(CallSite site, boolean matched) {
    return matched != (site.name().startsWith("!") || site.name().startsWith("not_"));
  }

  private static int escapeOf(String escape) {
    if (Substrings.length(escape) > 1) {
      throw SqlState.INVALID_ESCAPE_SEQUENCE.error("invalid escape string");
    }
    return escape.isEmpty() ? NO_ESCAPE : escape.codePointAt(0);
  }

  private static Pattern compile(String pattern, int flags) {
    RegexGuards.checkSize(pattern);
    try {
      return Pattern.compile(pattern, flags);
    } catch (PatternSyntaxException e) {
      throw SqlState.INVALID_REGULAR_EXPRESSION.error(
          "invalid regular expression: %s", e.getMessage());
    }
  }

  @SqlFunction(
      value = {
        "~~(text, text) -> bool",
        "!~~(text, text) -> bool",
        "~~*(text, text) -> bool",
        "!~~*(text, text) -> bool"
      },
      help = "LIKE and ILIKE, and their negations.")
  public static boolean like(CallSite site, String text, String pattern) {
    boolean fold = site.name().endsWith("*");
    return outcome(
        site,
        site.prepare(pattern, source -> likePattern(source, '\\', fold))
            .matches(fold ? StringRewrites.upper(text) : text));
  }

  @SqlFunction(
      value = {
        "like_escape(text, text, text) -> bool",
        "not_like_escape(text, text, text) -> bool",
        "ilike_escape(text, text, text) -> bool",
        "not_ilike_escape(text, text, text) -> bool"
      },
      help = "LIKE and ILIKE with an escape character.")
  public static boolean like(CallSite site, String text, String pattern, String escape) {
    boolean fold = site.name().contains("ilike");
    LikePattern compiled =
        site.prepare(
            List.of(pattern, escape), both -> likePattern(pattern, escapeOf(escape), fold));
    return outcome(site, compiled.matches(fold ? StringRewrites.upper(text) : text));
  }

  /** Respells the pattern with backslashes for its escapes. */
  private static LikePattern likePattern(String pattern, int escape, boolean fold) {
    StringBuilder standard = new StringBuilder();
    boolean escaped = false;
    for (int c : pattern.codePoints().toArray()) {
      if (escaped || c != escape) {
        standard.append(escaped || c == '\\' ? "\\" : "").appendCodePoint(c);
      }
      escaped = !escaped && c == escape;
    }
    if (escaped) {
      throw SqlState.INVALID_ESCAPE_SEQUENCE.error(
          "LIKE pattern must not end with escape character");
    }
    return LikePattern.compile(
        fold ? StringRewrites.upper(standard.toString()) : standard.toString());
  }

  @SqlFunction(value = "similar_to(text, text) -> bool", help = "SIMILAR TO.")
  public static boolean similar(CallSite site, String text, String pattern) {
    return similar(site, text, pattern, "\\");
  }

  @SqlFunction(
      value = {
        "similar_to_escape(text, text, text) -> bool",
        "not_similar_to_escape(text, text, text) -> bool"
      },
      help = "SIMILAR TO with an escape character.")
  public static boolean similar(CallSite site, String text, String pattern, String escape) {
    return outcome(
        site,
        site.prepare(List.of(pattern, escape), both -> similarPattern(pattern, escapeOf(escape)))
            .matches(text));
  }

  /** Escaped double quotes enclose the part that substring returns. */
  private static Pattern similarPattern(String pattern, int escape) {
    StringBuilder regex = new StringBuilder("^(?:");
    boolean escaped = false;
    boolean inClass = false;
    boolean inQuotes = false;
    for (int c : pattern.codePoints().toArray()) {
      if (escaped && c == '"' && !inClass) {
        regex.append(inQuotes ? ')' : '(');
        inQuotes = !inQuotes;
      } else if (escaped) {
        regex
            .append(c >= 0x80 || (c == escape && Character.isLetterOrDigit(c)) ? "" : "\\")
            .appendCodePoint(c);
      } else if (c != escape) {
        int special = inClass ? -1 : "%_(".indexOf(c);
        boolean quoted = c == '\\' || (!inClass && ".^$".indexOf(c) >= 0);
        regex
            .append(quoted ? "\\" : "")
            .append(special < 0 ? Character.toString(c) : List.of(".*", ".", "(?:").get(special));
        inClass = inClass ? c != ']' : c == '[';
      }
      escaped = !escaped && c == escape;
    }
    return compile(regex + ")$", 0);
  }

  @SqlFunction(
      value = {
        "~(text, text) -> bool",
        "!~(text, text) -> bool",
        "~*(text, text) -> bool",
        "!~*(text, text) -> bool"
      },
      help = "Whether a regular expression matches somewhere; with *, in any case.")
  public static boolean find(CallSite site, String text, String pattern) {
    Pattern compiled =
        site.prepare(
            pattern,
            source -> compile(source, site.name().endsWith("*") ? Pattern.CASE_INSENSITIVE : 0));
    return outcome(site, compiled.matcher(RegexGuards.watched(text)).find());
  }

  @SqlFunction(
      value = {
        "regexp_extract(text, text) -> text",
        "substring(text, text) -> text",
        "substr(text, text) -> text"
      },
      help = "The first match of a regular expression, or of its first group.")
  public static @Nullable String extract(CallSite site, String text, String pattern) {
    return firstGroup(
        site.prepare(pattern, source -> compile(source, 0)).matcher(RegexGuards.watched(text)));
  }

  @SqlFunction(
      value = {"substring(text, text, text) -> text", "substr(text, text, text) -> text"},
      help = "The part between the escaped quotes of a SIMILAR TO pattern.")
  public static @Nullable String extract(
      CallSite site, String text, String pattern, String escape) {
    return firstGroup(
        site.prepare(List.of(pattern, escape), both -> similarPattern(pattern, escapeOf(escape)))
            .matcher(RegexGuards.watched(text)));
  }

  private static @Nullable String firstGroup(Matcher match) {
    return match.find() ? Strings.nullToEmpty(match.group(Math.min(1, match.groupCount()))) : null;
  }

  @SqlFunction(
      value = "regexp_replace(text, text, text, text =) -> text",
      help = "Replaces the first match, or with the flag g all of them.")
  public static String replace(
      CallSite site, String text, String pattern, String replacement, String flags) {
    Matcher match =
        site.prepare(List.of(pattern, flags), both -> compile(pattern, flagsOf(flags)))
            .matcher(RegexGuards.watched(text));
    StringBuilder result = new StringBuilder();
    int end = -1;
    while ((end < 0 || flags.contains("g")) && match.find()) {
      // Go ignores an empty match that touches the one before.
      if (match.end() != end) {
        expand(result.append(text, Math.max(end, 0), match.start()), replacement, match);
        end = match.end();
      }
    }
    return result + text.substring(Math.max(end, 0));
  }

  private static void expand(StringBuilder result, String replacement, Matcher match) {
    for (int i = 0; i < replacement.length(); i++) {
      char c = replacement.charAt(i);
      int group =
          c == '\\' && i + 1 < replacement.length()
              ? "&123456789".indexOf(replacement.charAt(i + 1))
              : -1;
      if (group < 0) {
        result.append(c);
      } else if (group <= match.groupCount()) {
        result.append(Strings.nullToEmpty(match.group(group)));
      }
      i += group >= 0 || replacement.startsWith("\\\\", i) ? 1 : 0;
      Limits.checkValueSize(result.length());
    }
  }

  private static int flagsOf(String letters) {
    int caseRule = 0;
    int lineRule = Pattern.DOTALL;
    for (char letter : letters.toCharArray()) {
      switch (letter) {
        case 'g' -> {}
        case 'i' -> caseRule = Pattern.CASE_INSENSITIVE;
        case 'c' -> caseRule = 0;
        case 's' -> lineRule = Pattern.DOTALL;
        case 'm', 'n' -> lineRule = Pattern.MULTILINE;
        case 'p' -> lineRule = 0;
        case 'w' -> lineRule = Pattern.DOTALL | Pattern.MULTILINE;
        default ->
            throw SqlState.INVALID_REGULAR_EXPRESSION.error("invalid regexp flag: '%c'", letter);
      }
    }
    return caseRule | lineRule;
  }

  @SqlFunction(
      value = {
        "~~(bytea, bytea) -> bool",
        "!~~(bytea, bytea) -> bool",
        "~~*(bytea, bytea) -> bool",
        "!~~*(bytea, bytea) -> bool",
        "~(bytea, bytea) -> bool",
        "!~(bytea, bytea) -> bool",
        "~*(bytea, bytea) -> bool",
        "!~*(bytea, bytea) -> bool",
        "similar_to(bytea, bytea) -> bool"
      },
      help = "Matches as for strings, with each byte as a character.")
  public static boolean matchBytes(CallSite site, byte[] bytes, byte[] pattern) {
    String text = characters(bytes);
    String source = characters(pattern);
    return site.name().equals("similar_to")
        ? similar(site, text, source)
        : site.name().contains("~~") ? like(site, text, source) : find(site, text, source);
  }

  /** Bytes beyond ASCII become private-use characters, which have no case. */
  private static String characters(byte[] bytes) {
    StringBuilder text = new StringBuilder(bytes.length);
    for (byte next : bytes) {
      text.append((char) (next < 0 ? 0xE100 + next : next));
    }
    return text.toString();
  }
}
