package org.patois.postgresql.regex;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.patois.error.SqlError;

/** Reads a bracket expression, such as {@code [^a-z[:digit:]]}, after its opening bracket. */
final class BracketParser {
  /** POSIX's names for characters, in ASCII order. A dot marks one that is its own name. */
  private static final String NAMES =
      """
      NUL SOH STX ETX EOT ENQ ACK BEL/alert BS/backspace HT/tab LF/newline VT/vertical-tab
      FF/form-feed CR/carriage-return SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC IS4/FS
      IS3/GS IS2/RS IS1/US space exclamation-mark quotation-mark number-sign dollar-sign
      percent-sign ampersand apostrophe left-parenthesis right-parenthesis asterisk plus-sign
      comma hyphen/hyphen-minus period/full-stop slash/solidus zero one two three four five six
      seven eight nine colon semicolon less-than-sign equals-sign greater-than-sign question-mark
      commercial-at . . . . . . . . . . . . . . . . . . . . . . . . . . left-square-bracket
      backslash/reverse-solidus right-square-bracket circumflex/circumflex-accent
      underscore/low-line grave-accent . . . . . . . . . . . . . . . . . . . . . . . . . .
      left-brace/left-curly-bracket vertical-line right-brace/right-curly-bracket tilde DEL""";

  /** What {@link #item} returns for a class, which cannot bound a range. */
  private static final int CLASS = -1;

  private final PatternReader reader;
  private final int groupsOpened;
  private final List<IntPredicate> members = new ArrayList<>();

  BracketParser(PatternReader reader, int groupsOpened) {
    this.reader = reader;
    this.groupsOpened = groupsOpened;
  }

  IntPredicate parse() {
    boolean negated = reader.accept("^");
    boolean first = true;
    while (first || !reader.accept("]")) {
      if (!first && seesRangeDash()) {
        throw badRange();
      }
      first = false;
      int start = item();
      if (start != CLASS && seesRangeDash()) {
        reader.next();
        int end = item();
        if (end < start) {
          throw badRange();
        }
        members.add(CharacterClasses.range(start, end, reader.options));
      } else if (start != CLASS) {
        members.add(CharacterClasses.single(start, reader.options));
      }
    }
    if (negated && reader.options.stopsAtNewline()) {
      members.add(c -> c == '\n');
    }
    IntPredicate[] sets = members.toArray(new IntPredicate[0]);
    return c -> {
      for (IntPredicate set : sets) {
        if (set.test(c)) {
          return !negated;
        }
      }
      return negated;
    };
  }

  private boolean seesRangeDash() {
    return reader.sees("-") && !reader.sees("-]");
  }

  /** Reads a character and returns it, or adds a class. */
  private int item() {
    if (reader.atEnd()) {
      throw unbalanced();
    }
    if (reader.accept("[.")) {
      return element(name(".]"));
    }
    IntPredicate set;
    if (reader.accept("[:")) {
      set = CharacterClasses.named(name(":]"), reader.options);
    } else if (reader.accept("[=")) {
      set = CharacterClasses.single(element(name("=]")), reader.options);
    } else if (reader.isAdvanced() && reader.accept("\\")) {
      if (reader.groupReference(groupsOpened) > 0) {
        throw PatternReader.badEscape();
      }
      set = CharacterClasses.readShorthand(reader);
      if (set == null) {
        return reader.escapedCharacter();
      }
    } else {
      return reader.next();
    }
    members.add(set);
    return CLASS;
  }

  private String name(String terminator) {
    String name = reader.until(terminator);
    if (name == null || reader.atEnd()) {
      throw unbalanced();
    }
    return name;
  }

  private static int element(String name) {
    if (name.codePointCount(0, name.length()) == 1) {
      return name.codePointAt(0);
    }
    String[] names = NAMES.split("\\s", -1);
    for (int c = 0; c < names.length; c++) {
      if (List.of(names[c].split("/", -1)).contains(name)) {
        return c;
      }
    }
    throw Regex.invalid("invalid collating element");
  }

  private static SqlError unbalanced() {
    return Regex.invalid("brackets [] not balanced");
  }

  private static SqlError badRange() {
    return Regex.invalid("invalid character range");
  }
}
