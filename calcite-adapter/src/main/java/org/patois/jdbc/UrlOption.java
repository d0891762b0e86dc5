package org.patois.jdbc;

import com.google.common.base.CharMatcher;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.patois.error.SqlState;

/**
 * A key in a URL, with its value as written.
 *
 * @param inQuery whether it follows a {@code ?} or {@code &}, and so may be encoded
 */
record UrlOption(String key, String written, boolean inQuery) {

  /** The options in a part of a URL that follows a semicolon, which may end in a query. */
  static List<UrlOption> afterSemicolon(String part) {
    int query = isWhole(part) ? -1 : CharMatcher.anyOf("?&").indexIn(part);
    String first = query < 0 ? part : part.substring(0, query);
    List<UrlOption> options = new ArrayList<>();
    if (first.indexOf('=') > 0) {
      options.add(of(first, false));
    } else if (!first.isEmpty()) {
      throw SqlState.CONNECTION_FAILURE.error("unknown URL option \"%s\"; write key=value", first);
    }
    options.addAll(inQuery(query < 0 ? "" : part.substring(query + 1)));
    return options;
  }

  /** A file's name or a model's text may itself hold a question mark or an ampersand. */
  private static boolean isWhole(String part) {
    UrlOption option = of(part, false);
    return (option.key.equals("model") || option.key.equals("profile"))
        && (option.written.startsWith("inline:") || new File(option.written).exists());
  }

  static List<UrlOption> inQuery(String query) {
    List<UrlOption> options = new ArrayList<>();
    for (String pair : split(query, "&")) {
      if (!pair.isEmpty()) {
        options.add(of(pair, true));
      }
    }
    return options;
  }

  /** Trimmed parts. Guava's splitter would load thirty classes before the first connection. */
  static List<String> split(String text, String separator) {
    List<String> parts = new ArrayList<>();
    for (String part : text.split(separator, -1)) {
      parts.add(part.strip());
    }
    return parts;
  }

  private static UrlOption of(String pair, boolean inQuery) {
    String[] sides = pair.split("=", 2);
    return new UrlOption(sides[0].strip(), sides.length > 1 ? sides[1].strip() : "", inQuery);
  }

  String value(UnaryOperator<String> decoder) {
    try {
      return inQuery ? decoder.apply(written) : written;
    } catch (IllegalArgumentException e) {
      throw SqlState.CONNECTION_FAILURE.error(
          "the URL option %s has a %% without two hexadecimal digits; write it as %%25", key);
    }
  }
}
