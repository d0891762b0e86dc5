package org.patois.intrinsic;

import com.google.common.base.Ascii;
import org.patois.error.SqlState;
import org.patois.function.Library;
import org.patois.session.Setting;
import org.patois.type.DataType;

/** Declares the shared functions over one dialect's types. */
public final class CoreLibrary {
  /** When off, a backslash escapes in plain strings. */
  public static final Setting<Boolean> STANDARD_STRINGS =
      flag("standard_conforming_strings", true, "on", "off");

  public static final Setting<Boolean> FOREIGN_KEYS = flag("foreign_keys", false, "1", "0");

  private CoreLibrary() {}

  private static Setting<Boolean> flag(String name, boolean initial, String on, String off) {
    return new Setting<>(
        name, initial, (text, old) -> parseFlag(name, text), value -> value ? on : off);
  }

  private static boolean parseFlag(String name, String text) {
    return switch (Ascii.toLowerCase(text)) {
      case "on", "true", "yes", "1" -> true;
      case "off", "false", "no", "0" -> false;
      default ->
          throw SqlState.INVALID_PARAMETER_VALUE.error(
              "parameter \"%s\" requires a Boolean value", name);
    };
  }

  /** Starts a library in which the signatures' bool, text, int, bigint and double are these. */
  public static Library.Builder over(
      DataType bool, DataType text, DataType integer, DataType bigint, DataType real) {
    return Library.builder()
        .type(bool, "bool")
        .type(text, "text")
        .type(integer, "int")
        .type(bigint, "bigint")
        .type(real, "double")
        .declare(Conversions.class, RowFunctions.class, RankingFunctions.class, BareColumns.class);
  }
}
