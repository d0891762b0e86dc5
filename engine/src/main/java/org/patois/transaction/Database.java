package org.patois.transaction;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.eval.Frame;
import org.patois.profile.Family;
import org.patois.storage.Snapshot;

/**
 * The committed state of a database, and what its connections share to keep out of each other's
 * way.
 */
public final class Database {
  private static final Map<String, Database> NAMED = new ConcurrentHashMap<>();

  final Locks locks = new Locks();
  final Serializer serializer = new Serializer();
  private final Family family;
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

  /** Publishes a transaction's changes, over whatever has been committed since it made them. */
  synchronized void commit(Snapshot changes, @Nullable Participant serial, Frame frame) {
    Snapshot merged = changes.rebased(committed, frame);
    if (serial == null) {
      committed = merged.committed();
    } else {
      serializer.commit(serial, () -> committed = merged.committed());
    }
  }
}
