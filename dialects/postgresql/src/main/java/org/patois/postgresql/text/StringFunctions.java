package org.patois.postgresql.text;

import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.session.Limits;
import org.patois.session.Session;
import org.patois.session.TextSearch;
import org.patois.type.DataType;

/** Functions that build one string from others. */
public final class StringFunctions {
  private StringFunctions() {}

  @SqlFunction(
      value = {"||(text, text) -> text", "textcat(text, text) -> text"},
      help = "Concatenation.")
  public static String concatenate(String a, String b) {
    Limits.checkValueSize((long) a.length() + b.length());
    return a.concat(b);
  }

  @SqlFunction(value = "||(text, anynonarray) -> text", help = "Appends a value, cast to text.")
  public static String append(Session session, CallSite site, String a, Object b) {
    return concatenate(a, castToText(site.argumentType(1), b, session));
  }

  @SqlFunction(value = "||(anynonarray, text) -> text", help = "Prepends a value, cast to text.")
  public static String prepend(Session session, CallSite site, Object a, String b) {
    return concatenate(castToText(site.argumentType(0), a, session), b);
  }

  /** The cast differs from the output text for two types. */
  static String castToText(DataType type, Object value, Session session) {
    if (value instanceof Boolean) {
      return value.toString();
    }
    return type.is(TextFamily.BPCHAR)
        ? TextCasts.unpad((String) value)
        : type.codec().castToText(value, session);
  }

  @SqlFunction(
      value = "concat(variadic any) -> text",
      help = "Joins the text of the arguments that are not NULL.",
      strict = false)
  public static @Nullable String concat(
      Session session, CallSite site, @Nullable Object @Nullable [] values) {
    return values == null ? null : join(session, site, 0, "", values);
  }

  @SqlFunction(
      value = "concat_ws(text, variadic any) -> text",
      help = "Joins the text of the arguments that are not NULL, with a separator.",
      strict = false)
  public static @Nullable String concatWithSeparator(
      Session session,
      CallSite site,
      @Nullable String separator,
      @Nullable Object @Nullable [] values) {
    return separator == null || values == null ? null : join(session, site, 1, separator, values);
  }

  private static String join(
      Session session, CallSite site, int first, String separator, @Nullable Object[] values) {
    StringJoiner text = new StringJoiner(separator);
    for (int i = 0; i < values.length; i++) {
      Object value = values[i];
      if (value != null) {
        text.add(site.argumentType(first + i).format(value, session));
        Limits.checkValueSize(text.length());
      }
    }
    return text.toString();
  }

  @SqlFunction(value = "upper(text) -> text", help = "Converts to upper case.", safe = true)
  public static String upper(CallSite site, String text) {
    return Letters.upper(site.collation(), text);
  }

  @SqlFunction(value = "lower(text) -> text", help = "Converts to lower case.", safe = true)
  public static String lower(CallSite site, String text) {
    return Letters.lower(site.collation(), text);
  }

  @SqlFunction(
      value = "initcap(text) -> text",
      help = "Gives each word one capital, its first letter.",
      safe = true)
  public static String capitalize(CallSite site, String text) {
    return Letters.capitalize(site.collation(), text);
  }

  @SqlFunction(value = "repeat(text, int4) -> text", help = "Repeats a string.")
  public static String repeat(String text, int count) {
    Limits.checkValueSize((long) text.length() * count);
    return text.repeat(Math.max(0, count));
  }

  @SqlFunction(value = "reverse(text) -> text", help = "Reverses the characters.", safe = true)
  public static String reverse(String text) {
    return new StringBuilder(text).reverse().toString();
  }

  @SqlFunction(
      value = "replace(text, text, text) -> text",
      help = "Replaces each occurrence of the second string with the third.")
  public static String replace(String text, String from, String to) {
    if (from.isEmpty()) {
      return text;
    }
    long growth = to.length() - from.length();
    if (text.length() * (growth + 1) > Limits.VALUE_SIZE) {
      Limits.checkValueSize(text.length() + growth * TextSearch.count(text, from));
    }
    return TextSearch.replace(text, from, to);
  }

  @SqlFunction(
      value = "translate(text, text, text) -> text",
      help = "Maps each character of the second string to its partner in the third, or to nothing.",
      safe = true)
  public static String translate(String text, String from, String to) {
    int[] partners = to.codePoints().toArray();
    StringBuilder result = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            c -> {
              int index = TextSearch.indexInSet(from, c);
              int rank = index < 0 ? -1 : from.codePointCount(0, index);
              if (rank < partners.length) {
                result.appendCodePoint(rank < 0 ? c : partners[rank]);
              }
            });
    return result.toString();
  }

  @SqlFunction(
      value = "lpad(text, int4) -> text",
      help = "Pads on the left with blanks, or cuts, to a length.")
  public static String padLeftWithBlanks(String text, int length) {
    return padLeft(text, length, " ");
  }

  @SqlFunction(
      value = "rpad(text, int4) -> text",
      help = "Pads on the right with blanks, or cuts, to a length.")
  public static String padRightWithBlanks(String text, int length) {
    return padRight(text, length, " ");
  }

  @SqlFunction(
      value = "lpad(text, int4, text) -> text",
      help = "Pads on the left with a filler, or cuts, to a length.")
  public static String padLeft(String text, int length, String filler) {
    return padding(text, length, filler) + Substrings.left(text, Math.max(0, length));
  }

  @SqlFunction(
      value = "rpad(text, int4, text) -> text",
      help = "Pads on the right with a filler, or cuts, to a length.")
  public static String padRight(String text, int length, String filler) {
    return Substrings.left(text, Math.max(0, length)) + padding(text, length, filler);
  }

  private static String padding(String text, int length, String filler) {
    int present = Substrings.length(text);
    if (length <= present || filler.isEmpty()) {
      return "";
    }
    int missing = Limits.checkValueSize(length) - present;
    int each = Substrings.length(filler);
    return filler.repeat(missing / each) + Substrings.left(filler, missing % each);
  }

  @SqlFunction(
      value = "to_hex(int4) -> text",
      help = "The two's complement in hexadecimal.",
      safe = true)
  public static String integerToHex(int value) {
    return Integer.toHexString(value);
  }

  @SqlFunction(
      value = "to_hex(int8) -> text",
      help = "The two's complement in hexadecimal.",
      safe = true)
  public static String bigintToHex(long value) {
    return Long.toHexString(value);
  }

  @SqlFunction(value = "to_oct(int4) -> text", help = "The two's complement in octal.", safe = true)
  public static String integerToOctal(int value) {
    return Integer.toOctalString(value);
  }

  @SqlFunction(value = "to_oct(int8) -> text", help = "The two's complement in octal.", safe = true)
  public static String bigintToOctal(long value) {
    return Long.toOctalString(value);
  }

  @SqlFunction(
      value = "to_bin(int4) -> text",
      help = "The two's complement in binary.",
      safe = true)
  public static String integerToBinary(int value) {
    return Integer.toBinaryString(value);
  }

  @SqlFunction(
      value = "to_bin(int8) -> text",
      help = "The two's complement in binary.",
      safe = true)
  public static String bigintToBinary(long value) {
    return Long.toBinaryString(value);
  }
}
