package org.patois.shell;

import com.google.common.base.CharMatcher;

/** Makes text from files and statements harmless to a terminal. */
final class Printable {
  /** Control codes, and the marks that reverse the direction of what follows. */
  private static final CharMatcher CONTROLS =
      CharMatcher.javaIsoControl()
          .or(CharMatcher.inRange('\u202A', '\u202E'))
          .or(CharMatcher.inRange('\u2066', '\u2069'));

  private static final CharMatcher CONTROLS_BUT_LAYOUT = CONTROLS.and(CharMatcher.noneOf("\n\t"));

  private Printable() {}

  /** The text on one line. */
  static String line(String text) {
    return CONTROLS.replaceFrom(
        text.replace("\n", "\\n").replace("\r", "\\r").replace("\t", "\\t"), '\uFFFD');
  }

  /** The text with its line feeds and tabs. */
  static String lines(String text) {
    return CONTROLS_BUT_LAYOUT.replaceFrom(text, '\uFFFD');
  }
}
