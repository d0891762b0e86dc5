package org.patois.jdbc;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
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
  private static final CharMatcher QUERY_START = CharMatcher.anyOf("?&");

  /** The options in a part of a URL that follows a semicolon, which may end in a query. */
  static List<UrlOption> afterSemicolon(String part) {
    int query = isWhole(part) ? -1 : QUERY_START.indexIn(part);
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
    return Splitter.on('&')
        .omitEmptyStrings()
        .trimResults()
        .splitToStream(query)
        .map(pair -> of(pair, true))
        .toList();
  }

  private static UrlOption of(String pair, boolean inQuery) {
    List<String> sides = Splitter.on('=').limit(2).trimResults().splitToList(pair);
    return new UrlOption(sides.get(0), sides.size() > 1 ? sides.get(1) : "", inQuery);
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
