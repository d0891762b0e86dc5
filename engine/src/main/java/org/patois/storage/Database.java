package org.patois.storage;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.profile.Family;
import org.patois.session.Session;

/** The committed state of a database, and the lock that its one writer holds. */
public final class Database {
  private static final Map<String, Database> NAMED = new ConcurrentHashMap<>();
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final Family family;

  /** Not a Lock: a connection may commit on another thread than the one on which it wrote. */
  private final Semaphore writer = new Semaphore(1, true);

  private volatile Snapshot committed = Snapshot.EMPTY;

  public Database(Family family) {
    this.family = family;
  }

  /** The database of a name, which lasts as long as the JVM. Its values are of one family. */
  public static Database named(String name, Family family) {
    Database database = NAMED.computeIfAbsent(name, key -> new Database(family));
    if (database.family != family) {
      throw SqlState.CONNECTION_FAILURE.error(
          "database \"%s\" holds %s data, and cannot be opened as %s",
          name, database.family.key(), family.key());
    }
    return database;
  }

  public Snapshot committed() {
    return committed;
  }

  public void lock(Session session, Duration wait) {
    long deadline = System.nanoTime() + wait.toNanos();
    while (!Uninterruptibles.tryAcquireUninterruptibly(
        writer, Math.min(POLL_NANOS, deadline - System.nanoTime()), TimeUnit.NANOSECONDS)) {
      session.checkCancelled();
      if (System.nanoTime() - deadline >= 0) {
        throw SqlState.LOCK_NOT_AVAILABLE.error(
            "database is locked: another transaction was still writing after %d ms",
            wait.toMillis());
      }
    }
  }

  /** Gives up the lock, and commits a state unless it is null. */
  public void unlock(@Nullable Snapshot result) {
    if (result != null) {
      committed = result;
    }
    writer.release();
  }
}
