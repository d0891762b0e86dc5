package org.patois.postgresql.text;

import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.SqlCast;

/** Casts among the character types. */
public final class TextCasts {
  private static final int NAME_BYTES = 63;

  private TextCasts() {}

  @SqlCast(
      value = {
        "text -> varchar",
        "text -> bpchar",
        "varchar -> text",
        "varchar -> bpchar",
        "name -> text",
        "char -> text"
      },
      context = CastContext.IMPLICIT,
      safe = true)
  public static String relabel(String value) {
    return value;
  }

  @SqlCast(
      value = {"name -> varchar", "name -> bpchar", "char -> varchar", "char -> bpchar"},
      context = CastContext.ASSIGNMENT,
      safe = true)
  public static String relabelOnAssignment(String value) {
    return value;
  }

  /** Drops trailing blanks. */
  @SqlCast(
      value = {"bpchar -> text", "bpchar -> varchar"},
      context = CastContext.IMPLICIT,
      safe = true)
  public static String unpad(String value) {
    int end = value.length();
    while (end > 0 && value.charAt(end - 1) == ' ') {
      end--;
    }
    return value.substring(0, end);
  }

  /** Cuts to the whole characters that fit in an identifier. */
  @SqlCast(
      value = {"text -> name", "varchar -> name"},
      context = CastContext.IMPLICIT,
      safe = true)
  public static String toName(String value) {
    int bytes = 0;
    for (int at = 0; at < value.length(); ) {
      int c = value.codePointAt(at);
      bytes += c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
      if (bytes > NAME_BYTES) {
        return value.substring(0, at);
      }
      at += Character.charCount(c);
    }
    return value;
  }

  @SqlCast(value = "bpchar -> name", context = CastContext.IMPLICIT, safe = true)
  public static String paddedToName(String value) {
    return unpad(toName(value));
  }

  @SqlCast(
      value = {"text -> char", "varchar -> char", "bpchar -> char"},
      context = CastContext.ASSIGNMENT,
      safe = true)
  public static String toSingleByte(String value) {
    return SingleByteCodec.ofByte(SingleByteCodec.toByte(value));
  }

  @SqlCast(value = "char -> int4", safe = true)
  public static int singleByteToInteger(String value) {
    return (byte) SingleByteCodec.toByte(value);
  }

  @SqlCast("int4 -> char")
  public static String integerToSingleByte(int value) {
    if (value != (byte) value) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("\"char\" out of range");
    }
    return SingleByteCodec.ofByte(value & 0xff);
  }
}
