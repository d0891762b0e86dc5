package org.patois.postgresql.pattern;

import com.google.common.collect.AbstractIterator;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.IgnoresSettings;
import org.patois.function.SqlFunction;
import org.patois.postgresql.array.ArrayBuilder;
import org.patois.postgresql.regex.RegexMatcher;
import org.patois.session.Session;
import org.patois.type.ArrayValue;

/** Finding, counting and splitting at the matches of a regular expression. */
@IgnoresSettings
public final class RegexFunctions {
  private RegexFunctions() {}

  @SqlFunction(
      value = "regexp_match(text, text, text =) -> text[]",
      help = "The groups of the first match, or the whole of it if there are none.")
  public static @Nullable ArrayValue match(
      Session session, CallSite site, String text, String pattern, String flags) {
    RegexMatcher matcher =
        RegexOperators.prepareSingle(site, pattern, flags).matcher(text, session);
    return matcher.find() ? groups(matcher) : null;
  }

  @SqlFunction(
      value = "regexp_matches(text, text, text =) -> setof text[]",
      help = "The groups of the first match, or with the flag g of every match.")
  public static Iterator<ArrayValue> matches(
      Session session, CallSite site, String text, String pattern, String flags) {
    RegexMatcher matcher = RegexOperators.prepare(site, pattern, flags).matcher(text, session);
    return new AbstractIterator<ArrayValue>() {
      private boolean wanted = true;

      @Override
      protected @Nullable ArrayValue computeNext() {
        if (!wanted || !matcher.find()) {
          return endOfData();
        }
        wanted = flags.indexOf('g') >= 0;
        return groups(matcher);
      }
    };
  }

  private static ArrayValue groups(RegexMatcher matcher) {
    List<@Nullable String> groups = new ArrayList<>();
    for (int i = Math.min(1, matcher.groupCount()); i <= matcher.groupCount(); i++) {
      groups.add(matcher.group(i));
    }
    return ArrayValue.of(groups);
  }

  @SqlFunction(
      value = "regexp_count(text, text, int4 = 1, text =) -> int4",
      help = "The number of matches from a start position on.")
  public static int count(
      Session session, CallSite site, String text, String pattern, int start, String flags) {
    checkAtLeast(1, start, "start");
    RegexMatcher matcher =
        RegexOperators.prepareSingle(site, pattern, flags).matcher(text, session).from(start - 1);
    int count = 0;
    while (matcher.find()) {
      count++;
    }
    return count;
  }

  @SqlFunction(
      value = "regexp_instr(text, text, int4 = 1, int4 = 1, int4 = 0, text =, int4 = 0) -> int4",
      help =
          "The position of a match, or 0. Takes a start, which match, 1 for its end, flags and a group.")
  public static int position(
      Session session,
      CallSite site,
      String text,
      String pattern,
      int start,
      int occurrence,
      int endOption,
      String flags,
      int group) {
    checkAtLeast(1, start, "start");
    checkAtLeast(1, occurrence, "n");
    if (endOption != 0 && endOption != 1) {
      throw invalid("endoption", endOption);
    }
    checkAtLeast(0, group, "subexpr");
    RegexMatcher matcher =
        RegexOperators.prepareSingle(site, pattern, flags).matcher(text, session).from(start - 1);
    int found = findGroup(matcher, occurrence, group);
    return found < 0 ? 0 : 1 + (endOption == 0 ? matcher.start(found) : matcher.end(found));
  }

  @SqlFunction(
      value = "regexp_substr(text, text, int4 = 1, int4 = 1, text =, int4 = 0) -> text",
      help = "The text of a match. Takes a start, which match, flags and a group.")
  public static @Nullable String substring(
      Session session,
      CallSite site,
      String text,
      String pattern,
      int start,
      int occurrence,
      String flags,
      int group) {
    checkAtLeast(1, start, "start");
    checkAtLeast(1, occurrence, "n");
    checkAtLeast(0, group, "subexpr");
    RegexMatcher matcher =
        RegexOperators.prepareSingle(site, pattern, flags).matcher(text, session).from(start - 1);
    int found = findGroup(matcher, occurrence, group);
    return found < 0 ? null : matcher.group(found);
  }

  /** Moves to a match and returns the group to report, or -1. With no groups, 1 means the whole. */
  private static int findGroup(RegexMatcher matcher, int occurrence, int group) {
    for (int i = 0; i < occurrence; i++) {
      if (!matcher.find()) {
        return -1;
      }
    }
    return group > Math.max(1, matcher.groupCount()) ? -1 : Math.min(group, matcher.groupCount());
  }

  @SqlFunction(
      value = "regexp_split_to_array(text, text, text =) -> text[]",
      help = "The pieces between the matches.")
  public static ArrayValue splitToArray(
      Session session, CallSite site, String text, String pattern, String flags) {
    return ArrayBuilder.collect(splitToTable(session, site, text, pattern, flags));
  }

  @SqlFunction(
      value = "regexp_split_to_table(text, text, text =) -> setof text",
      help = "The pieces between the matches.")
  public static Iterator<String> splitToTable(
      Session session, CallSite site, String text, String pattern, String flags) {
    RegexMatcher matcher =
        RegexOperators.prepareSingle(site, pattern, flags).matcher(text, session);
    return new AbstractIterator<String>() {
      private int pieceStart;

      @Override
      protected @Nullable String computeNext() {
        int start = pieceStart;
        if (start < 0) {
          return endOfData();
        }
        while (matcher.find()) {
          // An empty match splits nothing at either end of the text, or just after another match.
          if (matcher.start(0) < matcher.length() && matcher.end(0) > start) {
            pieceStart = matcher.end(0);
            return matcher.text(start, matcher.start(0));
          }
        }
        pieceStart = -1;
        return matcher.text(start, matcher.length());
      }
    };
  }

  static void checkAtLeast(int least, int value, String parameter) {
    if (value < least) {
      throw invalid(parameter, value);
    }
  }

  private static SqlError invalid(String parameter, int value) {
    return SqlState.INVALID_PARAMETER_VALUE.error(
        "invalid value for parameter \"%s\": %d", parameter, value);
  }
}
