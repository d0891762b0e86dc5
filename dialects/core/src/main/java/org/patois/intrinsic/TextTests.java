package org.patois.intrinsic;

import org.patois.function.SqlFunction;
import org.patois.session.TextSearch;

/** What LIKE comes to when its pattern is plain text with a wildcard at one end or both. */
public final class TextTests {
  private TextTests() {}

  @SqlFunction(value = "$starts_with(text, text) -> bool", safe = true, help = "LIKE 'text%'.")
  public static boolean startsWith(String text, String prefix) {
    return text.startsWith(prefix);
  }

  @SqlFunction(value = "$ends_with(text, text) -> bool", safe = true, help = "LIKE '%text'.")
  public static boolean endsWith(String text, String suffix) {
    return text.endsWith(suffix);
  }

  @SqlFunction(value = "$contains(text, text) -> bool", safe = true, help = "LIKE '%text%'.")
  public static boolean contains(String text, String part) {
    return TextSearch.indexOf(text, part, 0) >= 0;
  }
}
