package org.patois.postgresql.system;

import com.google.common.base.Ascii;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.Library;
import org.patois.postgresql.input.InputText;
import org.patois.session.Setting;

/** Settings that scripts and drivers touch, and that cannot change an answer. */
final class ServerSettings {
  private static final String PLAN_KINDS =
      "async_append bitmapscan gathermerge group_by_reordering hashagg hashjoin incremental_sort"
          + " indexonlyscan indexscan material memoize mergejoin nestloop parallel_append"
          + " parallel_hash partition_pruning presorted_aggregate seqscan sort tidscan";
  private static final List<String> MESSAGE_LEVELS =
      List.of(
          "debug5", "debug4", "debug3", "debug2", "debug1", "log", "info", "notice", "warning",
          "error");

  private static final List<String> MEMORY_UNITS = List.of("kB", "MB", "GB");

  private ServerSettings() {}

  static void register(Library.Builder builder) {
    Stream.of(PLAN_KINDS.split(" "))
        .forEach(kind -> builder.settings(flag("enable_" + kind, true)));
    builder.settings(
        flag("enable_partitionwise_aggregate", false),
        flag("enable_partitionwise_join", false),
        flag("row_security", true),
        pinned("default_tablespace", "", "()"),
        pinned("default_table_access_method", "heap", "heap"),
        pinned("xmloption", "content", "content"),
        pinned("idle_in_transaction_session_timeout", "0", "0"),
        pinned("transaction_timeout", "0", "0"),
        flag("geqo", true),
        flag("jit", true),
        count("from_collapse_limit", 8, 1),
        count("join_collapse_limit", 8, 1),
        count("max_parallel_workers_per_gather", 2, 0),
        new Setting<>("application_name", "", (text, old) -> text, text -> text),
        new Setting<>(
            "client_min_messages", "notice", (text, old) -> messageLevel(text), text -> text),
        pinned("client_encoding", "UTF8", "utf-?8|unicode"),
        SearchPath.SETTING,
        new Setting<>("work_mem", 4096L, (text, old) -> kilobytes(text), ServerSettings::memory),
        pinned("server_encoding", "UTF8", ""),
        pinned("server_version", "17.5", ""),
        pinned("server_version_num", "170005", ""));
  }

  private static Setting<Boolean> flag(String name, boolean initial) {
    return Setting.flag(name, initial, "on", "off");
  }

  private static Setting<Integer> count(String name, int initial, int least) {
    return new Setting<>(
        name,
        initial,
        (text, old) -> {
          Integer count = Ints.tryParse(text);
          if (count == null || count < least) {
            throw InputText.invalidSetting(name, text);
          }
          return count;
        },
        String::valueOf);
  }

  private static long kilobytes(String text) {
    Matcher size = Pattern.compile("(\\d{1,10}) *(kB|MB|GB|)").matcher(text);
    long kilobytes =
        size.matches()
            ? Long.parseLong(size.group(1)) << 10 * Math.max(0, MEMORY_UNITS.indexOf(size.group(2)))
            : 0;
    if (kilobytes < 64 || kilobytes > Integer.MAX_VALUE) {
      throw InputText.invalidSetting("work_mem", text);
    }
    return kilobytes;
  }

  private static String memory(long kilobytes) {
    int unit = Math.min(2, Long.numberOfTrailingZeros(kilobytes) / 10);
    return (kilobytes >> 10 * unit) + MEMORY_UNITS.get(unit);
  }

  private static String messageLevel(String text) {
    if (!MESSAGE_LEVELS.contains(Ascii.toLowerCase(text))) {
      throw InputText.invalidSetting("client_min_messages", text);
    }
    return Ascii.toLowerCase(text);
  }

  /** A setting that takes only other spellings of its value; with none, it is read-only. */
  private static Setting<String> pinned(String name, String value, String spellings) {
    return new Setting<>(
        name,
        value,
        (text, old) -> {
          if (spellings.isEmpty()) {
            throw SqlState.CANNOT_CHANGE_SETTING.error("parameter \"%s\" cannot be changed", name);
          } else if (!Ascii.toLowerCase(text).matches(spellings)) {
            throw SqlError.unsupported("a " + name + " other than " + value);
          }
          return value;
        },
        text -> text);
  }
}
