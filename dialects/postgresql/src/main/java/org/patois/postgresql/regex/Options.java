package org.patois.postgresql.regex;

import org.patois.error.SqlState;
import org.patois.postgresql.text.Letters;
import org.patois.type.Collation;

/** The switches that flags and embedded options set. They do not change once parsing starts. */
final class Options {
  enum Syntax {
    ADVANCED,
    EXTENDED,
    BASIC,
    LITERAL
  }

  final Collation collation;
  private Syntax syntax = Syntax.ADVANCED;
  private boolean ignoresCase;
  private boolean expanded;

  /** Whether a dot or a negated bracket refuses a line feed. */
  private boolean stopsAtNewline;

  /** Whether ^ and $ match at line feeds. */
  private boolean anchorsAtNewline;

  private Options(Collation collation) {
    this.collation = collation;
  }

  static Options ofFlags(String flags, Collation collation) {
    Options options = new Options(collation);
    for (int flag : flags.codePoints().toArray()) {
      // As a flag, though not as an embedded option, e selects the basic syntax in PostgreSQL.
      if (flag != 'g' && !options.set(flag == 'e' ? 'b' : flag)) {
        throw SqlState.INVALID_PARAMETER_VALUE.error(
            "invalid regular expression option: \"%c\"", flag);
      }
    }
    if (options.syntax == Syntax.LITERAL
        && (options.expanded || options.stopsAtNewline || options.anchorsAtNewline)) {
      throw Regex.invalid("invalid argument to regex function");
    }
    return options;
  }

  /** Applies an option letter; false if there is no such option. */
  boolean set(int letter) {
    switch (letter) {
      case 'b' -> syntax = Syntax.BASIC;
      case 'e' -> syntax = Syntax.EXTENDED;
      case 'q' -> syntax = Syntax.LITERAL;
      case 'c', 'i' -> ignoresCase = letter == 'i';
      case 't', 'x' -> expanded = letter == 'x';
      case 'm', 'n', 'p', 's', 'w' -> {
        stopsAtNewline = letter != 's' && letter != 'w';
        anchorsAtNewline = letter != 's' && letter != 'p';
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  boolean sameCharacter(int a, int b) {
    return a == b
        || (ignoresCase && Letters.toLower(collation, a) == Letters.toLower(collation, b));
  }

  /** A pattern's prefix may choose its syntax. */
  void switchTo(Syntax other) {
    syntax = other;
  }

  boolean anchorsAtNewline() {
    return anchorsAtNewline;
  }

  boolean expanded() {
    return expanded;
  }

  boolean ignoresCase() {
    return ignoresCase;
  }

  boolean stopsAtNewline() {
    return stopsAtNewline;
  }

  Syntax syntax() {
    return syntax;
  }
}
