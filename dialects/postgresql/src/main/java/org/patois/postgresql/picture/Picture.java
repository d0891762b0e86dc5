package org.patois.postgresql.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;

/** A parsed and checked template for a number. It does not change once it is made. */
final class Picture {
  record Item(Symbol symbol, String text) {
    boolean isLowerCase() {
      return Character.isLowerCase(text.charAt(0));
    }
  }

  final List<Item> items = new ArrayList<>();

  /** The number of digits before the point, not counting those after a V. */
  private int digits;

  private int decimals;

  /** The number of nines after a V, by which the value is shifted left. */
  private int shift;

  /** The place, from 0, of the first 0 before the point; -1 if there is none. */
  private int firstZero = -1;

  /** The number of digits up to the last 0. */
  private int zerosEnd;

  /** The number of digits before an S that precedes the point; -1 if there is none. */
  private int digitsBeforeSign = -1;

  private final Set<Symbol> symbols = EnumSet.noneOf(Symbol.class);

  Picture(String template) {
    boolean quoted = false;
    for (int at = 0; at < template.length(); ) {
      Item keyword = quoted ? null : keywordAt(template, at);
      if (keyword != null) {
        note(keyword.symbol);
        items.add(keyword);
        at += keyword.text.length();
      } else if (template.charAt(at) == '"') {
        quoted = !quoted;
        at++;
      } else {
        boolean escape =
            template.charAt(at) == '\\'
                && at + 1 < template.length()
                && (quoted || template.charAt(at + 1) == '"');
        at += escape ? 1 : 0;
        String literal = Character.toString(template.codePointAt(at));
        items.add(new Item(Symbol.LITERAL, literal));
        at += literal.length();
      }
    }
  }

  private static @Nullable Item keywordAt(String template, int at) {
    for (Symbol symbol : Symbol.values()) {
      String spelling = symbol.spellingAt(template, at);
      if (spelling != null) {
        return new Item(symbol, spelling);
      }
    }
    return null;
  }

  boolean has(Symbol symbol) {
    return symbols.contains(symbol);
  }

  boolean hasAny(Symbol... wanted) {
    return Arrays.stream(wanted).anyMatch(this::has);
  }

  private void note(Symbol symbol) {
    String fault = conflict(symbol);
    if (fault != null) {
      throw SqlState.SYNTAX_ERROR.error(fault);
    }
    if (symbol == Symbol.NINE && has(Symbol.V)) {
      shift++;
    } else if (symbol == Symbol.NINE || symbol == Symbol.ZERO) {
      if (symbol == Symbol.ZERO) {
        firstZero = firstZero < 0 && !has(Symbol.POINT) ? digits : firstZero;
        zerosEnd = digits + decimals + 1;
      }
      if (has(Symbol.POINT)) {
        decimals++;
      } else {
        digits++;
      }
    } else if (symbol == Symbol.S && !has(Symbol.POINT)) {
      digitsBeforeSign = digits;
    }
    if (symbol != Symbol.B || digits + decimals == 0) {
      symbols.add(symbol);
    }
  }

  /** Why a keyword cannot follow those so far, or null. */
  private @Nullable String conflict(Symbol symbol) {
    if (has(Symbol.EEEE)) {
      return symbol == Symbol.EEEE
          ? "cannot use \"EEEE\" twice"
          : "\"EEEE\" must be the last pattern used";
    }
    String shiftAndPoint = "cannot use \"V\" and decimal point together";
    boolean signed = hasAny(Symbol.S, Symbol.PL, Symbol.MI, Symbol.SG);
    return switch (symbol) {
      case NINE, ZERO ->
          has(Symbol.PR)
              ? "\"" + (symbol == Symbol.NINE ? 9 : 0) + "\" must be ahead of \"PR\""
              : null;
      case POINT ->
          has(Symbol.POINT) ? "multiple decimal points" : has(Symbol.V) ? shiftAndPoint : null;
      case V -> has(Symbol.POINT) ? shiftAndPoint : null;
      case S ->
          has(Symbol.S)
              ? "cannot use \"S\" twice"
              : signed || has(Symbol.PR)
                  ? "cannot use \"S\" and \"PL\"/\"MI\"/\"SG\"/\"PR\" together"
                  : null;
      case MI, PL, SG -> has(Symbol.S) ? "cannot use \"S\" and \"" + symbol + "\" together" : null;
      case PR -> signed ? "cannot use \"PR\" and \"S\"/\"PL\"/\"MI\"/\"SG\" together" : null;
      case EEEE ->
          signed || hasAny(Symbol.B, Symbol.FM, Symbol.PR, Symbol.RN, Symbol.V)
              ? "\"EEEE\" is incompatible with other formats"
              : null;
      default -> null;
    };
  }

  int decimals() {
    return decimals;
  }

  int digits() {
    return digits;
  }

  int digitsBeforeSign() {
    return digitsBeforeSign;
  }

  int firstZero() {
    return firstZero;
  }

  int shift() {
    return shift;
  }

  int zerosEnd() {
    return zerosEnd;
  }
}
