package org.patois.postgresql.regex;

import java.util.HexFormat;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.patois.postgresql.input.InputText;
import org.patois.postgresql.text.Letters;
import org.patois.type.Collation;

/** The named sets of characters, as the C library's UTF-8 locales define them. */
final class CharacterClasses {
  private CharacterClasses() {}

  static IntPredicate named(String name, Options options) {
    Collation collation = options.collation;
    IntPredicate alphanumeric = c -> Letters.isAlphanumeric(collation, c);
    IntPredicate known = c -> c < 128 || !collation.isAsciiOnly();
    boolean anyCase = options.ignoresCase() && (name.equals("upper") || name.equals("lower"));
    return switch (anyCase ? "alpha" : name) {
      case "alnum" -> alphanumeric;
      case "alpha" -> alphanumeric.and(c -> !InputText.isDigit(c));
      case "word" -> c -> isWord(collation, c);
      case "ascii" -> c -> c < 128;
      case "blank" -> c -> c == ' ' || c == '\t';
      case "cntrl" -> Character::isISOControl;
      case "digit" -> InputText::isDigit;
      case "xdigit" -> HexFormat::isHexDigit;
      case "lower" -> known.and(c -> Character.isLowerCase(c) || Character.toUpperCase(c) != c);
      case "upper" -> known.and(c -> Character.isUpperCase(c) || Character.toLowerCase(c) != c);
      case "space" -> known.and(CharacterClasses::isSpace);
      case "print" -> known.and(CharacterClasses::isPrintable);
      case "graph" -> known.and(c -> isPrintable(c) && !isSpace(c));
      case "punct" -> known.and(c -> isPrintable(c) && !isSpace(c)).and(alphanumeric.negate());
      default -> throw Regex.invalid("invalid character class");
    };
  }

  /** After a backslash: reads a class such as d or W, if there is one. */
  static @Nullable IntPredicate readShorthand(PatternReader reader) {
    int index = "dswDSW".indexOf(reader.peek(0));
    if (index < 0) {
      return null;
    }
    reader.next();
    IntPredicate set = named(List.of("digit", "space", "word").get(index % 3), reader.options);
    return index < 3 ? set : set.negate();
  }

  static IntPredicate single(int c, Options options) {
    int lower = options.ignoresCase() ? Letters.toLower(options.collation, c) : c;
    int upper = options.ignoresCase() ? Letters.toUpper(options.collation, c) : c;
    return other -> other == lower || other == upper;
  }

  static IntPredicate range(int first, int last, Options options) {
    IntPredicate within = c -> c >= first && c <= last;
    if (!options.ignoresCase()) {
      return within;
    }
    Collation collation = options.collation;
    return c -> {
      int lower = Letters.toLower(collation, c);
      int upper = Letters.toUpper(collation, c);
      return within.test(c)
          || (within.test(lower) && Letters.toUpper(collation, lower) == c)
          || (within.test(upper) && Letters.toLower(collation, upper) == c);
    };
  }

  static boolean isWord(Collation collation, int c) {
    return c == '_' || Letters.isAlphanumeric(collation, c);
  }

  private static boolean isSpace(int c) {
    return c < 128 ? InputText.isSpace(c) : Character.isWhitespace(c);
  }

  private static boolean isPrintable(int c) {
    int type = Character.getType(c);
    return type != Character.UNASSIGNED
        && type != Character.CONTROL
        && type != Character.LINE_SEPARATOR
        && type != Character.PARAGRAPH_SEPARATOR;
  }
}
