package org.patois.postgresql.datetime;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.postgresql.input.InputText;

/** Input text for a date, time or interval: its tokens, the pieces they share, and its errors. */
final class TimeInput {
  /** What a token looks like. */
  enum Shape {
    NUMBER,
    WORD,
    /** Parts joined by dashes, slashes or dots; also a zone's name. */
    DATE,
    CLOCK,
    /** A sign and digits: an offset, or a signed number. */
    SIGNED
  }

  record Token(Shape shape, String text) {}

  private static final int MAX_TOKENS = 25;

  private final String original;
  private final String typeName;
  private final String text;
  private int position;

  TimeInput(String original, String typeName) {
    this.original = original;
    this.typeName = typeName;
    this.text = Ascii.toLowerCase(original);
  }

  SqlError malformed() {
    return SqlState.INVALID_DATETIME_FORMAT.error(
        "invalid input syntax for type %s: \"%s\"", typeName, original);
  }

  SqlError overflow() {
    return typeName.equals("interval")
        ? SqlState.INTERVAL_FIELD_OVERFLOW.error(
            "interval field value out of range: \"%s\"", original)
        : SqlState.DATETIME_FIELD_OVERFLOW.error(
            "date/time field value out of range: \"%s\"", original);
  }

  SqlError offsetOverflow() {
    return SqlState.INVALID_TIME_ZONE_DISPLACEMENT.error(
        "time zone displacement out of range: \"%s\"", original);
  }

  void require(boolean wellFormed) {
    if (!wellFormed) {
      throw malformed();
    }
  }

  void requireInRange(boolean inRange) {
    if (!inRange) {
      throw overflow();
    }
  }

  /** The tokens, which with a separator each must fit in so many characters. */
  List<Token> tokens(int room) {
    List<Token> tokens = new ArrayList<>();
    int used = 0;
    while (position < text.length()) {
      char c = peek();
      if (InputText.isDigit(c) || isLetter(c) || c == '.' || c == '+' || c == '-') {
        Token token = c == '+' || c == '-' ? signed() : unsigned();
        used += token.text.length() + 1;
        require(tokens.size() < MAX_TOKENS && used <= room);
        tokens.add(token);
      } else {
        require(InputText.isSpace(c) || (c > ' ' && c < 0x7F));
        position++;
      }
    }
    return tokens;
  }

  static boolean isLetter(int c) {
    return c >= 'a' && c <= 'z';
  }

  private char peek() {
    return position < text.length() ? text.charAt(position) : 0;
  }

  private void skip(boolean digits, boolean letters, String others) {
    while ((digits && InputText.isDigit(peek()))
        || (letters && isLetter(peek()))
        || others.indexOf(peek()) >= 0) {
      position++;
    }
  }

  private Token signed() {
    char sign = text.charAt(position++);
    while (InputText.isSpace(peek())) {
      position++;
    }
    int start = position;
    boolean word = isLetter(peek());
    require(word || InputText.isDigit(peek()));
    skip(!word, word, word ? "" : ":.-");
    return new Token(word ? Shape.WORD : Shape.SIGNED, sign + text.substring(start, position));
  }

  private Token unsigned() {
    int start = position;
    Shape shape = Shape.NUMBER;
    if (isLetter(peek())) {
      shape = word();
    } else if (peek() == '.') {
      position++;
      skip(true, false, "");
    } else {
      shape = digits();
    }
    return new Token(shape, text.substring(start, position));
  }

  private Shape word() {
    int start = position;
    skip(false, true, "");
    boolean glued = peek() == '+' || InputText.isDigit(peek());
    if ("-/.".indexOf(peek()) < 0
        && !(glued && !DateWords.isKeyword(text.substring(start, position)))) {
      return Shape.WORD;
    }
    skip(true, true, "+-/_.:");
    return Shape.DATE;
  }

  private Shape digits() {
    skip(true, false, "");
    char delimiter = peek();
    if (delimiter == ':') {
      skip(true, false, ":.");
      return Shape.CLOCK;
    }
    if ("-/.".indexOf(delimiter) < 0) {
      return Shape.NUMBER;
    }
    position++;
    if (!InputText.isDigit(peek())) {
      skip(true, true, String.valueOf(delimiter));
      return Shape.DATE;
    }
    skip(true, false, "");
    if (peek() != delimiter) {
      return delimiter == '.' ? Shape.NUMBER : Shape.DATE;
    }
    skip(true, false, String.valueOf(delimiter));
    return Shape.DATE;
  }

  /** The end of the digits, after any sign, that start at an index. */
  static int endOfInteger(String token, int start) {
    int first = token.startsWith("-", start) || token.startsWith("+", start) ? start + 1 : start;
    int end = first;
    while (end < token.length() && InputText.isDigit(token.charAt(end))) {
      end++;
    }
    return end == first ? start : end;
  }

  /** An integer that may have no digits at all. */
  long longValue(String digits) {
    require(endOfInteger(digits, 0) == digits.length());
    try {
      return digits.isEmpty() ? 0 : Long.parseLong(digits);
    } catch (NumberFormatException e) {
      throw overflow();
    }
  }

  int intValue(String digits) {
    long value = longValue(digits);
    requireInRange(value == (int) value);
    return (int) value;
  }

  /** Nothing, or a point and any digits. */
  double fraction(String rest) {
    require(
        rest.isEmpty()
            || (rest.charAt(0) == '.' && rest.chars().skip(1).allMatch(InputText::isDigit)));
    return rest.length() < 2 ? 0 : Double.parseDouble(rest);
  }

  long fractionMicros(String rest) {
    return (long) Math.rint(fraction(rest) * Timestamps.SECOND);
  }

  /** Hours, minutes, and seconds in microseconds. */
  record Clock(long hour, long minute, long micros) {}

  /** Reads h:m, h:m:s.f or m:s.f; two plain parts are m:s only if the caller says so. */
  Clock clock(String token, boolean minutesFirst) {
    int dot = token.indexOf('.');
    String[] parts = (dot < 0 ? token : token.substring(0, dot)).split(":", -1);
    require(parts.length == 2 || parts.length == 3);
    long[] values = new long[3];
    int first = parts.length == 2 && (dot >= 0 || minutesFirst) ? 1 : 0;
    for (int i = 0; i < parts.length; i++) {
      values[first + i] = longValue(parts[i]);
    }
    long fraction = dot < 0 ? 0 : fractionMicros(token.substring(dot));
    requireInRange((values[0] | values[1] | values[2]) >= 0 && values[1] < 60 && values[2] <= 60);
    return new Clock(values[0], values[1], values[2] * Timestamps.SECOND + fraction);
  }

  /** Reads a signed offset as h, hhmm, h:m or h:m:s, into seconds east. */
  int offset(String token) {
    require(token.startsWith("+") || token.startsWith("-"));
    long[] parts = new long[3];
    int count = 0;
    int end = 0;
    do {
      int start = end + 1;
      end = endOfInteger(token, start);
      parts[count++] = end - start > 18 ? Long.MAX_VALUE : longValue(token.substring(start, end));
    } while (count < 3 && token.startsWith(":", end));
    if (count == 1 && end == token.length() && end > 3) {
      parts[1] = parts[0] % 100;
      parts[0] /= 100;
    }
    if ((parts[0] | parts[1] | parts[2]) < 0 || parts[0] > 15 || parts[1] > 59 || parts[2] > 59) {
      throw offsetOverflow();
    }
    require(end == token.length());
    return (int) (parts[0] * 3600 + parts[1] * 60 + parts[2]) * (token.startsWith("-") ? -1 : 1);
  }
}
