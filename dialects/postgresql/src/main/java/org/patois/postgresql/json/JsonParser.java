package org.patois.postgresql.json;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.postgresql.input.InputText;
import org.patois.session.Limits;

/** Reads JSON. It is by hand because json keeps each part's own text, and repeated keys. */
final class JsonParser {
  /** How many times deeper than the limit a text is still read, in search of a syntax error. */
  private static final int READ_BEYOND_LIMIT = 15;

  private record Container(int start, char closer, List<String> keys, List<JsonText> items) {}

  private final String text;
  private int at;
  private @Nullable Supplier<SqlError> badEscape;

  JsonParser(String text) {
    this.text = text;
  }

  /** Does not recurse, so that text that is both deep and malformed is called malformed. */
  JsonText document() {
    Deque<Container> open = new ArrayDeque<>();
    int deepest = 0;
    for (int parts = 0; ; parts++) {
      Limits.checkParts(parts);
      Container parent = open.peek();
      JsonText value;
      if (parent != null && acceptToken(parent.closer)) {
        value = new JsonText(text, parent.start, at, null, parent.keys, parent.items);
        open.pop();
      } else {
        if (parent != null) {
          startItem(parent);
        }
        deepest = Math.max(deepest, open.size());
        if (acceptToken('{') || accept('[')) {
          Limits.checkNesting(open.size() / READ_BEYOND_LIMIT);
          boolean object = text.charAt(at - 1) == '{';
          open.push(
              new Container(
                  at - 1,
                  object ? '}' : ']',
                  object ? new ArrayList<>() : List.of(),
                  new ArrayList<>()));
          continue;
        }
        value = scalar();
      }
      if (open.isEmpty()) {
        skipSpace();
        require(at == text.length());
        Limits.checkNesting(deepest);
        return new JsonText(value, badEscape);
      }
      open.element().items.add(value);
    }
  }

  /** Reads the comma and the key that come before a value. */
  private void startItem(Container parent) {
    require(parent.items.isEmpty() || accept(','));
    if (parent.closer == '}') {
      skipSpace();
      parent.keys.add(string());
      require(acceptToken(':'));
    }
  }

  private JsonText scalar() {
    int start = at;
    String string = peek() == '"' ? string() : null;
    if (string == null && !word("true") && !word("false") && !word("null")) {
      number();
    }
    return new JsonText(text, start, at, string, List.of(), List.of());
  }

  private boolean word(String word) {
    boolean found = text.startsWith(word, at);
    at += found ? word.length() : 0;
    return found;
  }

  private void number() {
    accept('-');
    if (!accept('0')) {
      digits();
    }
    if (accept('.')) {
      digits();
    }
    if (accept('e') || accept('E')) {
      at += peek() == '+' || peek() == '-' ? 1 : 0;
      digits();
    }
  }

  private void digits() {
    require(InputText.isDigit(peek()));
    while (InputText.isDigit(peek())) {
      at++;
    }
  }

  private String string() {
    require(accept('"'));
    StringBuilder decoded = null;
    int copied = at;
    while (!accept('"')) {
      require(peek() >= ' ');
      if (text.charAt(at++) == '\\') {
        decoded = (decoded == null ? new StringBuilder() : decoded).append(text, copied, at - 1);
        escape(decoded);
        copied = at;
      }
    }
    return decoded == null
        ? text.substring(copied, at - 1)
        : decoded.append(text, copied, at - 1).toString();
  }

  private void escape(StringBuilder decoded) {
    if (!accept('u')) {
      int index = "\"\\/bfnrt".indexOf(peek());
      require(index >= 0);
      at++;
      decoded.append("\"\\/\b\f\n\r\t".charAt(index));
      return;
    }
    char unit = codeUnit();
    decoded.append(unit);
    if (Character.isHighSurrogate(unit) && word("\\u")) {
      char low = codeUnit();
      decoded.append(low);
      if (Character.isLowSurrogate(low)) {
        return;
      }
    }
    if (badEscape == null && Character.isSurrogate(unit)) {
      badEscape = JsonParser::invalid;
    } else if (badEscape == null && unit == 0) {
      badEscape =
          () -> SqlState.UNTRANSLATABLE_CHARACTER.error("unsupported Unicode escape sequence");
    }
  }

  private char codeUnit() {
    for (int i = 0; i < 4; i++, at++) {
      require(HexFormat.isHexDigit(peek()));
    }
    return (char) HexFormat.fromHexDigits(text, at - 4, at);
  }

  private int peek() {
    return at < text.length() ? text.charAt(at) : -1;
  }

  private boolean accept(char c) {
    boolean found = peek() == c;
    at += found ? 1 : 0;
    return found;
  }

  private boolean acceptToken(char c) {
    skipSpace();
    return accept(c);
  }

  private void skipSpace() {
    while (peek() == ' ' || peek() == '\n' || peek() == '\t' || peek() == '\r') {
      at++;
    }
  }

  private static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw invalid();
    }
  }

  private static SqlError invalid() {
    return SqlState.INVALID_TEXT_REPRESENTATION.error("invalid input syntax for type json");
  }
}
