package org.patois.postgresql.regex;

import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.postgresql.input.InputText;

/** A cursor over a pattern, which also reads what stands for a single character. */
final class PatternReader {
  final Options options;
  private final String pattern;
  private int at;

  PatternReader(String pattern, Options options) {
    this.pattern = pattern;
    this.options = options;
    if (options.syntax() != Options.Syntax.LITERAL) {
      readPrefixes();
    }
  }

  private void readPrefixes() {
    if (accept("***=")) {
      options.switchTo(Options.Syntax.LITERAL);
    } else if (accept("***:")) {
      options.switchTo(Options.Syntax.ADVANCED);
    } else if (sees("***") && pattern.length() > 3) {
      throw Regex.invalid(
          sees("***?") ? "invalid regexp (reg version 0.8)" : "quantifier operand invalid");
    }
    if (isAdvanced() && sees("(?") && Character.isLetter(peek(2))) {
      at += 2;
      while (!accept(")")) {
        if (atEnd() || !options.set(next())) {
          throw Regex.invalid("invalid embedded option");
        }
      }
    }
  }

  boolean isAdvanced() {
    return options.syntax() == Options.Syntax.ADVANCED;
  }

  boolean atEnd() {
    return at >= pattern.length();
  }

  /** The UTF-16 unit some way ahead, or -1. */
  int peek(int ahead) {
    return at + ahead < pattern.length() ? pattern.charAt(at + ahead) : -1;
  }

  int next() {
    int c = pattern.codePointAt(at);
    at += Character.charCount(c);
    return c;
  }

  boolean sees(String text) {
    return pattern.startsWith(text, at);
  }

  boolean accept(String text) {
    boolean found = sees(text);
    at += found ? text.length() : 0;
    return found;
  }

  int position() {
    return at;
  }

  void reset(int position) {
    at = position;
  }

  /** Reads up to and past a terminator; null, at the end of the pattern, if there is none. */
  @Nullable String until(String terminator) {
    int start = at;
    int end = pattern.indexOf(terminator, at);
    at = end < 0 ? pattern.length() : end + terminator.length();
    return end < 0 ? null : pattern.substring(start, end);
  }

  /** Skips white space and comments of the expanded syntax. */
  void skipBlanks() {
    while (options.expanded() && (Character.isWhitespace(peek(0)) || peek(0) == '#')) {
      if (next() == '#') {
        until("\n");
      }
    }
  }

  /** Skips all that may come between two tokens. */
  void skipIgnored() {
    skipBlanks();
    while (isAdvanced() && accept("(?#")) {
      until(")");
      skipBlanks();
    }
  }

  /** Reads between a least and a most number of digits. */
  int digits(int radix, int least, int most) {
    long value = 0;
    int count = 0;
    for (; count < most && !atEnd() && InputText.digit(peek(0), radix) >= 0; count++) {
      value = Math.min(value * radix + InputText.digit(next(), radix), Integer.MAX_VALUE);
    }
    if (count < least) {
      throw badEscape();
    }
    return (int) value;
  }

  /** After a backslash and digits: the group that they name, or 0, unread, if they are octal. */
  int groupReference(int groupsOpened) {
    if (peek(0) < '1' || peek(0) > '9') {
      return 0;
    }
    int start = at;
    int number = digits(10, 1, 255);
    if (at == start + 1 || number <= groupsOpened) {
      return number;
    }
    at = start;
    return 0;
  }

  /** After a backslash: the character that the escape enters. */
  int escapedCharacter() {
    if (atEnd()) {
      throw badEscape();
    }
    if (InputText.isDigit(peek(0))) {
      return digits(8, 1, peek(0) > '3' ? 2 : 3);
    }
    int letter = next();
    if (InputText.digit(letter, Character.MAX_RADIX) < 0) {
      return letter;
    }
    int c =
        switch (letter) {
          case 'a' -> 7;
          case 'b' -> '\b';
          case 'B' -> '\\';
          case 'c' -> atEnd() ? Integer.MAX_VALUE : next() & 31;
          case 'e' -> 27;
          case 'f' -> '\f';
          case 'n' -> '\n';
          case 'r' -> '\r';
          case 't' -> '\t';
          case 'v' -> 11;
          case 'u' -> digits(16, 4, 4);
          case 'U' -> digits(16, 8, 8);
          case 'x' -> digits(16, 1, 255);
          default -> throw badEscape();
        };
    if (c == Integer.MAX_VALUE) {
      throw badEscape();
    }
    return c;
  }

  static SqlError badEscape() {
    return Regex.invalid("invalid escape \\ sequence");
  }
}
