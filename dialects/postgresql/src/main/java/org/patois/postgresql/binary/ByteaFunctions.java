package org.patois.postgresql.binary;

import com.google.common.primitives.Bytes;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;
import org.patois.postgresql.number.IntegerOperators;
import org.patois.postgresql.text.Span;
import org.patois.postgresql.text.Substrings;
import org.patois.session.Limits;
import org.patois.session.TextSearch;

/** Functions on binary strings. */
public final class ByteaFunctions {
  private ByteaFunctions() {}

  /** A string with one character for each byte, so that text algorithms apply. */
  public static String asCharacters(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  public static byte[] fromCharacters(String characters) {
    return characters.getBytes(StandardCharsets.ISO_8859_1);
  }

  @SqlFunction(value = "||(bytea, bytea) -> bytea", help = "Concatenation.")
  public static byte[] concatenate(byte[] a, byte[] b) {
    Limits.checkValueSize((long) a.length + b.length);
    return Bytes.concat(a, b);
  }

  @SqlFunction(
      value = {"length(bytea) -> int4", "octet_length(bytea) -> int4"},
      help = "The number of bytes.",
      safe = true)
  public static int length(byte[] bytes) {
    return bytes.length;
  }

  @SqlFunction(value = "bit_length(bytea) -> int4", help = "The number of bits.")
  public static int bitLength(byte[] bytes) {
    return IntegerOperators.multiply(bytes.length, 8);
  }

  @SqlFunction(
      value = "bit_count(bytea) -> int8",
      help = "The number of bits that are set.",
      safe = true)
  public static long bitCount(byte[] bytes) {
    return BitSet.valueOf(bytes).cardinality();
  }

  @SqlFunction(
      value = {"substring(bytea, int4) -> bytea", "substr(bytea, int4) -> bytea"},
      help = "The bytes from a position on.",
      safe = true)
  public static byte[] from(byte[] bytes, int position) {
    return Arrays.copyOfRange(bytes, Span.from(position, bytes.length).start(), bytes.length);
  }

  @SqlFunction(
      value = {"substring(bytea, int4, int4) -> bytea", "substr(bytea, int4, int4) -> bytea"},
      help = "A number of bytes from a position.")
  public static byte[] substring(byte[] bytes, int position, int count) {
    Span span = Span.of(position, count, bytes.length);
    return Arrays.copyOfRange(bytes, span.start(), span.end());
  }

  @SqlFunction(
      value = "overlay(bytea, bytea, int4) -> bytea",
      help = "Writes bytes over others, from a position.")
  public static byte[] overlayWhole(byte[] bytes, byte[] placed, int position) {
    return overlay(bytes, placed, position, placed.length);
  }

  @SqlFunction(
      value = "overlay(bytea, bytea, int4, int4) -> bytea",
      help = "Replaces a number of bytes from a position.")
  public static byte[] overlay(byte[] bytes, byte[] placed, int position, int count) {
    return fromCharacters(
        Substrings.overlay(asCharacters(bytes), asCharacters(placed), position, count));
  }

  @SqlFunction(
      value = "position(bytea, bytea) -> int4",
      help = "Where the second string first occurs in the first, or 0.",
      safe = true)
  public static int position(byte[] bytes, byte[] sought) {
    return TextSearch.indexOf(bytes, sought) + 1;
  }

  @SqlFunction(
      value = "ltrim(bytea, bytea) -> bytea",
      help = "Removes the given bytes from the start.",
      safe = true)
  public static byte[] trimLeading(byte[] bytes, byte[] removed) {
    return fromCharacters(Substrings.trimLeading(asCharacters(bytes), asCharacters(removed)));
  }

  @SqlFunction(
      value = "rtrim(bytea, bytea) -> bytea",
      help = "Removes the given bytes from the end.",
      safe = true)
  public static byte[] trimTrailing(byte[] bytes, byte[] removed) {
    return fromCharacters(Substrings.trimTrailing(asCharacters(bytes), asCharacters(removed)));
  }

  @SqlFunction(
      value = "btrim(bytea, bytea) -> bytea",
      help = "Removes the given bytes from both ends.",
      safe = true)
  public static byte[] trim(byte[] bytes, byte[] removed) {
    return trimTrailing(trimLeading(bytes, removed), removed);
  }

  @SqlFunction(value = "get_byte(bytea, int4) -> int4", help = "The byte at an index from 0.")
  public static int getByte(byte[] bytes, int index) {
    checkIndex(index, bytes.length);
    return bytes[index] & 0xff;
  }

  @SqlFunction(
      value = "set_byte(bytea, int4, int4) -> bytea",
      help = "Changes the byte at an index from 0.")
  public static byte[] setByte(byte[] bytes, int index, int value) {
    checkIndex(index, bytes.length);
    byte[] changed = bytes.clone();
    changed[index] = (byte) value;
    return changed;
  }

  @SqlFunction(
      value = "get_bit(bytea, int8) -> int4",
      help = "The bit at an index from 0, counted from the low end of each byte.")
  public static int getBit(byte[] bytes, long index) {
    checkIndex(index, 8L * bytes.length);
    return bytes[(int) (index / 8)] >> (index % 8) & 1;
  }

  @SqlFunction(
      value = "set_bit(bytea, int8, int4) -> bytea",
      help = "Changes the bit at an index from 0, counted from the low end of each byte.")
  public static byte[] setBit(byte[] bytes, long index, int bit) {
    int flip = getBit(bytes, index) ^ checkBit(bit);
    int at = (int) (index / 8);
    return setByte(bytes, at, bytes[at] ^ flip << (index % 8));
  }

  static int checkBit(int bit) {
    if (bit != 0 && bit != 1) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("new bit must be 0 or 1");
    }
    return bit;
  }

  private static void checkIndex(long index, long size) {
    if (index < 0 || index >= size) {
      throw SqlState.ARRAY_SUBSCRIPT_ERROR.error(
          "index %d out of valid range, 0..%d", index, size - 1);
    }
  }

  @SqlFunction(
      value = "encode(bytea, text) -> text",
      help = "Writes bytes as base64, escape or hex.")
  public static String encode(byte[] bytes, String format) {
    return switch (format.toLowerCase(Locale.ROOT)) {
      case "base64" -> ByteEncodings.toBase64(bytes);
      case "escape" -> ByteEncodings.toEscaped(bytes, false);
      case "hex" -> ByteEncodings.toHex(bytes);
      default -> throw unknownFormat(format);
    };
  }

  @SqlFunction(
      value = "decode(text, text) -> bytea",
      help = "Reads bytes from base64, escape or hex.")
  public static byte[] decode(String text, String format) {
    return switch (format.toLowerCase(Locale.ROOT)) {
      case "base64" -> ByteEncodings.fromBase64(text);
      case "escape" -> ByteEncodings.fromEscaped(text);
      case "hex" -> ByteEncodings.fromHex(text);
      default -> throw unknownFormat(format);
    };
  }

  private static SqlError unknownFormat(String format) {
    return SqlState.INVALID_PARAMETER_VALUE.error("unrecognized encoding: \"%s\"", format);
  }
}
