package org.patois.postgresql.bool;

import org.patois.function.CastContext;
import org.patois.function.SqlCast;
import org.patois.function.SqlFunction;

/** Casts of booleans, and their operators as functions. */
public final class BooleanFunctions {
  private BooleanFunctions() {}

  @SqlCast(value = "bool -> int4", safe = true)
  public static int toInteger(boolean value) {
    return value ? 1 : 0;
  }

  @SqlCast(value = "int4 -> bool", safe = true)
  public static boolean fromInteger(int value) {
    return value != 0;
  }

  @SqlCast(
      value = {"bool -> text", "bool -> varchar", "bool -> bpchar"},
      context = CastContext.ASSIGNMENT,
      safe = true)
  public static String toText(boolean value) {
    return value ? "true" : "false";
  }

  @SqlFunction(
      value = "booleq(bool, bool) -> bool",
      help = "Whether two booleans are equal.",
      safe = true)
  public static boolean equal(boolean a, boolean b) {
    return a == b;
  }

  @SqlFunction(
      value = "boolne(bool, bool) -> bool",
      help = "Whether two booleans differ.",
      safe = true)
  public static boolean differ(boolean a, boolean b) {
    return a != b;
  }

  @SqlFunction(
      value = "booland_statefunc(bool, bool) -> bool",
      help = "AND, but NULL if either side is.",
      safe = true)
  public static boolean both(boolean a, boolean b) {
    return a && b;
  }

  @SqlFunction(
      value = "boolor_statefunc(bool, bool) -> bool",
      help = "OR, but NULL if either side is.",
      safe = true)
  public static boolean either(boolean a, boolean b) {
    return a || b;
  }
}
