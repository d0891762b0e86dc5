package org.patois.postgresql.system;

import com.google.common.collect.ImmutableMap;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.patois.postgresql.input.InputText;
import org.patois.session.Session;
import org.patois.session.Setting;

/**
 * The settings that limit a wait for a lock and a whole statement, in milliseconds. Zero is off.
 */
public final class Timeouts {
  public static final Setting<Integer> LOCK = milliseconds("lock_timeout");
  public static final Setting<Integer> STATEMENT = milliseconds("statement_timeout");

  /** The milliseconds of each unit, the largest first. */
  private static final ImmutableMap<String, Double> UNITS =
      ImmutableMap.of("d", 864e5, "h", 36e5, "min", 6e4, "s", 1e3, "ms", 1.0, "us", 1e-3);

  private Timeouts() {}

  public static @Nullable Duration limit(Setting<Integer> setting, Session session) {
    int milliseconds = session.get(setting);
    return milliseconds == 0 ? null : Duration.ofMillis(milliseconds);
  }

  private static Setting<Integer> milliseconds(String name) {
    return new Setting<>(name, 0, (text, old) -> parse(name, text), Timeouts::show);
  }

  private static int parse(String name, String text) {
    Matcher amount =
        Pattern.compile(
                "\\s*+([-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?)\\s*+([a-z]*+)\\s*+")
            .matcher(text);
    Double unit =
        amount.matches() ? UNITS.get(amount.group(2).isEmpty() ? "ms" : amount.group(2)) : null;
    double value = unit == null ? -1 : Math.rint(Double.parseDouble(amount.group(1)) * unit);
    if (value < 0 || value > Integer.MAX_VALUE) {
      throw InputText.invalidSetting(name, text);
    }
    return (int) value;
  }

  private static String show(int milliseconds) {
    return UNITS.entrySet().stream()
        .filter(unit -> milliseconds > 0 && milliseconds % unit.getValue() == 0)
        .findFirst()
        .map(unit -> Math.round(milliseconds / unit.getValue()) + unit.getKey())
        .orElse("0");
  }
}
