package org.patois.postgresql.text;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;
import org.patois.postgresql.array.ArrayBuilder;
import org.patois.postgresql.number.IntegerOperators;
import org.patois.session.TextSearch;
import org.patois.type.ArrayValue;

/** Measuring, searching and cutting strings. Positions count code points from 1. */
public final class Substrings {
  private Substrings() {}

  @SqlFunction(
      value = {
        "length(text) -> int4",
        "char_length(text) -> int4",
        "character_length(text) -> int4"
      },
      help = "The number of characters.",
      safe = true)
  public static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  @SqlFunction(
      value = {
        "length(bpchar) -> int4",
        "char_length(bpchar) -> int4",
        "character_length(bpchar) -> int4"
      },
      help = "The number of characters before the trailing blanks.",
      safe = true)
  public static int unpaddedLength(String text) {
    return length(TextCasts.unpad(text));
  }

  @SqlFunction(
      value = {"octet_length(text) -> int4", "octet_length(bpchar) -> int4"},
      help = "The number of bytes in UTF-8.",
      safe = true)
  public static int octetLength(String text) {
    int bytes = text.length();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      bytes += c < 0x80 ? 0 : c < 0x800 || Character.isSurrogate(c) ? 1 : 2;
    }
    return bytes;
  }

  @SqlFunction(value = "bit_length(text) -> int4", help = "The number of bits in UTF-8.")
  public static int bitLength(String text) {
    return IntegerOperators.multiply(octetLength(text), 8);
  }

  /** The code points from one offset up to another. */
  public static String slice(String text, int start, int end) {
    if (length(text) == text.length()) {
      return text.substring(start, end);
    }
    int first = text.offsetByCodePoints(0, start);
    return text.substring(first, text.offsetByCodePoints(first, end - start));
  }

  @SqlFunction(
      value = {"substring(text, int4) -> text", "substr(text, int4) -> text"},
      help = "The characters from a position on.",
      safe = true)
  public static String from(String text, int position) {
    Span span = Span.from(position, length(text));
    return slice(text, span.start(), span.end());
  }

  @SqlFunction(
      value = {"substring(text, int4, int4) -> text", "substr(text, int4, int4) -> text"},
      help = "A number of characters from a position.")
  public static String substring(String text, int position, int count) {
    Span span = Span.of(position, count, length(text));
    return slice(text, span.start(), span.end());
  }

  @SqlFunction(
      value = "left(text, int4) -> text",
      help = "The first n characters; if n is negative, all but the last -n.",
      safe = true)
  public static String left(String text, int count) {
    int length = length(text);
    return slice(text, 0, count < 0 ? Math.max(0, length + count) : Math.min(count, length));
  }

  @SqlFunction(
      value = "right(text, int4) -> text",
      help = "The last n characters; if n is negative, all but the first -n.",
      safe = true)
  public static String right(String text, int count) {
    int length = length(text);
    return slice(text, Math.max(0, Math.min(count < 0 ? -count : length - count, length)), length);
  }

  @SqlFunction(
      value = "overlay(text, text, int4) -> text",
      help = "Writes a string over another, from a position.")
  public static String overlayWhole(String text, String placed, int position) {
    return overlay(text, placed, position, length(placed));
  }

  @SqlFunction(
      value = "overlay(text, text, int4, int4) -> text",
      help = "Replaces a number of characters from a position.")
  public static String overlay(String text, String placed, int position, int count) {
    int length = length(text);
    Span span = Span.replaced(position, count, length);
    return StringFunctions.concatenate(
        slice(text, 0, span.start()) + placed, slice(text, span.end(), length));
  }

  @SqlFunction(
      value = {"position(text, text) -> int4", "strpos(text, text) -> int4"},
      help = "Where the second string first occurs in the first, or 0.",
      safe = true)
  public static int position(String text, String sought) {
    int index = TextSearch.indexOf(text, sought, 0);
    return index < 0 ? 0 : text.codePointCount(0, index) + 1;
  }

  @SqlFunction(
      value = {"starts_with(text, text) -> bool", "^@(text, text) -> bool"},
      help = "Whether the first string begins with the second.",
      safe = true)
  public static boolean startsWith(String text, String prefix) {
    return text.startsWith(prefix);
  }

  @SqlFunction(value = "ltrim(text) -> text", help = "Removes leading blanks.", safe = true)
  public static String trimLeadingBlanks(String text) {
    return trimLeading(text, " ");
  }

  @SqlFunction(value = "rtrim(text) -> text", help = "Removes trailing blanks.", safe = true)
  public static String trimTrailingBlanks(String text) {
    return TextCasts.unpad(text);
  }

  @SqlFunction(value = "btrim(text) -> text", help = "Removes blanks from both ends.", safe = true)
  public static String trimBlanks(String text) {
    return trim(text, " ");
  }

  @SqlFunction(
      value = "ltrim(text, text) -> text",
      help = "Removes the given characters from the start.",
      safe = true)
  public static String trimLeading(String text, String characters) {
    int start = 0;
    while (start < text.length()
        && TextSearch.indexInSet(characters, text.codePointAt(start)) >= 0) {
      start += Character.charCount(text.codePointAt(start));
    }
    return text.substring(start);
  }

  @SqlFunction(
      value = "rtrim(text, text) -> text",
      help = "Removes the given characters from the end.",
      safe = true)
  public static String trimTrailing(String text, String characters) {
    int end = text.length();
    while (end > 0 && TextSearch.indexInSet(characters, text.codePointBefore(end)) >= 0) {
      end -= Character.charCount(text.codePointBefore(end));
    }
    return text.substring(0, end);
  }

  @SqlFunction(
      value = "btrim(text, text) -> text",
      help = "Removes the given characters from both ends.",
      safe = true)
  public static String trim(String text, String characters) {
    return trimTrailing(trimLeading(text, characters), characters);
  }

  @SqlFunction(
      value = "split_part(text, text, int4) -> text",
      help = "The nth field between delimiters; a negative n counts from the end.")
  public static String splitPart(String text, String delimiter, int position) {
    if (position == 0) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("field position must not be zero");
    }
    Iterable<String> fields = fields(text, delimiter);
    int index = position > 0 ? position - 1 : Iterables.size(fields) + position;
    return index < 0 ? "" : requireNonNull(Iterables.get(fields, index, ""));
  }

  private static Iterable<String> fields(String text, @Nullable String delimiter) {
    if (delimiter == null) {
      return () -> text.codePoints().mapToObj(Character::toString).iterator();
    }
    return delimiter.isEmpty() ? List.of(text) : TextSearch.split(text, delimiter);
  }

  @SqlFunction(
      value = "string_to_table(text, text) -> setof text",
      help = "The fields between delimiters; with a NULL delimiter, the characters.",
      strict = false,
      safe = true)
  public static Iterator<@Nullable String> toTable(
      @Nullable String text, @Nullable String delimiter) {
    return toTableWithNulls(text, delimiter, null);
  }

  @SqlFunction(
      value = "string_to_table(text, text, text) -> setof text",
      help = "The fields between delimiters, with NULL for those equal to the third argument.",
      strict = false,
      safe = true)
  public static Iterator<@Nullable String> toTableWithNulls(
      @Nullable String text, @Nullable String delimiter, @Nullable String nullText) {
    if (text == null || text.isEmpty()) {
      return Collections.emptyIterator();
    }
    Iterator<String> fields = fields(text, delimiter).iterator();
    return new Iterator<@Nullable String>() {
      @Override
      public boolean hasNext() {
        return fields.hasNext();
      }

      @Override
      public @Nullable String next() {
        String field = fields.next();
        return field.equals(nullText) ? null : field;
      }
    };
  }

  @SqlFunction(
      value = "string_to_array(text, text) -> text[]",
      help = "The fields between delimiters; with a NULL delimiter, the characters.",
      strict = false)
  public static @Nullable ArrayValue toArray(@Nullable String text, @Nullable String delimiter) {
    return toArrayWithNulls(text, delimiter, null);
  }

  @SqlFunction(
      value = "string_to_array(text, text, text) -> text[]",
      help = "The fields between delimiters, with NULL for those equal to the third argument.",
      strict = false)
  public static @Nullable ArrayValue toArrayWithNulls(
      @Nullable String text, @Nullable String delimiter, @Nullable String nullText) {
    return text == null ? null : ArrayBuilder.collect(toTableWithNulls(text, delimiter, nullText));
  }
}
