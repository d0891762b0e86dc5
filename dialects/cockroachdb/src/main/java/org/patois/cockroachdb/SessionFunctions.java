package org.patois.cockroachdb;

import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.patois.cockroachdb.text.BinaryFunctions;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.postgresql.system.SearchPath;
import org.patois.postgresql.system.SystemFunctions;
import org.patois.session.Session;
import org.patois.type.ArrayValue;

/** Session information, and generators of identifiers. */
public final class SessionFunctions {
  /** 2015-01-01, from which row ids count. */
  private static final long ROW_ID_EPOCH_MILLIS = 1_420_070_400_000L;

  private static final AtomicLong LAST_TICK = new AtomicLong();

  private SessionFunctions() {}

  @SqlFunction(
      value = {"current_user() -> text", "session_user() -> text"},
      help = "The user, which is always root.",
      volatility = Volatility.STABLE,
      safe = true)
  public static String currentUser() {
    return "root";
  }

  @SqlFunction(
      value = "current_schema() -> text",
      help = "The schema that holds new tables.",
      volatility = Volatility.STABLE,
      safe = true)
  public static String currentSchema(Session session) {
    return SearchPath.of(session).get(0);
  }

  @SqlFunction(
      value = "current_schemas(bool) -> text[]",
      help = "The search path, with or without the implicit schema.",
      volatility = Volatility.STABLE,
      safe = true)
  public static ArrayValue currentSchemas(Session session, boolean implicit) {
    return SystemFunctions.currentSchemas(session, implicit);
  }

  @SqlFunction(
      value = "current_database() -> text",
      help = "The name of the database.",
      safe = true)
  public static String currentDatabase(Session session) {
    return session.database();
  }

  @SqlFunction(
      value = "version() -> text",
      help = "The release of CockroachDB that is followed.",
      volatility = Volatility.STABLE,
      safe = true)
  public static String version() {
    return "CockroachDB v19.2.10 (Patois)";
  }

  @SqlFunction(
      value = "unique_rowid() -> int8",
      help = "A rising id: a time in tens of microseconds, then 15 bits for the node.",
      volatility = Volatility.VOLATILE,
      safe = true)
  public static long uniqueRowId() {
    long now = (System.currentTimeMillis() - ROW_ID_EPOCH_MILLIS) * 100;
    return LAST_TICK.updateAndGet(last -> Math.max(now, last + 1)) << 15 | 1;
  }

  @SqlFunction(
      value = "gen_random_uuid() -> uuid",
      help = "A random UUID.",
      volatility = Volatility.VOLATILE,
      safe = true)
  public static UUID randomUuid() {
    return UUID.randomUUID();
  }

  @SqlFunction(
      value = {"uuid_v4() -> bytea", "experimental_uuid_v4() -> bytea"},
      help = "The bytes of a random UUID.",
      volatility = Volatility.VOLATILE,
      safe = true)
  public static byte[] randomUuidBytes() {
    return BinaryFunctions.uuidToBytes(UUID.randomUUID());
  }
}
