package org.patois.sqlite;

import com.google.common.base.Ascii;
import com.google.common.primitives.Ints;
import java.util.List;
import org.patois.error.SqlError;
import org.patois.session.Setting;

/** Pragmas that applications set on connecting, and that change no answer. */
final class StoragePragmas {
  private StoragePragmas() {}

  static Setting<?>[] all() {
    return new Setting<?>[] {
      level("synchronous", 2, List.of("off", "normal", "full", "extra")),
      level("temp_store", 0, List.of("default", "file", "memory")),
      new Setting<>("cache_size", -2000, (text, old) -> size(text), String::valueOf),
      BusyTimeout.SETTING,
      fixed("journal_mode", "memory"),
      fixed("encoding", "UTF-8")
    };
  }

  /** A choice that is set by its name or number, and shown as the number. */
  private static Setting<Integer> level(String name, int initial, List<String> levels) {
    return new Setting<>(
        name,
        initial,
        (text, old) -> {
          Integer number = Ints.tryParse(text);
          int level = number != null ? number : levels.indexOf(Ascii.toLowerCase(text));
          if (level < 0 || level >= levels.size()) {
            throw unsupported(name, text);
          }
          return level;
        },
        String::valueOf);
  }

  private static int size(String text) {
    Integer size = Ints.tryParse(text);
    if (size == null) {
      throw unsupported("cache_size", text);
    }
    return size;
  }

  private static Setting<String> fixed(String name, String value) {
    return new Setting<>(
        name,
        value,
        (text, old) -> {
          if (!Ascii.equalsIgnoreCase(text, value)) {
            throw unsupported(name, text);
          }
          return value;
        },
        text -> text);
  }

  private static SqlError unsupported(String name, String text) {
    return SqlError.unsupported("PRAGMA " + name + " = " + text);
  }
}
