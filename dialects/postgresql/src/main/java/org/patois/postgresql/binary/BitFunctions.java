package org.patois.postgresql.binary;

import java.util.List;
import java.util.function.IntBinaryOperator;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.CastContext;
import org.patois.function.SqlCast;
import org.patois.function.SqlFunction;
import org.patois.postgresql.number.BigintOperators;
import org.patois.postgresql.number.IntegerOperators;
import org.patois.postgresql.text.StringFunctions;
import org.patois.postgresql.text.Substrings;
import org.patois.session.TextSearch;

/** Operators, functions and casts of bit strings. */
public final class BitFunctions {
  private BitFunctions() {}

  @SqlCast(
      value = {"bit -> varbit", "varbit -> bit"},
      context = CastContext.IMPLICIT,
      safe = true)
  public static String relabel(String bits) {
    return bits;
  }

  /** Takes the low bits, or extends the sign, to the length of the target. */
  @SqlCast(
      value = {"int4 -> bit", "int8 -> bit"},
      safe = true)
  public static String fromInteger(CallSite site, long value) {
    List<Integer> modifiers = site.resultType().modifiers();
    StringBuilder bits = new StringBuilder();
    for (int bit = modifiers.isEmpty() ? 0 : modifiers.get(0) - 1; bit >= 0; bit--) {
      bits.append(value >> Math.min(bit, Long.SIZE - 1) & 1);
    }
    return bits.toString();
  }

  @SqlCast("bit -> int4")
  public static int toInteger(String bits) {
    if (bits.length() > Integer.SIZE) {
      throw IntegerOperators.outOfRange();
    }
    return (int) toBigint(bits);
  }

  @SqlCast("bit -> int8")
  public static long toBigint(String bits) {
    if (bits.length() > Long.SIZE) {
      throw BigintOperators.outOfRange();
    }
    return bits.isEmpty() ? 0 : Long.parseUnsignedLong(bits, 2);
  }

  @SqlFunction(value = "&(bit, bit) -> bit", help = "Bitwise AND of strings of one length.")
  public static String and(String a, String b) {
    return combine(a, b, "AND", (x, y) -> x & y);
  }

  @SqlFunction(value = "|(bit, bit) -> bit", help = "Bitwise OR of strings of one length.")
  public static String or(String a, String b) {
    return combine(a, b, "OR", (x, y) -> x | y);
  }

  @SqlFunction(
      value = "#(bit, bit) -> bit",
      help = "Bitwise exclusive OR of strings of one length.")
  public static String xor(String a, String b) {
    return combine(a, b, "XOR", (x, y) -> x ^ y);
  }

  @SqlFunction(value = "~(bit) -> bit", help = "Bitwise NOT.", safe = true)
  public static String not(String bits) {
    return combine(bits, bits, "NOT", (x, y) -> ~x);
  }

  private static String combine(String a, String b, String name, IntBinaryOperator operation) {
    if (a.length() != b.length()) {
      throw SqlState.STRING_DATA_LENGTH_MISMATCH.error(
          "cannot %s bit strings of different sizes", name);
    }
    StringBuilder bits = new StringBuilder(a.length());
    for (int i = 0; i < a.length(); i++) {
      bits.append(operation.applyAsInt(a.charAt(i), b.charAt(i)) & 1);
    }
    return bits.toString();
  }

  @SqlFunction(
      value = "<<(bit, int4) -> bit",
      help = "Shifts bits to the left, keeping the length.",
      safe = true)
  public static String shiftLeft(String bits, long count) {
    int shift = (int) Math.min(Math.abs(count), bits.length());
    return count < 0
        ? "0".repeat(shift) + bits.substring(0, bits.length() - shift)
        : bits.substring(shift) + "0".repeat(shift);
  }

  @SqlFunction(
      value = ">>(bit, int4) -> bit",
      help = "Shifts bits to the right, keeping the length.",
      safe = true)
  public static String shiftRight(String bits, long count) {
    return shiftLeft(bits, -count);
  }

  @SqlFunction(value = "||(varbit, varbit) -> varbit", help = "Concatenation.")
  public static String concatenate(String a, String b) {
    return StringFunctions.concatenate(a, b);
  }

  @SqlFunction(
      value = {"length(bit) -> int4", "bit_length(bit) -> int4"},
      help = "The number of bits.",
      safe = true)
  public static int length(String bits) {
    return bits.length();
  }

  @SqlFunction(
      value = "octet_length(bit) -> int4",
      help = "The number of bytes that hold the bits.",
      safe = true)
  public static int octetLength(String bits) {
    return (bits.length() + 7) / 8;
  }

  @SqlFunction(
      value = "bit_count(bit) -> int8",
      help = "The number of bits that are set.",
      safe = true)
  public static long bitCount(String bits) {
    return bits.chars().filter(c -> c == '1').count();
  }

  @SqlFunction(
      value = "substring(bit, int4) -> bit",
      help = "The bits from a position on.",
      safe = true)
  public static String from(String bits, int position) {
    return Substrings.from(bits, position);
  }

  @SqlFunction(
      value = "substring(bit, int4, int4) -> bit",
      help = "A number of bits from a position.")
  public static String substring(String bits, int position, int count) {
    return Substrings.substring(bits, position, count);
  }

  @SqlFunction(
      value = "overlay(bit, bit, int4) -> bit",
      help = "Writes bits over others, from a position.")
  public static String overlayWhole(String bits, String placed, int position) {
    return Substrings.overlayWhole(bits, placed, position);
  }

  @SqlFunction(
      value = "overlay(bit, bit, int4, int4) -> bit",
      help = "Replaces a number of bits from a position.")
  public static String overlay(String bits, String placed, int position, int count) {
    return Substrings.overlay(bits, placed, position, count);
  }

  @SqlFunction(
      value = "position(bit, bit) -> int4",
      help = "Where the second string first occurs in the first, or 0.",
      safe = true)
  public static int position(String bits, String sought) {
    return bits.isEmpty() ? 0 : TextSearch.indexOf(bits, sought, 0) + 1;
  }

  @SqlFunction(value = "get_bit(bit, int4) -> int4", help = "The bit at an index from 0.")
  public static int getBit(String bits, int index) {
    checkIndex(bits, index);
    return bits.charAt(index) - '0';
  }

  @SqlFunction(
      value = "set_bit(bit, int4, int4) -> bit",
      help = "Changes the bit at an index from 0.")
  public static String setBit(String bits, int index, int bit) {
    checkIndex(bits, index);
    return bits.substring(0, index) + ByteaFunctions.checkBit(bit) + bits.substring(index + 1);
  }

  private static void checkIndex(String bits, int index) {
    if (index < 0 || index >= bits.length()) {
      throw SqlState.ARRAY_SUBSCRIPT_ERROR.error(
          "bit index %d out of valid range (0..%d)", index, bits.length() - 1);
    }
  }
}
