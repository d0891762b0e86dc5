package org.patois.sqlite.text;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.sqlite.value.SqliteNumbers;
import org.patois.sqlite.value.Values;
import org.patois.type.Utf8;

/** LIKE and GLOB. As in SQLite, the functions take the pattern first. */
public final class Patterns {
  public static final Setting<Boolean> CASE_SENSITIVE_LIKE =
      new Setting<>("case_sensitive_like", false, (text, old) -> isOn(text), on -> on ? "1" : "0");

  private Patterns() {}

  private static boolean isOn(String text) {
    return Set.of("on", "yes", "true").contains(Ascii.toLowerCase(text))
        || (!text.startsWith("-") && SqliteNumbers.parseInteger(text) != 0);
  }

  @SqlFunction(
      value = "like(text, text) -> bool",
      help = "Whether the second argument is LIKE the first.")
  public static boolean like(Session session, CallSite site, String pattern, String text) {
    Wildcard wildcard = site.prepare(pattern, source -> Wildcard.like(source, -1));
    return wildcard.matches(text, !session.get(CASE_SENSITIVE_LIKE));
  }

  @SqlFunction(
      value = "like(text, text, text) -> bool",
      help = "LIKE with an escape character.",
      strict = false)
  public static @Nullable Boolean like(
      Session session,
      CallSite site,
      @Nullable String pattern,
      @Nullable String text,
      @Nullable String escape) {
    if (escape != null && Utf8.length(Utf8.beforeNul(escape)) != 1) {
      throw Values.error("ESCAPE expression must be a single character");
    }
    if (pattern == null || text == null || escape == null) {
      return null;
    }
    Wildcard wildcard =
        site.prepare(
            List.of(pattern, escape),
            both -> Wildcard.like(both.get(0), Utf8.read(both.get(1), 0)));
    return wildcard.matches(text, !session.get(CASE_SENSITIVE_LIKE));
  }

  @SqlFunction(
      value = "glob(text, text) -> bool",
      help = "Whether the second argument matches the first, a file name pattern.")
  public static boolean glob(CallSite site, String pattern, String text) {
    return site.prepare(pattern, Wildcard::glob).matches(text, false);
  }

  @SqlFunction(
      value = "match(value, value) -> bool",
      help = "Fails, unless an application supplies its own.",
      strict = false)
  public static boolean match(@Nullable Object pattern, @Nullable Object text) {
    throw Values.error("unable to use function MATCH in the requested context");
  }
}
