package org.patois.sqlite.text;

import com.google.common.base.Ascii;
import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.session.Limits;
import org.patois.session.TextSearch;
import org.patois.sqlite.value.Values;
import org.patois.type.AsciiCase;
import org.patois.type.Utf8;

/** Measuring, slicing and joining. Only ASCII letters have a case. */
public final class TextFunctions {
  private TextFunctions() {}

  @SqlFunction(
      value = "length(value) -> integer",
      help = "Characters before the first NUL, or bytes of a blob.",
      safe = true)
  public static long length(Object value) {
    if (value instanceof String text && isPlain(text, text.length())) {
      return text.length();
    }
    return value instanceof byte[] bytes
        ? bytes.length
        : Utf8.length(Utf8.beforeNul(Values.toText(value)));
  }

  @SqlFunction(value = "octet_length(blob) -> integer", help = "The number of bytes.", safe = true)
  public static long octetLength(byte[] bytes) {
    return bytes.length;
  }

  @SqlFunction(value = "lower(text) -> text", help = "Lowers ASCII letters.", safe = true)
  public static String lower(String text) {
    String ascii = AsciiCase.lower(text);
    return ascii != null ? ascii : Ascii.toLowerCase(text);
  }

  @SqlFunction(value = "upper(text) -> text", help = "Raises ASCII letters.", safe = true)
  public static String upper(String text) {
    String ascii = AsciiCase.upper(text);
    return ascii != null ? ascii : Ascii.toUpperCase(text);
  }

  /**
   * Whether text starts with so many ASCII characters, none of them NUL. Java's own methods then
   * serve.
   */
  private static boolean isPlain(String text, int count) {
    for (int i = 0; i < count; i++) {
      if ((char) (text.charAt(i) - 1) >= Ascii.MAX) {
        return false;
      }
    }
    return true;
  }

  @SqlFunction(
      value = {"substr(value, integer) -> value", "substring(value, integer) -> value"},
      help = "The part from a position on; a negative one counts from the end.",
      safe = true)
  public static @Nullable Object substring(Object value, long start) {
    return substring(value, start, Long.MAX_VALUE);
  }

  @SqlFunction(
      value = {
        "substr(value, integer, integer) -> value",
        "substring(value, integer, integer) -> value"
      },
      help = "Some characters or bytes from a position; a negative length takes those before it.",
      safe = true)
  public static @Nullable Object substring(Object value, long start, long length) {
    if (!(value instanceof byte[] bytes)) {
      return substringOfText(Values.toText(value), start, length);
    }
    long anchor = start < 0 ? start + bytes.length : start - 1;
    long other = LongMath.saturatedAdd(anchor, length);
    int from = (int) Longs.constrainToRange(Math.min(anchor, other), 0, bytes.length);
    int to = (int) Longs.constrainToRange(Math.max(anchor, other), 0, bytes.length);
    return bytes.length == 0 ? null : Arrays.copyOfRange(bytes, from, to);
  }

  @SqlFunction(
      value = {
        "substr(text, integer, integer) -> text",
        "substring(text, integer, integer) -> text"
      },
      help = "Some characters from a position.",
      safe = true)
  public static String substringOfText(String whole, long start, long length) {
    if (start > 0 && start <= whole.length() && length >= 0) {
      int end = (int) (start - 1 + Math.min(length, whole.length() - start + 1));
      if (isPlain(whole, end)) {
        return whole.substring((int) start - 1, end);
      }
    }
    String text = Utf8.beforeNul(whole);
    long anchor = start < 0 ? start + Utf8.length(text) : start - 1;
    long other = LongMath.saturatedAdd(anchor, length);
    long first = Math.max(0, Math.min(anchor, other));
    int from = Utf8.skip(text, 0, first);
    return text.substring(
        from, Utf8.skip(text, from, Math.max(0, Math.max(anchor, other)) - first));
  }

  @SqlFunction(
      value = "instr(value, value) -> integer",
      help = "The position of the second argument in the first, or 0.",
      safe = true)
  public static long instr(Object haystack, Object needle) {
    if (haystack instanceof byte[] bytes && needle instanceof byte[] part) {
      return TextSearch.indexOf(bytes, part) + 1L;
    }
    String text = Values.toText(haystack);
    int index = TextSearch.indexOf(text, Values.toText(needle), 0);
    return index < 0 ? 0 : Utf8.length(text.substring(0, index)) + 1L;
  }

  @SqlFunction(
      value = "replace(text, text, text) -> text",
      help = "Replaces each occurrence.",
      strict = false)
  public static @Nullable String replace(
      @Nullable String text, @Nullable String old, @Nullable String replacement) {
    if (text == null || old == null) {
      return null;
    }
    if (old.isEmpty() || old.charAt(0) == 0) {
      return text;
    }
    if (replacement == null) {
      return null;
    }
    if ((long) text.length() * replacement.length() > Limits.VALUE_SIZE) {
      long count = TextSearch.count(text, old);
      Values.checkSize(text.length() + count * (replacement.length() - old.length()));
    }
    return TextSearch.replace(text, old, replacement);
  }

  @SqlFunction(
      value = {"trim(text) -> text", "ltrim(text) -> text", "rtrim(text) -> text"},
      help = "Removes spaces from both ends, the left or the right.",
      safe = true)
  public static String trim(CallSite site, String text) {
    return trim(site, text, " ");
  }

  @SqlFunction(
      value = {
        "trim(text, text) -> text",
        "ltrim(text, text) -> text",
        "rtrim(text, text) -> text"
      },
      help = "Removes the given characters from both ends, the left or the right.",
      safe = true)
  public static String trim(CallSite site, String text, String characters) {
    String set = Utf8.beforeNul(characters);
    char side = site.name().charAt(0);
    int start = 0;
    int end = text.length();
    while (side != 'r' && start < end && contains(set, text.codePointAt(start))) {
      start = text.offsetByCodePoints(start, 1);
    }
    while (side != 'l' && start < end && contains(set, text.codePointBefore(end))) {
      end = text.offsetByCodePoints(end, -1);
    }
    return text.substring(start, end);
  }

  private static boolean contains(String set, int c) {
    return TextSearch.indexInSet(set, c) >= 0;
  }

  @SqlFunction(
      value = "concat(variadic value) -> text",
      help = "Joins the arguments that are not NULL.")
  public static String concat(@Nullable Object[] values) {
    return concatWith("", values);
  }

  @SqlFunction(
      value = "concat_ws(text, variadic value) -> text",
      help = "Joins the arguments that are not NULL with a separator.")
  public static String concatWith(String separator, @Nullable Object[] values) {
    StringJoiner joined = new StringJoiner(separator);
    for (Object value : values) {
      if (value != null) {
        Values.checkSize(joined.add(Values.toText(value)).length());
      }
    }
    return joined.toString();
  }

  @SqlFunction(value = "char() -> text", help = "Empty text.", safe = true)
  public static String characters() {
    return "";
  }

  @SqlFunction(
      value = "char(variadic value) -> text",
      help = "The characters with these code points.",
      safe = true)
  public static String characters(@Nullable Object[] codes) {
    StringBuilder text = new StringBuilder();
    for (Object value : codes) {
      long code = value == null ? 0 : Values.toInteger(value);
      text.append(
          Utf8.character(code < 0 || code > Character.MAX_CODE_POINT ? 0xFFFD : (int) code));
    }
    return text.toString();
  }

  @SqlFunction(
      value = "unicode(text) -> integer",
      help = "The code point of the first character.",
      safe = true)
  public static @Nullable Long unicode(String text) {
    return text.isEmpty() || text.charAt(0) == 0 ? null : (Long) (long) Utf8.read(text, 0);
  }
}
