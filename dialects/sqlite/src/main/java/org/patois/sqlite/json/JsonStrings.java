package org.patois.sqlite.json;

import java.util.HexFormat;
import org.patois.type.Utf8;

/** The escapes in JSON and JSON5 strings. */
public final class JsonStrings {
  private static final String LETTERS = "\"\\bfnrt";
  private static final String ESCAPED = "\"\\\b\f\n\r\t";

  private JsonStrings() {}

  /** Text as it must stand between double quotes. */
  public static String escape(String text) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      append(out, text.charAt(i));
    }
    return out.toString();
  }

  private static void append(StringBuilder out, char c) {
    if (c >= ' ' && c != '"' && c != '\\') {
      out.append(c);
    } else if (ESCAPED.indexOf(c) >= 0) {
      out.append('\\').append(LETTERS.charAt(ESCAPED.indexOf(c)));
    } else {
      out.append("\\u").append(HexFormat.of().toHexDigits(c));
    }
  }

  static boolean isLineEnd(char c) {
    return c == '\n' || c == '\r' || c == 0x2028 || c == 0x2029;
  }

  /** Respells a JSON5 string in plain JSON. */
  static String standardize(String spelling) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < spelling.length(); i++) {
      char c = spelling.charAt(i);
      if (c != '\\' || i + 1 == spelling.length()) {
        append(out, c);
        continue;
      }
      c = spelling.charAt(++i);
      i += c == '\r' && spelling.startsWith("\n", i + 1) ? 1 : 0;
      out.append(
          switch (c) {
            case '\'' -> "'";
            case 'v' -> "\\u000b";
            case '0' -> "\\u0000";
            case 'x' -> "\\u00";
            default -> isLineEnd(c) ? "" : "\\" + c;
          });
    }
    return out.toString();
  }

  static String unescape(String spelling) {
    String text = standardize(spelling);
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int code = unit(text, i);
      if (code >= 0) {
        int low = unit(text, i + 6);
        boolean pair = Character.isSurrogatePair((char) code, (char) low);
        out.append(Utf8.character(pair ? Character.toCodePoint((char) code, (char) low) : code));
        i += pair ? 11 : 5;
      } else if (c == '\\') {
        c = text.charAt(++i);
        out.append(LETTERS.indexOf(c) < 0 ? c : ESCAPED.charAt(LETTERS.indexOf(c)));
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }

  /** The value of a four-digit escape at an index, or -1. */
  private static int unit(String text, int index) {
    boolean found =
        text.startsWith("\\u", index)
            && index + 6 <= text.length()
            && text.substring(index + 2, index + 6).chars().allMatch(HexFormat::isHexDigit);
    return found ? HexFormat.fromHexDigits(text, index + 2, index + 6) : -1;
  }
}
