package org.patois.cockroachdb.text;

import com.google.common.base.Strings;
import java.util.List;
import org.patois.function.CallSite;
import org.patois.function.SqlCast;
import org.patois.function.SqlFunction;
import org.patois.postgresql.binary.BitFunctions;

/** Operators and casts of bit arrays, which are strings of 0 and 1. */
public final class BitArrays {
  private BitArrays() {}

  @SqlFunction(
      value = {
        "&(varbit, varbit) -> varbit",
        "|(varbit, varbit) -> varbit",
        "#(varbit, varbit) -> varbit"
      },
      help = "Bitwise AND, OR and XOR.")
  public static String combine(CallSite site, String a, String b) {
    return site.name().equals("&")
        ? BitFunctions.and(a, b)
        : site.name().equals("|") ? BitFunctions.or(a, b) : BitFunctions.xor(a, b);
  }

  @SqlFunction(value = "~(varbit) -> varbit", help = "Bitwise NOT.", safe = true)
  public static String not(String bits) {
    return BitFunctions.not(bits);
  }

  @SqlFunction(
      value = {"<<(varbit, int8) -> varbit", ">>(varbit, int8) -> varbit"},
      help = "Shifts, keeping the length.",
      safe = true)
  public static String shift(CallSite site, String bits, long count) {
    return BitFunctions.shiftLeft(
        bits, (site.name().equals("<<") ? 1L : -1L) * StringSlices.clamp(count));
  }

  @SqlFunction(value = "||(varbit, varbit) -> varbit", help = "Concatenation.")
  public static String concatenate(String a, String b) {
    return BitFunctions.concatenate(a, b);
  }

  /** The low bits; without a width in the target, none. */
  @SqlCast("int8 -> varbit")
  public static String fromInt(CallSite site, long value) {
    List<Integer> modifiers = site.resultType().modifiers();
    int width = modifiers.isEmpty() ? 0 : modifiers.get(0);
    String bits = Strings.padStart(Long.toBinaryString(value), width, value < 0 ? '1' : '0');
    return bits.substring(bits.length() - width);
  }

  /** The low bits that the target holds, of which the highest is the sign. */
  @SqlCast(value = "varbit -> int8", safe = true)
  public static long toInt(CallSite site, String bits) {
    int unused =
        site.resultType().name().equals("int2")
            ? 48
            : site.resultType().name().equals("int4") ? 32 : 0;
    return Long.parseUnsignedLong("0" + bits.substring(Math.max(0, bits.length() - 64)), 2)
        << unused
        >> unused;
  }
}
