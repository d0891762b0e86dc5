package org.patois.postgresql.system;

import java.util.List;
import org.patois.concurrency.SessionLocks;
import org.patois.concurrency.TableLock;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.session.Session;

/** The advisory locks of section 9.28.10 of PostgreSQL's manual. One key never meets a pair. */
public final class AdvisoryLockFunctions {
  private AdvisoryLockFunctions() {}

  /** The name of the function tells the mode, and how long the lock lasts. */
  private static TableLock mode(CallSite site) {
    return site.name().endsWith("_shared") ? TableLock.SHARE : TableLock.EXCLUSIVE;
  }

  private static SessionLocks.Until until(CallSite site) {
    return site.name().contains("_xact_")
        ? SessionLocks.Until.TRANSACTION_ENDS
        : SessionLocks.Until.SESSION_ENDS;
  }

  @SqlFunction(
      value = {
        "pg_advisory_lock(int8) -> void",
        "pg_advisory_lock_shared(int8) -> void",
        "pg_advisory_xact_lock(int8) -> void",
        "pg_advisory_xact_lock_shared(int8) -> void"
      },
      help = "Waits for a lock on a key, for the session or (xact) the transaction.",
      volatility = Volatility.VOLATILE)
  public static String lock(Session session, CallSite site, long key) {
    session.locks().lock(key, mode(site), until(site));
    return "";
  }

  @SqlFunction(
      value = {
        "pg_advisory_lock(int4, int4) -> void",
        "pg_advisory_lock_shared(int4, int4) -> void",
        "pg_advisory_xact_lock(int4, int4) -> void",
        "pg_advisory_xact_lock_shared(int4, int4) -> void"
      },
      help = "Waits for a lock on a pair of keys, for the session or (xact) the transaction.",
      volatility = Volatility.VOLATILE)
  public static String lock(Session session, CallSite site, long first, long second) {
    session.locks().lock(List.of(first, second), mode(site), until(site));
    return "";
  }

  @SqlFunction(
      value = {
        "pg_try_advisory_lock(int8) -> bool",
        "pg_try_advisory_lock_shared(int8) -> bool",
        "pg_try_advisory_xact_lock(int8) -> bool",
        "pg_try_advisory_xact_lock_shared(int8) -> bool"
      },
      help = "Locks a key unless that takes a wait, and says whether it did.",
      volatility = Volatility.VOLATILE)
  public static boolean tryLock(Session session, CallSite site, long key) {
    return session.locks().tryLock(key, mode(site), until(site));
  }

  @SqlFunction(
      value = {
        "pg_try_advisory_lock(int4, int4) -> bool",
        "pg_try_advisory_lock_shared(int4, int4) -> bool",
        "pg_try_advisory_xact_lock(int4, int4) -> bool",
        "pg_try_advisory_xact_lock_shared(int4, int4) -> bool"
      },
      help = "Locks a pair of keys unless that takes a wait, and says whether it did.",
      volatility = Volatility.VOLATILE)
  public static boolean tryLock(Session session, CallSite site, long first, long second) {
    return session.locks().tryLock(List.of(first, second), mode(site), until(site));
  }

  @SqlFunction(
      value = {"pg_advisory_unlock(int8) -> bool", "pg_advisory_unlock_shared(int8) -> bool"},
      help = "Undoes one of the session's locks on a key; false if it has none.",
      volatility = Volatility.VOLATILE)
  public static boolean unlock(Session session, CallSite site, long key) {
    return session.locks().unlock(key, mode(site));
  }

  @SqlFunction(
      value = {
        "pg_advisory_unlock(int4, int4) -> bool",
        "pg_advisory_unlock_shared(int4, int4) -> bool"
      },
      help = "Undoes one of the session's locks on a pair of keys; false if it has none.",
      volatility = Volatility.VOLATILE)
  public static boolean unlock(Session session, CallSite site, long first, long second) {
    return session.locks().unlock(List.of(first, second), mode(site));
  }

  @SqlFunction(
      value = "pg_advisory_unlock_all() -> void",
      help = "Undoes all the session's advisory locks, but those of its transaction.",
      volatility = Volatility.VOLATILE)
  public static String unlockAll(Session session) {
    session.locks().unlockAll();
    return "";
  }
}
