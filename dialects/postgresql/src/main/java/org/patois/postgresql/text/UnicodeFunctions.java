package org.patois.postgresql.text;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.text.Normalizer2;
import com.ibm.icu.util.VersionInfo;
import java.util.HexFormat;
import java.util.Locale;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;

/** Code points, escapes and normal forms. */
public final class UnicodeFunctions {
  private UnicodeFunctions() {}

  @SqlFunction(
      value = "ascii(text) -> int4",
      help = "The code point of the first character, or 0.",
      safe = true)
  public static int firstCodePoint(String text) {
    return text.isEmpty() ? 0 : text.codePointAt(0);
  }

  @SqlFunction(value = "chr(int4) -> text", help = "The character of a code point.")
  public static String character(int code) {
    if (code < 0) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("character number must be positive");
    }
    if (code == 0) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("null character not permitted");
    }
    if (code > Character.MAX_CODE_POINT) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error(
          "requested character too large for encoding: %d", code);
    }
    if (Character.getType(code) == Character.SURROGATE) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error(
          "requested character not valid for encoding: %d", code);
    }
    return Character.toString(code);
  }

  @SqlFunction(
      value = "normalize(text, text = NFC) -> text",
      help = "Converts to the normal form NFC, NFD, NFKC or NFKD.")
  public static String normalize(String text, String form) {
    return normalizer(form).normalize(text);
  }

  @SqlFunction(
      value = "is_normalized(text, text = NFC) -> bool",
      help = "Whether a string is in a normal form.")
  public static boolean isNormalized(String text, String form) {
    return normalizer(form).isNormalized(text);
  }

  private static Normalizer2 normalizer(String form) {
    return switch (form.toUpperCase(Locale.ROOT)) {
      case "NFC" -> Normalizer2.getNFCInstance();
      case "NFD" -> Normalizer2.getNFDInstance();
      case "NFKC" -> Normalizer2.getNFKCInstance();
      case "NFKD" -> Normalizer2.getNFKDInstance();
      default ->
          throw SqlState.INVALID_PARAMETER_VALUE.error("invalid normalization form: %s", form);
    };
  }

  @SqlFunction(
      value = "unicode_version() -> text",
      help = "The version of Unicode that unicode_assigned follows.",
      safe = true)
  public static String version() {
    return "15.1";
  }

  @SqlFunction(
      value = "unicode_assigned(text) -> bool",
      help = "Whether Unicode assigns every code point of a string.",
      safe = true)
  public static boolean isAssigned(String text) {
    return text.codePoints()
        .allMatch(
            c ->
                UCharacter.isDefined(c)
                    && UCharacter.getAge(c).compareTo(VersionInfo.UNICODE_15_1) <= 0);
  }

  @SqlFunction(
      value = "unistr(text) -> text",
      help = "Replaces Unicode escapes with their characters.")
  public static String unescape(String text) {
    StringBuilder result = new StringBuilder();
    boolean wantsLow = false;
    for (int at = 0; at < text.length(); ) {
      int code = text.charAt(at++);
      boolean escape = code == '\\' && !text.startsWith("\\", at);
      if (escape) {
        int kind = at < text.length() ? "u+U".indexOf(text.charAt(at)) : -1;
        int start = kind < 0 ? at : at + 1;
        at = start + 4 + 2 * Math.max(0, kind);
        code = readCodePoint(text, start, at);
      } else if (code == '\\') {
        at++;
      }
      if (wantsLow != (escape && code >> 10 == Character.MIN_LOW_SURROGATE >> 10)) {
        throw brokenPair();
      }
      wantsLow = escape && code >> 10 == Character.MIN_HIGH_SURROGATE >> 10;
      result.appendCodePoint(code);
    }
    if (wantsLow) {
      throw brokenPair();
    }
    return result.toString();
  }

  private static int readCodePoint(String text, int start, int end) {
    if (end > text.length()
        || !text.substring(start, end).chars().allMatch(HexFormat::isHexDigit)) {
      throw SqlState.SYNTAX_ERROR.error("invalid Unicode escape");
    }
    int code = HexFormat.fromHexDigits(text, start, end);
    if (code <= 0 || code > Character.MAX_CODE_POINT) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("invalid Unicode code point: %04X", code);
    }
    return code;
  }

  private static SqlError brokenPair() {
    return SqlState.SYNTAX_ERROR.error("invalid Unicode surrogate pair");
  }

  @SqlFunction(
      value = "to_ascii(text) -> text",
      help = "Raises an error, as PostgreSQL does in a UTF-8 database.")
  public static String toAscii(String text) {
    throw SqlState.FEATURE_NOT_SUPPORTED.error(
        "encoding conversion from UTF8 to ASCII not supported");
  }
}
