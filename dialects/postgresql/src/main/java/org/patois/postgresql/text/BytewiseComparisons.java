package org.patois.postgresql.text;

import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.type.CodePointCollation;

/** The comparison operators that ignore collations. */
public final class BytewiseComparisons {
  private BytewiseComparisons() {}

  private static int compare(CallSite site, String a, String b) {
    return site.argumentType(0).is(TextFamily.BPCHAR)
        ? CodePointCollation.compareText(TextCasts.unpad(a), TextCasts.unpad(b))
        : CodePointCollation.compareText(a, b);
  }

  @SqlFunction(
      value = {"~<~(text, text) -> bool", "~<~(bpchar, bpchar) -> bool"},
      help = "Less, byte by byte.",
      safe = true)
  public static boolean less(CallSite site, String a, String b) {
    return compare(site, a, b) < 0;
  }

  @SqlFunction(
      value = {"~<=~(text, text) -> bool", "~<=~(bpchar, bpchar) -> bool"},
      help = "Less or equal, byte by byte.",
      safe = true)
  public static boolean lessOrEqual(CallSite site, String a, String b) {
    return compare(site, a, b) <= 0;
  }

  @SqlFunction(
      value = {"~>=~(text, text) -> bool", "~>=~(bpchar, bpchar) -> bool"},
      help = "Greater or equal, byte by byte.",
      safe = true)
  public static boolean greaterOrEqual(CallSite site, String a, String b) {
    return compare(site, a, b) >= 0;
  }

  @SqlFunction(
      value = {"~>~(text, text) -> bool", "~>~(bpchar, bpchar) -> bool"},
      help = "Greater, byte by byte.",
      safe = true)
  public static boolean greater(CallSite site, String a, String b) {
    return compare(site, a, b) > 0;
  }
}
