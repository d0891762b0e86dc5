package org.patois.postgresql.picture;

import java.util.List;
import org.patois.error.SqlState;
import org.patois.postgresql.input.InputText;
import org.patois.postgresql.number.NumberFamily;
import org.patois.postgresql.number.Numeric;
import org.patois.postgresql.number.NumericCodec;
import org.patois.postgresql.number.NumericPowers;

/** Reads a number by a picture. It is lenient: a slot skips whatever it does not expect. */
final class PictureReader {
  private final Picture picture;
  private final String input;
  private final StringBuilder figures = new StringBuilder();
  private int at;
  private char sign = ' ';
  private int digits;

  /** The number of digits read after the point; -1 before it. */
  private int decimals = -1;

  PictureReader(Picture picture, String input) {
    this.picture = picture;
    this.input = input;
  }

  Numeric read() {
    if (picture.hasAny(Symbol.EEEE, Symbol.RN)) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "\"%s\" not supported for input", picture.has(Symbol.RN) ? "RN" : "EEEE");
    }
    for (int i = 0; i < picture.items.size() && at < input.length(); i++) {
      Symbol symbol = picture.items.get(i).symbol();
      switch (symbol) {
        case NINE, ZERO, POINT -> readSlot(symbol != Symbol.POINT);
        case COMMA -> at += peek() == ',' && !picture.has(Symbol.FM) ? 1 : 0;
        case L -> skipDecoration(1);
        case TH -> skipDecoration(picture.has(Symbol.POINT) ? 0 : 2);
        case MI -> skipDecoration(acceptSign("-") ? 0 : 1);
        case PL -> skipDecoration(acceptSign("+") ? 0 : 1);
        case SG -> skipDecoration(acceptSign("+-") ? 0 : 1);
        case LITERAL -> skip();
        default -> {}
      }
    }
    figures.setLength(figures.length() - (decimals == 0 ? 1 : 0));
    int scale = Math.max(0, decimals);
    List<Integer> modifiers = List.of(picture.digits() + picture.shift() + scale, scale);
    Numeric value =
        (Numeric)
            NumberFamily.NUMERIC
                .codec()
                .fit(NumericCodec.read(sign + figures.toString()), modifiers, true);
    return picture.has(Symbol.V)
        ? value.multiply(NumericPowers.power(Numeric.of(10), Numeric.of(-picture.shift())))
        : value;
  }

  private void readSlot(boolean forDigit) {
    at += peek() == ' ' ? 1 : 0;
    if (sign == ' ' && forDigit && digits == 0) {
      acceptSign(picture.has(Symbol.PR) ? "+-<" : "+-");
    }
    int c = peek();
    boolean digit = InputText.isDigit(c);
    boolean point = c == '.' && decimals < 0 && picture.has(Symbol.POINT);
    skip();
    if (digit && decimals == picture.decimals()) {
      return;
    }
    if (digit || point) {
      figures.append((char) c);
      digits += digit ? 1 : 0;
      decimals += point || decimals >= 0 ? 1 : 0;
      if (sign == ' ' && digits > 0 && picture.has(Symbol.S)) {
        acceptSign("+-");
      }
    } else if (sign == ' '
        && digits > 0
        && (c == '+' || c == '-')
        && picture.hasAny(Symbol.MI, Symbol.PL, Symbol.SG)) {
      sign = (char) c;
    }
  }

  private boolean acceptSign(String signs) {
    boolean found = signs.indexOf(peek()) >= 0;
    if (found) {
      sign = input.charAt(at++) == '+' ? '+' : '-';
    }
    return found;
  }

  /** Skips up to a number of characters that cannot be part of a number. */
  private void skipDecoration(int count) {
    for (int i = 0; i < count && "0123456789.,+-".indexOf(peek()) < 0; i++) {
      skip();
    }
  }

  private void skip() {
    at += at < input.length() ? Character.charCount(input.codePointAt(at)) : 0;
  }

  private int peek() {
    return at < input.length() ? input.charAt(at) : -1;
  }
}
