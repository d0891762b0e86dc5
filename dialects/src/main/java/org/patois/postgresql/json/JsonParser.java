package org.patois.postgresql.json;

import java.util.ArrayList;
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
  private final String text;
  private int at;
  private @Nullable Supplier<SqlError> badEscape;

  JsonParser(String text) {
    this.text = text;
  }

  JsonText document() {
    JsonText value = value(0);
    skipSpace();
    require(at == text.length());
    return new JsonText(value, badEscape);
  }

  private JsonText value(int depth) {
    Limits.checkNesting(depth);
    skipSpace();
    int start = at;
    boolean object = accept('{');
    if (!object && !accept('[')) {
      String string = peek() == '"' ? string() : null;
      if (string == null && !word("true") && !word("false") && !word("null")) {
        number();
      }
      return new JsonText(text, start, at, string, List.of(), List.of());
    }
    char closer = object ? '}' : ']';
    List<String> keys = object ? new ArrayList<>() : List.of();
    List<JsonText> items = new ArrayList<>();
    while (!acceptToken(closer)) {
      require(items.isEmpty() || accept(','));
      if (object) {
        skipSpace();
        keys.add(string());
        require(acceptToken(':'));
      }
      items.add(value(depth + 1));
    }
    return new JsonText(text, start, at, null, keys, items);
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
