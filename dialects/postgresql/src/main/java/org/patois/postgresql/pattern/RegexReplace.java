package org.patois.postgresql.pattern;

import org.patois.function.CallSite;
import org.patois.function.IgnoresSettings;
import org.patois.function.SqlFunction;
import org.patois.postgresql.regex.RegexMatcher;
import org.patois.session.Limits;
import org.patois.session.Session;

/** regexp_replace. In a replacement, \1 to \9 stand for groups and \&amp; for the whole match. */
@IgnoresSettings
public final class RegexReplace {
  private RegexReplace() {}

  @SqlFunction(
      value = "regexp_replace(text, text, text) -> text",
      help = "Replaces the first match.")
  public static String first(
      Session session, CallSite site, String text, String pattern, String replacement) {
    return nth(session, site, text, pattern, replacement, 1, 1, "");
  }

  @SqlFunction(
      value = "regexp_replace(text, text, text, text) -> text",
      help = "Replaces the first match, or with the flag g every match.")
  public static String withFlags(
      Session session,
      CallSite site,
      String text,
      String pattern,
      String replacement,
      String flags) {
    return nth(session, site, text, pattern, replacement, 1, flags.indexOf('g') < 0 ? 1 : 0, flags);
  }

  @SqlFunction(
      value = "regexp_replace(text, text, text, int4, int4 = 1, text =) -> text",
      help = "Replaces the nth match from a start position, or every match if n is 0.")
  public static String nth(
      Session session,
      CallSite site,
      String text,
      String pattern,
      String replacement,
      int start,
      int occurrence,
      String flags) {
    RegexFunctions.checkAtLeast(1, start, "start");
    RegexFunctions.checkAtLeast(0, occurrence, "n");
    RegexMatcher matcher =
        RegexOperators.prepare(site, pattern, flags).matcher(text, session).from(start - 1);
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (int count = 1; (occurrence == 0 || count <= occurrence) && matcher.find(); count++) {
      if (count >= occurrence) {
        result.append(matcher.text(copied, matcher.start(0)));
        expand(replacement, matcher, result);
        copied = matcher.end(0);
      }
    }
    return result.append(matcher.text(copied, matcher.length())).toString();
  }

  private static void expand(String replacement, RegexMatcher matcher, StringBuilder result) {
    for (int at = 0; at < replacement.length(); at++) {
      char c = replacement.charAt(at);
      int group =
          c == '\\' && at + 1 < replacement.length()
              ? "&123456789".indexOf(replacement.charAt(at + 1))
              : -1;
      if (group < 0) {
        result.append(c);
        at += replacement.startsWith("\\\\", at) ? 1 : 0;
      } else {
        String captured = group > matcher.groupCount() ? null : matcher.group(group);
        result.append(captured == null ? "" : captured);
        at++;
      }
      Limits.checkValueSize(result.length());
    }
  }
}
