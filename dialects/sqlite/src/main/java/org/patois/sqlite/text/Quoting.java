package org.patois.sqlite.text;

import com.google.common.base.CharMatcher;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.patois.function.SqlFunction;
import org.patois.sqlite.value.RealDigits;
import org.patois.sqlite.value.Values;
import org.patois.type.Utf8;

/** Values as SQL literals or hexadecimal digits, and back. */
public final class Quoting {
  private Quoting() {}

  @SqlFunction(
      value = "quote(value) -> text",
      help = "The value as an SQL literal.",
      strict = false)
  public static String quote(@Nullable Object value) {
    if (value instanceof String text) {
      Values.checkSize(2L + text.length() + CharMatcher.is('\'').countIn(text));
      return "'" + Utf8.beforeNul(text).replace("'", "''") + "'";
    }
    if (value instanceof byte[] bytes) {
      return "X'" + hex(bytes) + "'";
    }
    return value instanceof Double real
        ? RealDigits.toLiteral(real)
        : value == null ? "NULL" : value.toString();
  }

  @SqlFunction(
      value = "unistr_quote(value) -> text",
      help = "Like quote, with control characters escaped for unistr.",
      strict = false)
  public static String quoteWithEscapes(@Nullable Object value) {
    String literal = quote(value);
    return literal.chars().anyMatch(c -> c < ' ')
        ? "unistr(" + escapeControls(literal) + ")"
        : literal;
  }

  static String escapeControls(String text) {
    StringBuilder escaped = new StringBuilder();
    for (char c : text.replace("\\", "\\\\").toCharArray()) {
      escaped.append(c < ' ' ? "\\u" + HexFormat.of().toHexDigits(c) : c);
      Values.checkSize(escaped.length());
    }
    return escaped.toString();
  }

  @SqlFunction(
      value = "unistr(text) -> text",
      help = "Replaces backslash escapes with their characters.")
  public static String unescape(String text) {
    StringBuilder result = new StringBuilder();
    int i = 0;
    while (i < text.length()) {
      char c = text.charAt(i++);
      if (c != '\\' || text.startsWith("\\", i)) {
        result.append(c);
        i += c == '\\' ? 1 : 0;
        continue;
      }
      int kind = i < text.length() ? "u+U".indexOf(text.charAt(i)) : -1;
      int start = kind < 0 ? i : i + 1;
      i = start + 4 + 2 * Math.max(kind, 0);
      if (i > text.length() || !text.substring(start, i).chars().allMatch(HexFormat::isHexDigit)) {
        throw Values.error("invalid Unicode escape");
      }
      result.append(Utf8.character(HexFormat.fromHexDigits(text, start, i) & 0x1FFFFF));
    }
    return result.toString();
  }

  @SqlFunction(value = "hex(blob) -> text", help = "The bytes in hexadecimal.", strict = false)
  public static String hex(byte @Nullable [] bytes) {
    if (bytes == null) {
      return "";
    }
    Values.checkSize(2L * bytes.length);
    return HexFormat.of().withUpperCase().formatHex(bytes);
  }

  @SqlFunction(
      value = "unhex(text) -> blob",
      help = "Reads hexadecimal digits; NULL if they are not.",
      safe = true)
  public static byte @Nullable [] unhex(String text) {
    return unhex(text, "");
  }

  @SqlFunction(
      value = "unhex(text, text) -> blob",
      help = "Reads hexadecimal digits, with the given characters allowed between pairs.",
      safe = true)
  public static byte @Nullable [] unhex(String text, String ignored) {
    String digits = Utf8.beforeNul(text);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int i = 0;
    while (i < digits.length()) {
      int c = digits.codePointAt(i);
      if (!HexFormat.isHexDigit(c) && ignored.indexOf(c) >= 0) {
        i += Character.charCount(c);
      } else if (HexFormat.isHexDigit(c)
          && i + 1 < digits.length()
          && HexFormat.isHexDigit(digits.charAt(i + 1))) {
        bytes.write(HexFormat.fromHexDigits(digits, i, i + 2));
        i += 2;
      } else {
        return null;
      }
    }
    return bytes.toByteArray();
  }
}
