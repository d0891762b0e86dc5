package org.patois.transaction;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.concurrency.Isolation;
import org.patois.concurrency.LockWait;
import org.patois.concurrency.SessionLocks;
import org.patois.concurrency.TableLock;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.eval.Frame;
import org.patois.profile.Profile;
import org.patois.session.Session;
import org.patois.storage.KeyRange;
import org.patois.storage.Snapshot;
import org.patois.storage.TableData;
import org.patois.typing.TransactionRules;

/**
 * The data that one connection's transaction sees, changes and locks. Its changes are drafts in a
 * snapshot of its own, which a commit merges into the latest and a rollback drops.
 */
public final class Workspace {
  private static final Claim ONLY_WRITER = new Claim.Whole(TableLock.EXCLUSIVE);
  private static final Duration SAFE_SNAPSHOT_POLL = Duration.ofMillis(5);

  private static final long FIRST_PAUSE_MICROS = 200;
  private static final long LONGEST_PAUSE_MICROS = 200_000;

  final Database database;
  final Locker locker;
  private final Session session;
  private final Profile profile;
  private final TransactionRules rules;

  private Isolation isolation = Isolation.READ_COMMITTED;
  private boolean readOnly;
  private boolean deferrable;

  /** Whether changes are refused in every transaction of the connection. */
  private boolean refusesChanges;

  /** What a transaction that keeps its snapshot began with; null until it reads. */
  private @Nullable Snapshot first;

  /** The state with the transaction's changes; null while it has made none. */
  private @Nullable Snapshot working;

  private @Nullable Participant serial;
  private boolean hasRead;
  private long pauseMicros = FIRST_PAUSE_MICROS;

  /** Whether the running statement failed only because it was planned on an outdated snapshot. */
  private boolean outdated;

  /** What a rollback to a savepoint goes back to. */
  public static final class Savepoint {
    public static final Savepoint START = new Savepoint(null, Holdings.Mark.START, false);

    private final @Nullable Snapshot state;
    private final Holdings.Mark locks;
    private final boolean hasRead;

    private Savepoint(@Nullable Snapshot state, Holdings.Mark locks, boolean hasRead) {
      this.hasRead = hasRead;
      this.state = state;
      this.locks = locks;
    }
  }

  public Workspace(Database database, Session session, Profile profile, TransactionRules rules) {
    this.database = database;
    this.session = session;
    this.profile = profile;
    this.rules = rules;
    this.locker = new Locker(database.locks, session, rules);
  }

  public SessionLocks locks() {
    return locker;
  }

  public Isolation isolation() {
    return isolation;
  }

  public boolean isReadOnly() {
    return readOnly;
  }

  public boolean isDeferrable() {
    return deferrable;
  }

  /** Only the right to write may change once the transaction has read. */
  public void setMode(Isolation level, boolean withoutWrites, boolean waitsForSafety) {
    isolation = level;
    readOnly = withoutWrites;
    deferrable = waitsForSafety;
  }

  public void requireWritable() {
    if (readOnly || refusesChanges) {
      throw SqlState.READ_ONLY_TRANSACTION.error("cannot change data in a read-only transaction");
    }
  }

  public void refuseChanges(boolean refuse) {
    refusesChanges = refuse;
  }

  public boolean hasRead() {
    return hasRead;
  }

  boolean keepsSnapshot() {
    return isolation.keepsSnapshot();
  }

  boolean isSerializable() {
    return serial != null;
  }

  /** The definitions that a statement would see now. This does not count as reading. */
  public Catalog catalog() {
    return current().catalog();
  }

  private Snapshot current() {
    if (working != null && first == null) {
      working = working.rebased(database.committed(), new Frame(session));
    }
    return working != null ? working : first != null ? first : database.committed();
  }

  /** The state for a statement that starts now. */
  public Snapshot read() {
    if (!hasRead && keepsSnapshot()) {
      takeSnapshot();
    }
    hasRead = true;
    return current();
  }

  private void takeSnapshot() {
    if (isolation != Isolation.SERIALIZABLE || rules.hasOneWriter()) {
      first = database.committed();
    } else if (readOnly && deferrable) {
      takeSafeSnapshot();
    } else {
      serial = database.serializer.begin(readOnly, () -> first = database.committed());
    }
  }

  /**
   * Takes snapshots until the writers that ran beside one have ended and left it free of anomalies.
   */
  private void takeSafeSnapshot() {
    while (true) {
      List<Participant> writers = new ArrayList<>();
      Participant reader = database.serializer.watch(writers, () -> first = database.committed());
      while (database.serializer.any(writers, Participant::isRunning)) {
        session.checkCancelled();
        Uninterruptibles.sleepUninterruptibly(SAFE_SNAPSHOT_POLL);
      }
      if (!database.serializer.any(writers, writer -> writer.endangers(reader))) {
        return;
      }
    }
  }

  private void leaveSerializer() {
    if (serial != null) {
      database.serializer.abort(serial);
      serial = null;
    }
  }

  /** The state for a statement that may change it. */
  public Snapshot write() {
    if (rules.hasOneWriter() && working == null) {
      Holdings.Mark before = locker.mark();
      locker.lock(database, ONLY_WRITER);
      if (first != null && first != database.committed()) {
        locker.rollBackTo(before);
        throw SqlState.SERIALIZATION_FAILURE.error(
            "could not serialize access due to concurrent update");
      }
      working = read();
    }
    return read();
  }

  /** Keeps what a statement has made of the state that it was given. */
  public void keep(Snapshot state) {
    working = state;
  }

  /** Locks a table for a statement that changes or locks its rows. */
  public CurrentTable open(TableData seen, TableLock mode, Snapshot snapshot) {
    ObjectName name = ObjectName.of(seen.definition().identity(), profile);
    boolean alone = rules.hasOneWriter() || seen.replacesAll();
    if (!alone) {
      boolean waited = locker.lock(name, new Claim.Whole(mode));
      Snapshot latest = database.committed();
      TableData now = latest.find(seen.definition().identity());
      if (now == null
          || !now.isOfLineage(seen)
          || (waited && !keepsSnapshot())
          || (mode == TableLock.EXCLUSIVE && now != seen.base())
          || (latest.catalog() != snapshot.committedCatalog()
              && new Redefinition(snapshot.committedCatalog(), latest.catalog(), profile)
                  .changesChildrenOf(name))) {
        throw outdated();
      }
    }
    return new CurrentTable(this, name, seen, alone);
  }

  private SqlError outdated() {
    outdated = true;
    return SqlState.SERIALIZATION_FAILURE.error(
        "could not serialize access due to a concurrent change of a table or its definition");
  }

  /** Runs LOCK TABLE, which takes no snapshot. */
  public void lock(SchemaObject object, TableLock mode, LockWait wait) {
    ObjectName name = ObjectName.of(object.identity(), profile);
    if (wait == LockWait.WAIT) {
      locker.lock(name, new Claim.Whole(mode));
    } else if (!locker.tryLock(name, new Claim.Whole(mode))) {
      throw SqlState.LOCK_NOT_AVAILABLE.error(
          "could not obtain lock on relation \"%s\"", object.name());
    }
  }

  /** Locks what differs between two catalogs, before a statement makes the one of the other. */
  public void lockChanges(Snapshot seen, Catalog before, Catalog after) {
    if (!rules.hasOneWriter()) {
      Redefinition change = new Redefinition(before, after, profile);
      change.lock(locker);
      if (change.isOutdated(seen, database.committed())) {
        throw outdated();
      }
      change.changed.forEach(name -> noteWrite(name, Footprint.Write.ALL));
    }
  }

  /** Locks a table for TRUNCATE, and returns a draft without rows. */
  public TableData empty(TableDefinition table, Snapshot snapshot) {
    TableData seen = snapshot.table(table);
    open(seen, TableLock.ACCESS_EXCLUSIVE, snapshot);
    noteWrite(ObjectName.of(table.identity(), profile), Footprint.Write.ALL);
    return seen.emptied(table);
  }

  /** Notes that a statement reads a range of an index, or for no index the whole table. */
  public void noteRead(TableData table, @Nullable String index, KeyRange range) {
    if (serial != null) {
      database.serializer.read(
          serial,
          ObjectName.of(table.definition().identity(), profile),
          index == null
              ? Footprint.Read.ALL
              : new Footprint.Read(table.index(index).keys(), range.copy()));
    }
  }

  void noteWrite(ObjectName table, Footprint.Write write) {
    if (serial != null) {
      database.serializer.write(serial, table, write);
    }
  }

  /** A statement that may have to start again. */
  public final class Attempt {
    private final Savepoint start = new Savepoint(working, locker.mark(), hasRead);

    /**
     * Undoes its changes, if it can be given a newer snapshot and that may help. Unless it has been
     * in a deadlock it keeps its locks, so that it is not overtaken for ever.
     */
    public boolean restarts(SqlError failure) {
      boolean deadlock = failure.is(SqlState.DEADLOCK_DETECTED);
      boolean helps = outdated || rules.retries(failure);
      outdated = false;
      if (!helps || (start.hasRead && keepsSnapshot()) || (deadlock && start.locks.grants() > 0)) {
        return false;
      } else if (deadlock) {
        locker.rollBackTo(start.locks);
        backOff();
      }
      working = start.state;
      if (!start.hasRead) {
        forgetSnapshot();
      }
      return true;
    }
  }

  /**
   * Pauses before a retry that has lost its locks. Retries in step could fail each other for ever.
   */
  public void backOff() {
    pauseMicros = Math.min(LONGEST_PAUSE_MICROS, 2 * pauseMicros);
    Uninterruptibles.sleepUninterruptibly(
        ThreadLocalRandom.current().nextLong(pauseMicros), TimeUnit.MICROSECONDS);
  }

  private void forgetSnapshot() {
    leaveSerializer();
    first = null;
    hasRead = false;
  }

  public Savepoint save() {
    return new Savepoint(working, locker.save(), hasRead);
  }

  public void rollBackTo(Savepoint savepoint) {
    working = savepoint.state;
    locker.rollBackTo(savepoint.locks);
    if (savepoint == Savepoint.START) {
      forgetSnapshot();
    }
  }

  /** Goes back after an error. A conflict before which nothing was read leaves a fresh start. */
  public void fail(Savepoint savepoint, SqlError failure) {
    rollBackTo(savepoint);
    if (!savepoint.hasRead && rules.retries(failure)) {
      forgetSnapshot();
    }
  }

  /** Publishes the changes. The transaction is still to be ended, whether this fails or not. */
  public void publish() {
    if (working != null && working.hasChanges()) {
      database.commit(working, serial, new Frame(session));
    } else if (serial != null) {
      database.serializer.commit(serial, () -> {});
    }
    serial = null;
    pauseMicros = FIRST_PAUSE_MICROS;
  }
}
