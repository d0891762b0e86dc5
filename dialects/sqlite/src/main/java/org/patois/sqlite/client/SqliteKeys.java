package org.patois.sqlite.client;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import java.time.ZoneId;
import java.util.List;
import org.patois.client.ConnectionOptions;
import org.patois.client.DriverKeys;
import org.patois.session.Limits;

/** The pragmas that sqlite-jdbc takes on connecting, and the parameters of SQLite's own URIs. */
final class SqliteKeys extends DriverKeys {
  private static final String FILES_AND_TUNING =
      """
      automatic_index cache_spill default_cache_size empty_result_callback fullsync
      incremental_vacuum journal_mode journal_size_limit legacy_file_format limit_worker_threads
      locking_mode mmap_size page_size secure_delete shared_cache temp_store_directory
      wal_autocheckpoint user password hexkey_mode cache modeof nolock psow vfs
      """;

  /** About extensions, triggers and ATTACH, each of which is an error where it is used. */
  private static final String WITHOUT_SUBJECT =
      "enable_load_extension recursive_triggers limit_trigger_depth limit_attached";

  /** SQLITE_OPEN_READONLY. */
  private static final int OPEN_READ_ONLY = 1;

  private final ConnectionOptions options;
  private SqliteDates dates = SqliteDates.DEFAULT;

  SqliteKeys(ConnectionOptions options) {
    this.options = options;
    for (String pragma : List.of("foreign_keys", "case_sensitive_like")) {
      honour(pragma, value -> options.set(pragma, isOn(value) ? "on" : "off"));
    }
    for (String pragma : List.of("busy_timeout", "cache_size", "synchronous", "temp_store")) {
      honour(pragma, value -> options.set(pragma, unquoted(value)));
    }
    honour("date_class", value -> use(dates.storedAs(oneOf(value, "integer", "real", "text"))));
    honour(
        "date_precision",
        value -> use(dates.inSeconds(oneOf(value, "seconds", "milliseconds").equals("seconds"))));
    honour("date_string_format", value -> use(dates.withPattern(value)));
    honour(
        "transaction_mode",
        value ->
            options.setLocksOnBegin(
                !oneOf(value, "deferred", "immediate", "exclusive").equals("deferred")));
    honour("jdbc.get_generated_keys", value -> options.setKeepsGeneratedKeys(isOn(value)));
    honour("open_mode", value -> options.forbidWritesIf((count(value) & OPEN_READ_ONLY) != 0));
    honour(
        "mode",
        value -> options.forbidWritesIf(oneOf(value, "ro", "rw", "rwc", "memory").equals("ro")));
    honour("immutable", value -> options.forbidWritesIf(isOn(value)));

    accept(FILES_AND_TUNING + WITHOUT_SUBJECT);
    // It lets setReadOnly be called on an open connection, as it always may be here.
    accept("jdbc.explicit_readonly");
    acceptIf(
        """
        count_changes defer_foreign_keys full_column_names legacy_alter_table read_uncommitted
        reverse_unordered_selects
        """,
        value -> !isOn(value));
    acceptIf("short_column_names", SqliteKeys::isOn);
    acceptIf("encoding", value -> unquoted(value).matches("(?i)utf-?8"));
    acceptIf("user_version application_id", "0"::equals);
    acceptLimit("limit_length", Limits.VALUE_SIZE);
    acceptLimit("limit_sql_length", Limits.STATEMENT_SIZE);
    acceptLimit("limit_expr_depth", Limits.NESTING);
    acceptLimit("limit_column", 2_000);
    acceptLimit("limit_compound_select", 500);
    acceptLimit("limit_function_arg", 100);
    acceptLimit("limit_like_pattern_length", 50_000);
    acceptLimit("limit_variable_number", 32_766);
    acceptLimit("limit_vdbe_op", 250_000_000);
    acceptLimit("limit_page_count max_page_count", 1_073_741_823);
  }

  /** A limit cannot be lowered below its usual value. A negative number leaves it as it is. */
  private void acceptLimit(String keys, long usual) {
    acceptIf(
        keys,
        value -> {
          Long limit = Longs.tryParse(value);
          return limit != null && (limit < 0 || limit >= usual);
        });
  }

  private void use(SqliteDates changed) {
    dates = changed;
    options.setValues(new SqliteValues(changed));
  }

  private static String unquoted(String value) {
    return CharMatcher.anyOf("'\"").trimFrom(value);
  }

  private static boolean isOn(String value) {
    Long number = Longs.tryParse(unquoted(value));
    return number != null
        ? number > 0
        : oneOf(unquoted(value), "on", "true", "yes", "off", "false", "no").matches("on|true|yes");
  }

  @Override
  public String nameInUrl(String written) {
    return Ascii.toLowerCase(written);
  }

  /** sqlite-jdbc decodes nothing: a date's pattern may hold a blank, a plus or a per cent sign. */
  @Override
  public String valueInUrl(String written) {
    return written;
  }

  @Override
  public boolean urlOverridesProperties() {
    return false;
  }

  @Override
  public String zoneName(ZoneId zone) {
    return zone.getId();
  }
}
