package org.patois.intrinsic;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.session.Session;
import org.patois.session.Setting;

/** current_setting and set_config, which look their setting up when they run. */
public final class SettingFunctions {
  private SettingFunctions() {}

  /** A dialect's settings by name. */
  public record Finder(Function<String, Setting<?>> byName) {
    @Override
    public String toString() {
      return "settings";
    }
  }

  @SqlFunction(
      value = "$show(any, text, bool) -> text",
      volatility = Volatility.VOLATILE,
      help = "The text of a setting; if asked, NULL for one that is not defined.")
  public static @Nullable String show(
      Session session, Object finder, String name, boolean mayBeMissing) {
    try {
      return session.show(((Finder) finder).byName.apply(name));
    } catch (SqlError e) {
      if (mayBeMissing && e.is(SqlState.UNDEFINED_OBJECT)) {
        return null;
      }
      throw e;
    }
  }

  @SqlFunction(
      value = "$set(any, text, text, bool) -> text",
      strict = false,
      volatility = Volatility.VOLATILE,
      help = "Changes a setting, for the session or the transaction; NULL resets it.")
  public static String set(
      Session session,
      Object finder,
      @Nullable String name,
      @Nullable String text,
      @Nullable Boolean local) {
    if (name == null) {
      throw SqlState.NULL_VALUE_NOT_ALLOWED.error("SET requires parameter name");
    }
    Setting<?> setting = ((Finder) finder).byName.apply(name);
    session.configure(setting, text, Boolean.TRUE.equals(local));
    return session.show(setting);
  }
}
