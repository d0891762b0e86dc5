package org.patois.cockroachdb.text;

import com.google.common.base.CharMatcher;
import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.text.StringFunctions;
import org.patois.postgresql.text.Substrings;
import org.patois.type.ArrayValue;

/** Measuring strings and taking parts of them. */
public final class StringSlices {
  private StringSlices() {}

  static SqlError invalid(String message) {
    return SqlState.INVALID_PARAMETER_VALUE.error(message);
  }

  /** No string is as long as the bounds. */
  static int clamp(long count) {
    return (int) Longs.constrainToRange(count, -Integer.MAX_VALUE, Integer.MAX_VALUE);
  }

  /** The characters between two offsets from 0, as far as they exist. */
  private static String slice(String text, long from, long to) {
    int length = Substrings.length(text);
    int start = (int) Longs.constrainToRange(from, 0, length);
    int first = text.offsetByCodePoints(0, start);
    return text.substring(
        first,
        text.offsetByCodePoints(first, (int) Longs.constrainToRange(to, start, length) - start));
  }

  @SqlFunction(
      value = {
        "length(text) -> int8",
        "char_length(text) -> int8",
        "character_length(text) -> int8"
      },
      help = "The number of characters.",
      safe = true)
  public static long length(String text) {
    return Substrings.length(text);
  }

  @SqlFunction(value = "octet_length(text) -> int8", help = "The number of bytes.", safe = true)
  public static long octetLength(String text) {
    return Substrings.octetLength(text);
  }

  @SqlFunction(value = "bit_length(text) -> int8", help = "The number of bits.", safe = true)
  public static long bitLength(String text) {
    return 8 * octetLength(text);
  }

  @SqlFunction(
      value = {"substr(text, int8) -> text", "substring(text, int8) -> text"},
      help = "The part from a position on.",
      safe = true)
  public static String from(String text, long position) {
    return slice(text, Math.max(position, 1) - 1, Long.MAX_VALUE);
  }

  @SqlFunction(
      value = {"substr(text, int8, int8) -> text", "substring(text, int8, int8) -> text"},
      help = "Some characters from a position.")
  public static String substring(String text, long position, long count) {
    if (count < 0) {
      throw invalid("negative substring length " + count + " not allowed");
    }
    long start = LongMath.saturatedSubtract(position, 1);
    return slice(text, start, LongMath.saturatedAdd(start, count));
  }

  @SqlFunction(
      value = "left(text, int8) -> text",
      help = "The first characters; for a negative count, all but the last.",
      safe = true)
  public static String left(String text, long count) {
    return Substrings.left(text, clamp(count));
  }

  @SqlFunction(
      value = "right(text, int8) -> text",
      help = "The last characters; for a negative count, all but the first.",
      safe = true)
  public static String right(String text, long count) {
    return Substrings.right(text, clamp(count));
  }

  @SqlFunction(
      value = "overlay(text, text, int8) -> text",
      help = "Writes over the text from a position.")
  public static String overlay(String text, String placed, long position) {
    return overlay(text, placed, position, length(placed));
  }

  @SqlFunction(
      value = "overlay(text, text, int8, int8) -> text",
      help = "Replaces some characters from a position.")
  public static String overlay(String text, String placed, long position, long count) {
    if (position < 1) {
      throw invalid("non-positive substring length not allowed: " + position);
    }
    long start = Math.min(position - 1, length(text));
    return StringFunctions.concatenate(
        slice(text, 0, start) + placed, slice(text, start + clamp(count), Long.MAX_VALUE));
  }

  @SqlFunction(
      value = "strpos(text, text) -> int8",
      help = "The position of the second string in the first, or 0.",
      safe = true)
  public static long position(String text, String sought) {
    return Substrings.position(text, sought);
  }

  @SqlFunction(
      value = {"btrim(text) -> text", "ltrim(text) -> text", "rtrim(text) -> text"},
      help = "Removes white space from both ends, the left or the right.",
      safe = true)
  public static String trim(CallSite site, String text) {
    String rest =
        site.name().equals("rtrim") ? text : CharMatcher.whitespace().trimLeadingFrom(text);
    return site.name().equals("ltrim") ? rest : CharMatcher.whitespace().trimTrailingFrom(rest);
  }

  @SqlFunction(
      value = {
        "btrim(text, text) -> text",
        "ltrim(text, text) -> text",
        "rtrim(text, text) -> text"
      },
      help = "Removes the given characters from both ends, the left or the right.",
      safe = true)
  public static String trim(CallSite site, String text, String characters) {
    String rest = site.name().equals("rtrim") ? text : Substrings.trimLeading(text, characters);
    return site.name().equals("ltrim") ? rest : Substrings.trimTrailing(rest, characters);
  }

  @SqlFunction(
      value = "split_part(text, text, int8) -> text",
      help = "One of the fields between delimiters.")
  public static String splitPart(String text, String delimiter, long position) {
    if (position < 1) {
      throw invalid("field position " + position + " must be greater than zero");
    }
    return delimiter.isEmpty()
        ? substring(text, position, 1)
        : Substrings.splitPart(text, delimiter, clamp(position));
  }

  @SqlFunction(
      value = "string_to_array(text, text, text = null) -> text[]",
      help = "The fields between delimiters; those equal to the last argument are NULL.",
      strict = false)
  public static @Nullable ArrayValue split(
      @Nullable String text, @Nullable String delimiter, @Nullable String nullText) {
    return Substrings.toArrayWithNulls(text, delimiter, nullText);
  }

  @SqlFunction(value = "ascii(text) -> int8", help = "The code point of the first character.")
  public static long ascii(String text) {
    if (text.isEmpty()) {
      throw invalid("the input string must not be empty");
    }
    return text.codePointAt(0);
  }
}
