package org.patois.engine;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.patois.client.Client;
import org.patois.error.SqlState;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.storage.Database;
import org.patois.storage.Snapshot;

/**
 * A connection's view of its database. Reads see what was committed when their statement started.
 * The first write takes the database's lock, and from then on the connection works on its own
 * state.
 */
final class Transaction {
  private final Database database;
  private final Session session;
  private final Client client;
  private final Deque<Savepoint> savepoints = new ArrayDeque<>();

  /** The state with this transaction's writes; null until it has the lock. */
  private @Nullable Snapshot working;

  /** For a serializable transaction, the state that it has been reading. */
  private @Nullable Snapshot pinned;

  /** The settings to go back to after ROLLBACK, and after COMMIT, which ends SET LOCAL. */
  private Map<Setting<?>, Object> settingsBefore;

  private Map<Setting<?>, Object> settingsAfter;

  /** What puts back the changes that are not part of a snapshot, the latest first. */
  private final Deque<Runnable> undoing = new ArrayDeque<>();

  private boolean open;
  private boolean failed;
  private boolean serializable;
  private boolean readOnly;

  /** Whether changes are refused in every transaction of the connection. */
  private boolean refusesChanges;

  private record Savepoint(
      String name,
      @Nullable Snapshot state,
      Map<Setting<?>, Object> settings,
      Map<Setting<?>, Object> settingsAfter,
      int undoings,
      boolean opened) {}

  Transaction(Database database, Session session, Client client) {
    this.client = client;
    this.database = database;
    this.session = session;
    this.settingsBefore = session.settings();
    this.settingsAfter = settingsBefore;
  }

  boolean isOpen() {
    return open;
  }

  boolean hasFailed() {
    return failed;
  }

  void fail() {
    failed = open;
  }

  void begin(boolean oneSnapshot, boolean withoutWrites) {
    open = true;
    serializable = oneSnapshot;
    readOnly = withoutWrites;
  }

  Snapshot read() {
    if (serializable && pinned == null) {
      pinned = database.committed();
    }
    return working != null ? working : pinned != null ? pinned : database.committed();
  }

  Snapshot write() {
    if (readOnly || refusesChanges) {
      throw SqlState.READ_ONLY_TRANSACTION.error("cannot change data in a read-only transaction");
    }
    return working != null ? working : lock(client.lockWait(session));
  }

  /** Becomes the database's writer, even on a connection that refuses changes. */
  Snapshot lock(Duration wait) {
    if (working == null) {
      database.lock(session, wait);
      if (pinned != null && pinned != database.committed()) {
        database.unlock(null);
        throw SqlState.SERIALIZATION_FAILURE.error(
            "could not serialize access due to concurrent update");
      }
      working = database.committed();
    }
    return working;
  }

  void keep(Snapshot state) {
    working = state;
  }

  /** Changes settings, for the session or only until the transaction ends. */
  void configure(Runnable change, boolean local) {
    Map<Setting<?>, Object> current = session.settings();
    if (!local) {
      session.restore(settingsAfter);
      change.run();
      settingsAfter = session.settings();
      session.restore(current);
    }
    change.run();
  }

  void onRollback(Runnable undo) {
    undoing.push(undo);
  }

  private void undoTo(int kept) {
    while (undoing.size() > kept) {
      undoing.pop().run();
    }
  }

  void end(boolean commit) {
    if (!commit) {
      undoTo(0);
    }
    undoing.clear();
    if (working != null) {
      database.unlock(commit ? working : null);
    }
    settingsBefore = commit ? settingsAfter : settingsBefore;
    settingsAfter = settingsBefore;
    session.restore(settingsBefore);
    savepoints.clear();
    working = null;
    pinned = null;
    open = false;
    failed = false;
    serializable = false;
    readOnly = false;
  }

  /** Sets a savepoint. Outside a transaction it opens one, which its release commits. */
  void save(String name) {
    savepoints.push(
        new Savepoint(name, working, session.settings(), settingsAfter, undoing.size(), !open));
    open = true;
  }

  boolean hasSavepoint(String name) {
    return savepoints.stream().anyMatch(savepoint -> savepoint.name.equals(name));
  }

  private Savepoint unwindTo(String name) {
    while (!savepoints.element().name.equals(name)) {
      savepoints.pop();
    }
    return savepoints.element();
  }

  /** Whether a savepoint is the one that opened the transaction. */
  boolean wasOpenedBy(String name) {
    return savepoints.stream()
        .filter(savepoint -> savepoint.name.equals(name))
        .findFirst()
        .orElseThrow()
        .opened;
  }

  void release(String name) {
    unwindTo(name);
    savepoints.pop();
  }

  void rollBackTo(String name) {
    Savepoint savepoint = unwindTo(name);
    undoTo(savepoint.undoings);
    if (working != null && savepoint.state == null) {
      database.unlock(null);
    }
    working = savepoint.state;
    session.restore(savepoint.settings);
    settingsAfter = savepoint.settingsAfter;
    failed = false;
  }

  void refuseChanges(boolean refuse) {
    refusesChanges = refuse;
  }
}
