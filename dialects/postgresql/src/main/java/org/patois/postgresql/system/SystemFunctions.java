package org.patois.postgresql.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.session.Session;
import org.patois.type.ArrayValue;

/** Session information, and functions that count NULLs. */
public final class SystemFunctions {
  private SystemFunctions() {}

  @SqlFunction(
      value = {
        "current_user() -> name",
        "session_user() -> name",
        "user() -> name",
        "current_role() -> name"
      },
      help = "The user, which is always postgres.",
      volatility = Volatility.STABLE,
      safe = true)
  public static String currentUser() {
    return "postgres";
  }

  @SqlFunction(
      value = "current_schema() -> name",
      help = "The schema that holds new tables.",
      volatility = Volatility.STABLE,
      safe = true)
  public static String currentSchema(Session session) {
    return SearchPath.of(session).get(0);
  }

  @SqlFunction(
      value = {"current_database() -> name", "current_catalog() -> name"},
      help = "The name of the database.",
      safe = true)
  public static String currentDatabase(Session session) {
    return session.database();
  }

  @SqlFunction(
      value = "version() -> text",
      help = "The release of PostgreSQL that is followed.",
      volatility = Volatility.STABLE,
      safe = true)
  public static String version() {
    return "PostgreSQL 17.5 (Patois)";
  }

  @SqlFunction(
      value = {"getdatabaseencoding() -> name", "pg_client_encoding() -> name"},
      help = "The encoding of text, which is always UTF8.",
      volatility = Volatility.STABLE,
      safe = true)
  public static String encoding() {
    return "UTF8";
  }

  @SqlFunction(
      value = "num_nulls(variadic any) -> int4",
      help = "The number of arguments that are NULL.",
      strict = false,
      safe = true)
  public static @Nullable Integer countNulls(@Nullable Object @Nullable [] values) {
    return values == null ? null : Collections.frequency(Arrays.asList(values), null);
  }

  @SqlFunction(
      value = "num_nonnulls(variadic any) -> int4",
      help = "The number of arguments that are not NULL.",
      strict = false,
      safe = true)
  public static @Nullable Integer countNonNulls(@Nullable Object @Nullable [] values) {
    return values == null
        ? null
        : values.length - Collections.frequency(Arrays.asList(values), null);
  }

  @SqlFunction(
      value = "current_schemas(bool) -> name[]",
      help = "The schemas that are searched; if asked, with the implicit one.",
      volatility = Volatility.STABLE,
      safe = true)
  public static ArrayValue currentSchemas(Session session, boolean withImplicit) {
    List<String> schemas = new ArrayList<>(withImplicit ? List.of("pg_catalog") : List.of());
    schemas.addAll(SearchPath.of(session));
    return ArrayValue.of(List.copyOf(schemas));
  }

  @SqlFunction(
      value = "system_user() -> text",
      help = "NULL, since nobody is authenticated.",
      volatility = Volatility.STABLE,
      safe = true)
  public static @Nullable String systemUser() {
    return null;
  }

  @SqlFunction(
      value = "pg_sleep(float8) -> void",
      help = "Waits some seconds.",
      volatility = Volatility.VOLATILE)
  public static String sleep(Session session, double seconds) {
    long start = System.nanoTime();
    while (System.nanoTime() - start < seconds * 1e9) {
      session.checkCancelled();
      LockSupport.parkNanos(1_000_000);
    }
    return "";
  }

  @SqlFunction(
      value = "pg_backend_pid() -> int4",
      help = "The number of this session.",
      volatility = Volatility.STABLE)
  public static int sessionNumber(Session session) {
    return session.locks().sessionNumber();
  }

  @SqlFunction(
      value = "pg_blocking_pids(int4) -> int4[]",
      help = "The sessions for whose locks one is waiting.",
      volatility = Volatility.VOLATILE)
  public static ArrayValue blockers(Session session, int other) {
    return ArrayValue.of(session.locks().blockersOf(other));
  }
}
