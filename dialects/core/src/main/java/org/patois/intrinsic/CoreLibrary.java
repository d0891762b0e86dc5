package org.patois.intrinsic;

import org.patois.function.Library;
import org.patois.session.Setting;
import org.patois.type.DataType;

/** Declares the shared functions over one dialect's types. */
public final class CoreLibrary {
  /** When off, a backslash escapes in plain strings. */
  public static final Setting<Boolean> STANDARD_STRINGS =
      Setting.flag("standard_conforming_strings", true, "on", "off");

  public static final Setting<Boolean> FOREIGN_KEYS = Setting.flag("foreign_keys", false, "1", "0");

  private CoreLibrary() {}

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
