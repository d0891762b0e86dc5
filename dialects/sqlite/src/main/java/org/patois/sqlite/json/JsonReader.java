package org.patois.sqlite.json;

import com.google.common.base.Ascii;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.session.Limits;
import org.patois.sqlite.json.Node.Kind;
import org.patois.sqlite.value.SqliteNumbers;
import org.patois.type.Utf8;

/** Parses JSON5. After a failure it stands at the place of the error. */
final class JsonReader {
  private final String text;
  private int position;
  private boolean extended;
  private int parts;

  JsonReader(String text) {
    this.text = Utf8.beforeNul(text);
  }

  /** The document, or null if it is malformed. */
  @Nullable Node read() {
    skipSpace();
    boolean blank = position == text.length();
    Node root = value(1);
    if (root == null) {
      position = blank ? 0 : position;
      return null;
    }
    skipSpace();
    boolean whole = position == text.length();
    // SQLite does not say where what follows a document starts.
    position = 0;
    return whole ? root : null;
  }

  /** Whether the text used anything that plain JSON lacks. */
  boolean isExtended() {
    return extended;
  }

  int errorPosition() {
    return Utf8.length(text.substring(0, Math.min(position, text.length()))) + 1;
  }

  private char at(int index) {
    return index < text.length() ? text.charAt(index) : 0;
  }

  private boolean take(char c) {
    skipSpace();
    boolean found = at(position) == c;
    position += found ? 1 : 0;
    return found;
  }

  private static boolean isExtendedSpace(char c) {
    return c == 0x0B || c == '\f' || c == 0xFEFF || (c > 0x7F && Character.isSpaceChar(c));
  }

  private void skipSpace() {
    while (true) {
      char c = at(position);
      if (c == ' ' || c == '\n' || c == '\r' || c == '\t') {
        position++;
        continue;
      }
      if (isExtendedSpace(c)) {
        position++;
      } else if (c == '/' && at(position + 1) == '*' && text.indexOf("*/", position + 2) >= 0) {
        position = text.indexOf("*/", position + 2) + 2;
      } else if (c == '/' && at(position + 1) == '/') {
        while (at(position) != 0 && !JsonStrings.isLineEnd(at(position))) {
          position++;
        }
      } else {
        return;
      }
      extended = true;
    }
  }

  private @Nullable Node value(int depth) {
    Limits.checkParts(++parts);
    skipSpace();
    char c = at(position);
    if (c == '[' || c == '{') {
      return depth > Limits.NESTING ? null : container(c == '{', depth);
    }
    if (c == '"' || c == '\'') {
      return string(c);
    }
    return c == '-' || c == '+' || c == '.' || SqliteNumbers.isDigit(c) ? number() : word();
  }

  private @Nullable Node container(boolean object, int depth) {
    Node node = new Node(object ? Kind.OBJECT : Kind.ARRAY);
    char close = object ? '}' : ']';
    position++;
    do {
      if (take(close)) {
        extended |= !node.children.isEmpty();
        return node;
      }
      if (object) {
        Node label = label();
        if (label == null || !take(':')) {
          return null;
        }
        node.children.add(label);
      }
      Node child = value(depth + 1);
      if (child == null) {
        return null;
      }
      node.children.add(child);
    } while (take(','));
    return take(close) ? node : null;
  }

  private @Nullable Node label() {
    int start = position;
    char first = at(start);
    if (first == '"' || first == '\'') {
      return string(first);
    }
    if (SqliteNumbers.isDigit(first) || word() != null) {
      position = start;
      return null;
    }
    Kind kind = Kind.PLAIN_TEXT;
    for (char c = first; ; c = at(++position)) {
      if (c == '\\' && at(position + 1) == 'u' && isHex(position + 2, 4)) {
        kind = Kind.ESCAPED_TEXT;
      } else if (!isAlphanumeric(c) && c != '_' && c != '$' && (c < 0x80 || isExtendedSpace(c))) {
        break;
      }
    }
    extended = true;
    return position == start ? null : new Node(kind, text.substring(start, position));
  }

  static boolean isAlphanumeric(int c) {
    return c < 0x80 && Character.isLetterOrDigit(c);
  }

  private boolean isHex(int start, int count) {
    return IntStream.range(start, start + count).allMatch(i -> HexFormat.isHexDigit(at(i)));
  }

  private @Nullable Node word() {
    int end = position;
    while (isAlphanumeric(at(end))) {
      end++;
    }
    String word = text.substring(position, end);
    Node node =
        switch (word) {
          case "true" -> new Node(Kind.TRUE);
          case "false" -> new Node(Kind.FALSE);
          case "null" -> new Node(Kind.NULL);
          default -> specialNumber(Ascii.toLowerCase(word));
        };
    position = node == null ? position : end;
    return node;
  }

  private @Nullable Node specialNumber(String word) {
    extended = true;
    return switch (word) {
      case "inf", "infinity" -> new Node(Kind.REAL, "9e999");
      case "nan", "qnan", "snan" -> new Node(Kind.NULL);
      default -> null;
    };
  }

  private @Nullable Node string(char quote) {
    int start = ++position;
    Kind kind = Kind.PLAIN_TEXT;
    for (char c = at(position); c != quote; c = at(++position)) {
      if (c == '\\') {
        c = at(++position);
        if ("\"\\/bfnrt".indexOf(c) >= 0 || (c == 'u' && isHex(position + 1, 4))) {
          kind = kind == Kind.PLAIN_TEXT ? Kind.ESCAPED_TEXT : kind;
        } else if (c == '\''
            || c == 'v'
            || JsonStrings.isLineEnd(c)
            || (c == '0' && !SqliteNumbers.isDigit(at(position + 1)))
            || (c == 'x' && isHex(position + 1, 2))) {
          kind = Kind.JSON5_TEXT;
        } else {
          return null;
        }
      } else if (c == 0) {
        return null;
      } else if (c < ' ' || c == '"') {
        kind = Kind.JSON5_TEXT;
      }
    }
    extended |= kind == Kind.JSON5_TEXT || quote == '\'';
    return new Node(kind, text.substring(start, position++));
  }

  private @Nullable Node number() {
    int start = position;
    char first = at(position);
    extended |= first == '+';
    position += first == '+' || first == '-' ? 1 : 0;
    int from = first == '+' ? position : start;
    if ((at(position) | 0x20) == 'i') {
      return word() == null ? null : new Node(Kind.REAL, first == '-' ? "-9e999" : "9e999");
    }
    if (at(position) == '0' && (at(position + 1) | 0x20) == 'x' && isHex(position + 2, 1)) {
      position += 2;
      while (isHex(position, 1)) {
        position++;
      }
      extended = true;
      return new Node(Kind.HEX_INTEGER, text.substring(from, position));
    }
    if (at(position) == '0' && SqliteNumbers.isDigit(at(position + 1))) {
      position = start + 1;
      return null;
    }
    int whole = digits();
    Kind kind = Kind.INTEGER;
    if (at(position) == '.') {
      position++;
      int fraction = digits();
      kind = whole == 0 || fraction == 0 ? Kind.JSON5_REAL : Kind.REAL;
      whole += fraction;
    }
    if (whole == 0) {
      position = first != '.' && kind == Kind.JSON5_REAL ? position : start;
      return null;
    }
    if ((at(position) | 0x20) == 'e') {
      position += at(position + 1) == '+' || at(position + 1) == '-' ? 2 : 1;
      if (digits() == 0) {
        position--;
        return null;
      }
      kind = kind == Kind.INTEGER ? Kind.REAL : kind;
    }
    if (at(position) == '.' || (at(position) | 0x20) == 'e') {
      return null;
    }
    extended |= kind == Kind.JSON5_REAL;
    return new Node(kind, text.substring(from, position));
  }

  private int digits() {
    int start = position;
    while (SqliteNumbers.isDigit(at(position))) {
      position++;
    }
    return position - start;
  }
}
