package org.patois.engine;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import org.patois.catalog.Catalog;
import org.patois.concurrency.Isolation;
import org.patois.concurrency.TransactionMode;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.profile.Switch;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.storage.Snapshot;
import org.patois.transaction.Database;
import org.patois.transaction.Workspace;
import org.patois.typing.Dialect;
import org.patois.typing.TransactionSettings;

/**
 * A connection's transaction as statements steer it: its mode, its savepoints and the settings that
 * they restore. Its data and locks are in its {@link Workspace}.
 */
final class Transaction {
  final Workspace workspace;
  private final Session session;

  /** Whether the profile has no other isolation level than the strictest. */
  private final boolean alwaysSerializable;

  private final Deque<Savepoint> savepoints = new ArrayDeque<>();

  /** The settings to go back to after ROLLBACK, and after COMMIT, which ends SET LOCAL. */
  private Map<Setting<?>, Object> settingsBefore;

  private Map<Setting<?>, Object> settingsAfter;

  /** What puts back the changes that are not part of a snapshot, the latest first. */
  private final Deque<Runnable> undoing = new ArrayDeque<>();

  private boolean open;
  private boolean failed;

  private record Savepoint(
      String name,
      Workspace.Savepoint data,
      Map<Setting<?>, Object> settings,
      Map<Setting<?>, Object> settingsAfter,
      int undoings,
      boolean readOnly,
      boolean opened) {}

  Transaction(Database database, Session session, Dialect dialect) {
    this.workspace =
        new Workspace(database, session, dialect.profile(), dialect.transactionRules());
    this.session = session;
    this.alwaysSerializable = dialect.profile().has(Switch.SERIALIZABLE);
    this.settingsBefore = session.settings();
    this.settingsAfter = settingsBefore;
    session.setLocks(workspace.locks());
    session.showFrom(TransactionSettings.ISOLATION, workspace::isolation);
    session.showFrom(TransactionSettings.READ_ONLY, workspace::isReadOnly);
    session.showFrom(TransactionSettings.DEFERRABLE, workspace::isDeferrable);
    session.showFrom(TransactionSettings.DEFAULT_ISOLATION, this::defaultIsolation);
  }

  boolean isOpen() {
    return open;
  }

  boolean hasFailed() {
    return failed;
  }

  /** What no rollback to a savepoint can save is let go at once, so that its waiters go on. */
  void fail(SqlError failure) {
    failed = open;
    workspace.fail(
        savepoints.isEmpty() ? Workspace.Savepoint.START : savepoints.element().data, failure);
  }

  Isolation defaultIsolation() {
    return alwaysSerializable
        ? Isolation.SERIALIZABLE
        : session.get(TransactionSettings.DEFAULT_ISOLATION);
  }

  /** Starts the transaction of a statement that finds none. BEGIN then makes it last. */
  void start() {
    workspace.setMode(
        defaultIsolation(),
        session.get(TransactionSettings.DEFAULT_READ_ONLY),
        session.get(TransactionSettings.DEFAULT_DEFERRABLE));
  }

  void begin() {
    open = true;
  }

  void setMode(TransactionMode mode) {
    Isolation isolation =
        alwaysSerializable || mode.isolation() == null ? workspace.isolation() : mode.isolation();
    boolean readOnly = Objects.requireNonNullElse(mode.readOnly(), workspace.isReadOnly());
    if (isolation != workspace.isolation()) {
      requireUnused("SET TRANSACTION ISOLATION LEVEL must be called");
    }
    if (mode.deferrable() != null) {
      requireUnused("SET TRANSACTION [NOT] DEFERRABLE must be called");
    }
    if (workspace.isReadOnly() && !readOnly) {
      requireUnused("transaction read-write mode must be set");
    }
    workspace.setMode(
        isolation,
        readOnly,
        Objects.requireNonNullElse(mode.deferrable(), workspace.isDeferrable()));
  }

  private void requireUnused(String what) {
    if (workspace.hasRead() || !savepoints.isEmpty()) {
      throw SqlState.ACTIVE_TRANSACTION.error(
          "%s %s", what, workspace.hasRead() ? "before any query" : "outside a subtransaction");
    }
  }

  Catalog catalog() {
    return workspace.catalog();
  }

  Snapshot read() {
    return workspace.read();
  }

  Snapshot write() {
    workspace.requireWritable();
    return workspace.write();
  }

  void keep(Snapshot state) {
    workspace.keep(state);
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

  /** A commit that fails leaves the transaction to be rolled back. */
  void end(boolean commit) {
    if (commit) {
      workspace.publish();
    } else {
      undoTo(0);
    }
    undoing.clear();
    workspace.rollBackTo(Workspace.Savepoint.START);
    settingsBefore = commit ? settingsAfter : settingsBefore;
    settingsAfter = settingsBefore;
    session.restore(settingsBefore);
    savepoints.clear();
    open = false;
    failed = false;
  }

  /** Sets a savepoint. Outside a transaction it opens one, which its release commits. */
  void save(String name) {
    savepoints.push(
        new Savepoint(
            name,
            workspace.save(),
            session.settings(),
            settingsAfter,
            undoing.size(),
            workspace.isReadOnly(),
            !open));
    open = true;
  }

  boolean hasSavepoint(String name) {
    return savepoints.stream().anyMatch(savepoint -> savepoint.name.equals(name));
  }

  private Savepoint unwindTo(String name) {
    while (!savepoints.element().name.equals(name)) {
      savepoints.pop();
    }
    Savepoint savepoint = savepoints.element();
    workspace.setMode(workspace.isolation(), savepoint.readOnly, workspace.isDeferrable());
    return savepoint;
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
    workspace.rollBackTo(savepoint.data);
    session.restore(savepoint.settings);
    settingsAfter = savepoint.settingsAfter;
    failed = false;
  }
}
