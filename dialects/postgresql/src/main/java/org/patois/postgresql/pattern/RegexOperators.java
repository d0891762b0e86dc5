package org.patois.postgresql.pattern;

import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.IgnoresSettings;
import org.patois.function.SqlFunction;
import org.patois.postgresql.regex.Regex;
import org.patois.postgresql.regex.RegexMatcher;
import org.patois.session.Session;

/** Tests whether a regular expression matches. */
@IgnoresSettings
public final class RegexOperators {
  private RegexOperators() {}

  private record Source(String pattern, String flags) {}

  static Regex prepare(CallSite site, String pattern, String flags) {
    return site.prepare(
        new Source(pattern, flags), source -> Regex.compile(pattern, flags, site.collation()));
  }

  /** For the functions that refuse the flag g. */
  static Regex prepareSingle(CallSite site, String pattern, String flags) {
    if (flags.indexOf('g') >= 0) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "%s() does not support the \"global\" option", site.name());
    }
    return prepare(site, pattern, flags);
  }

  @SqlFunction(
      value = {
        "~(text, text) -> bool",
        "~(bpchar, text) -> bool",
        "~(name, text) -> bool",
        "regexp_like(text, text) -> bool"
      },
      help = "Whether a regular expression matches some part of a string.")
  public static boolean matches(Session session, CallSite site, String text, String pattern) {
    return prepare(site, pattern, "").occursIn(text, session);
  }

  @SqlFunction(
      value = {"!~(text, text) -> bool", "!~(bpchar, text) -> bool", "!~(name, text) -> bool"},
      help = "Whether a regular expression matches no part of a string.")
  public static boolean misses(Session session, CallSite site, String text, String pattern) {
    return !matches(session, site, text, pattern);
  }

  @SqlFunction(
      value = {"~*(text, text) -> bool", "~*(bpchar, text) -> bool", "~*(name, text) -> bool"},
      help = "Whether a regular expression matches, ignoring case.")
  public static boolean matchesIgnoringCase(
      Session session, CallSite site, String text, String pattern) {
    return prepare(site, pattern, "i").occursIn(text, session);
  }

  @SqlFunction(
      value = {"!~*(text, text) -> bool", "!~*(bpchar, text) -> bool", "!~*(name, text) -> bool"},
      help = "Whether a regular expression does not match, ignoring case.")
  public static boolean missesIgnoringCase(
      Session session, CallSite site, String text, String pattern) {
    return !matchesIgnoringCase(session, site, text, pattern);
  }

  @SqlFunction(
      value = "regexp_like(text, text, text) -> bool",
      help = "Whether a regular expression matches, under flags.")
  public static boolean matchesWithFlags(
      Session session, CallSite site, String text, String pattern, String flags) {
    return prepareSingle(site, pattern, flags).occursIn(text, session);
  }

  @SqlFunction(
      value = "substring(text, text) -> text",
      help = "The first match of a regular expression, or of its first group.")
  public static @Nullable String substring(
      Session session, CallSite site, String text, String pattern) {
    RegexMatcher matcher = prepare(site, pattern, "").matcher(text, session);
    return matcher.find() ? matcher.group(Math.min(1, matcher.groupCount())) : null;
  }
}
