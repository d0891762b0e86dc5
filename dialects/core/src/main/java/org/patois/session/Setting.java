package org.patois.session;

import com.google.common.base.Ascii;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.patois.error.SqlState;

/**
 * A run-time parameter, changed by SET or PRAGMA.
 *
 * @param name as SHOW spells it; looked up without regard to case
 * @param initial the value in a new session
 * @param parser reads new text, given the value so far; throws an SqlError on bad text
 * @param printer the text that SHOW gives
 */
public record Setting<T>(
    String name, T initial, BiFunction<String, T, T> parser, Function<T, String> printer) {

  /** A setting that is on or off, with the words that show it. */
  public static Setting<Boolean> flag(String name, boolean initial, String on, String off) {
    return new Setting<>(
        name, initial, (text, old) -> parseFlag(name, text), value -> value ? on : off);
  }

  private static boolean parseFlag(String name, String text) {
    return switch (Ascii.toLowerCase(text)) {
      case "on", "true", "yes", "t", "y", "1" -> true;
      case "off", "false", "no", "f", "n", "0" -> false;
      default ->
          throw SqlState.INVALID_PARAMETER_VALUE.error(
              "parameter \"%s\" requires a Boolean value", name);
    };
  }

  /** An application's own setting, such as {@code app.user}, which exists once it has been set. */
  public static Setting<String> custom(String name) {
    return new Setting<>(name, "", (text, old) -> text, text -> text);
  }

  boolean isCustom() {
    return name.contains(".");
  }
}
