package org.patois.type;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.session.Limits;

/** Reads the text of an array, such as {@code [0:1]={a,"b c"}}, into an array of strings. */
final class ArrayLiteral {
  private final String text;
  private final List<@Nullable Object> items = new ArrayList<>();
  private final int[] lengths = new int[ArrayValue.MAX_DIMENSIONS];
  private int dimensions;
  private int at;

  ArrayLiteral(String text) {
    this.text = text;
    Arrays.fill(lengths, -1);
  }

  static boolean isSpace(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  ArrayValue read() {
    int[] lower = new int[ArrayValue.MAX_DIMENSIONS];
    Arrays.fill(lower, 1);
    while (accept('[')) {
      ArrayValue.checkDimensions(dimensions + 1);
      long upper = bound();
      if (peek() == ':') {
        at++;
        lower[dimensions] = (int) upper;
        upper = bound();
      }
      require(peek() == ']');
      at++;
      if (upper < lower[dimensions]) {
        throw SqlState.ARRAY_SUBSCRIPT_ERROR.error("upper bound cannot be less than lower bound");
      }
      if (upper == Integer.MAX_VALUE || upper - lower[dimensions] >= Integer.MAX_VALUE) {
        throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("array upper bound is too large: %d", upper);
      }
      lengths[dimensions] = (int) (upper - lower[dimensions] + 1);
      dimensions++;
    }
    require((dimensions == 0 || accept('=')) && accept('{'));
    level(0);
    skipSpace();
    require(at == text.length());
    return ArrayValue.of(
        items.toArray(), Arrays.copyOf(lengths, dimensions), Arrays.copyOf(lower, dimensions));
  }

  private long bound() {
    int start = at;
    at += peek() == '-' || peek() == '+' ? 1 : 0;
    require(isDigit());
    while (isDigit()) {
      at++;
    }
    BigInteger value = new BigInteger(text.substring(start, at));
    if (value.bitLength() >= Integer.SIZE) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("array bound is out of integer range");
    }
    return value.longValue();
  }

  private boolean isDigit() {
    return peek() >= '0' && peek() <= '9';
  }

  /** Reads up to the brace that closes a sub-array. Its siblings must have its shape. */
  private void level(int depth) {
    ArrayValue.checkDimensions(depth + 1);
    int count = 0;
    if (!accept('}')) {
      do {
        if (accept('{')) {
          require(dimensions == 0 || depth + 1 < dimensions);
          level(depth + 1);
        } else {
          require(
              dimensions == 0
                  ? depth + 1 == lengths.length || lengths[depth + 1] < 0
                  : dimensions == depth + 1);
          dimensions = depth + 1;
          items.add(item());
          Limits.checkParts(items.size());
        }
        count++;
      } while (accept(','));
      require(accept('}'));
    }
    require(lengths[depth] < 0 || lengths[depth] == count);
    lengths[depth] = count;
  }

  private @Nullable String item() {
    StringBuilder item = new StringBuilder();
    if (accept('"')) {
      while (peek() != '"') {
        at += peek() == '\\' ? 1 : 0;
        item.append(next());
      }
      at++;
      return item.toString();
    }
    int kept = 0;
    boolean escaped = false;
    while (peek() != ',' && peek() != '}') {
      char c = next();
      require(c != '{' && c != '"');
      escaped |= c == '\\';
      item.append(c == '\\' ? next() : c);
      kept = isSpace(c) ? kept : item.length();
    }
    require(kept > 0);
    item.setLength(kept);
    return !escaped && item.toString().equalsIgnoreCase("null") ? null : item.toString();
  }

  private int peek() {
    return at < text.length() ? text.charAt(at) : -1;
  }

  private char next() {
    require(at < text.length());
    return text.charAt(at++);
  }

  private void skipSpace() {
    while (isSpace(peek())) {
      at++;
    }
  }

  private boolean accept(char c) {
    skipSpace();
    boolean found = peek() == c;
    at += found ? 1 : 0;
    return found;
  }

  private void require(boolean wellFormed) {
    if (!wellFormed) {
      throw SqlState.INVALID_TEXT_REPRESENTATION.error("malformed array literal: \"%s\"", text);
    }
  }
}
