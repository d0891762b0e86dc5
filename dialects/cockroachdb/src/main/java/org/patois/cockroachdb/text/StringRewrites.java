package org.patois.cockroachdb.text;

import com.google.common.primitives.Ints;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.text.Letters;
import org.patois.postgresql.text.StringFunctions;
import org.patois.session.Limits;
import org.patois.session.Session;
import org.patois.type.Collation;

/** Functions that build strings. */
public final class StringRewrites {
  private static final List<String> DIGITS =
      List.of("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine");

  private StringRewrites() {}

  @SqlFunction(value = "||(text, text) -> text", help = "Concatenation.")
  public static String concatenate(String a, String b) {
    return StringFunctions.concatenate(a, b);
  }

  @SqlFunction(value = "concat() -> text", help = "The empty string.", safe = true)
  public static String concat() {
    return "";
  }

  @SqlFunction(
      value = "concat(variadic text) -> text",
      help = "Joins the arguments that are not NULL.")
  public static String concat(@Nullable Object[] parts) {
    return concatWith("", parts);
  }

  @SqlFunction(value = "concat_ws(text) -> text", help = "The empty string.", safe = true)
  public static String concatWith(String separator) {
    return "";
  }

  @SqlFunction(
      value = "concat_ws(text, variadic text) -> text",
      help = "Joins the arguments that are not NULL with a separator.")
  public static String concatWith(String separator, @Nullable Object[] parts) {
    StringJoiner joined = new StringJoiner(separator);
    for (Object part : parts) {
      if (part != null) {
        Limits.checkValueSize(joined.add((String) part).length());
      }
    }
    return joined.toString();
  }

  @SqlFunction(value = "lower(text) -> text", help = "Lower case.", safe = true)
  public static String lower(String text) {
    return Letters.lower(Collation.DEFAULT, text);
  }

  @SqlFunction(value = "upper(text) -> text", help = "Upper case.", safe = true)
  public static String upper(String text) {
    return Letters.upper(Collation.DEFAULT, text);
  }

  @SqlFunction(value = "initcap(text) -> text", help = "Capitalises each word.", safe = true)
  public static String capitalize(String text) {
    StringBuilder result = new StringBuilder();
    boolean starts = true;
    for (int c : lower(text).codePoints().toArray()) {
      result.appendCodePoint(starts ? Character.toTitleCase(c) : c);
      starts = c < 0x80 ? !Character.isLetterOrDigit(c) && c != '_' : Character.isSpaceChar(c);
    }
    return result.toString();
  }

  @SqlFunction(value = "repeat(text, int8) -> text", help = "Repeats a string.")
  public static String repeat(String text, long count) {
    return StringFunctions.repeat(text, StringSlices.clamp(count));
  }

  @SqlFunction(value = "reverse(text) -> text", help = "Reverses the characters.", safe = true)
  public static String reverse(String text) {
    return StringFunctions.reverse(text);
  }

  @SqlFunction(
      value = "replace(text, text, text) -> text",
      help = "Replaces each occurrence; the empty string occurs around every character.")
  public static String replace(String text, String from, String to) {
    if (!from.isEmpty()) {
      return StringFunctions.replace(text, from, to);
    }
    Limits.checkValueSize((text.length() + 1L) * (to.length() + 1L));
    return text.codePoints()
        .mapToObj(c -> Character.toString(c) + to)
        .collect(Collectors.joining("", to, ""));
  }

  @SqlFunction(
      value = "translate(text, text, text) -> text",
      help = "Replaces characters of one set by those of another.")
  public static String translate(String text, String from, String to) {
    // Of a repeated character, the last mapping counts.
    int[] sources = from.codePoints().toArray();
    int[] targets = to.codePoints().toArray();
    StringBuilder result = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      if (sources.length > 256) {
        Session.checkRunning();
      }
      int index = Ints.lastIndexOf(sources, c);
      if (index < targets.length) {
        result.appendCodePoint(index < 0 ? c : targets[index]);
      }
    }
    return result.toString();
  }

  @SqlFunction(
      value = {"lpad(text, int8) -> text", "rpad(text, int8) -> text"},
      help = "Pads with spaces, or cuts, to a length.")
  public static String pad(CallSite site, String text, long length) {
    return pad(site, text, length, " ");
  }

  @SqlFunction(
      value = {"lpad(text, int8, text) -> text", "rpad(text, int8, text) -> text"},
      help = "Pads with a filler, or cuts, to a length.")
  public static String pad(CallSite site, String text, long length, String filler) {
    int wanted = Limits.checkValueSize(Math.max(0, length));
    return site.name().equals("lpad")
        ? StringFunctions.padLeft(text, wanted, filler)
        : StringFunctions.padRight(text, wanted, filler);
  }

  @SqlFunction(value = "chr(int8) -> text", help = "The character with a code point.")
  public static String character(long code) {
    if (code < 0 || code > Character.MAX_CODE_POINT) {
      throw StringSlices.invalid(
          code < 0
              ? "input value must be >= 0"
              : "input value must be <= 1114111 (maximum Unicode code point)");
    }
    return Character.toString(code >= 0xD800 && code <= 0xDFFF ? 0xFFFD : (int) code);
  }

  @SqlFunction(value = "to_hex(int8) -> text", help = "The integer in hexadecimal.", safe = true)
  public static String toHex(long value) {
    return Long.toString(value, 16);
  }

  @SqlFunction(value = "to_english(int8) -> text", help = "The digits, spelled out.", safe = true)
  public static String toEnglish(long value) {
    return Long.toString(value)
        .chars()
        .mapToObj(c -> c == '-' ? "minus" : DIGITS.get(c - '0'))
        .collect(Collectors.joining("-"));
  }
}
