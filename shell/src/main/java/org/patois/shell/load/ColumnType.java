package org.patois.shell.load;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An SQL type, and how a file spells its values.
 *
 * @param reader gives a cell's standard text; null if the cell is not of this type
 */
record ColumnType(String sql, Function<String, @Nullable String> reader) {
  static final ColumnType TEXT = new ColumnType("text", cell -> cell);

  /** Among other values than text, these stand for a missing one. */
  private static final Set<String> MISSING =
      Set.of("", "-", "\\n", "na", "n/a", "#n/a", "null", "none");

  static String trim(String cell) {
    return CharMatcher.whitespace().trimFrom(cell);
  }

  static boolean isMissing(String trimmed) {
    return trimmed.length() <= 4 && MISSING.contains(Ascii.toLowerCase(trimmed));
  }

  @Nullable String value(String cell) {
    if (this == TEXT) {
      return cell;
    }
    return isMissing(trim(cell)) ? null : reader.apply(trim(cell));
  }
}
