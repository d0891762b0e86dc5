package org.patois.transaction;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.patois.concurrency.LockWait;
import org.patois.concurrency.RowLock;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.eval.Frame;
import org.patois.plan.Key;
import org.patois.storage.IndexCursor;
import org.patois.storage.IndexKeys;
import org.patois.storage.KeyRange;
import org.patois.storage.OrderedIndex;
import org.patois.storage.RowStore;
import org.patois.storage.TableData;

/**
 * A table as a writer must know it: the latest commit with the transaction's own changes, whatever
 * its snapshot shows. A row has <em>moved</em> if others have committed a change to it since then.
 */
public final class CurrentTable {
  private final Workspace workspace;
  private final ObjectName name;
  private final TableData seen;

  /** Whether no other transaction can write the table, so that its rows need no locks. */
  private final boolean alone;

  CurrentTable(Workspace workspace, ObjectName name, TableData seen, boolean alone) {
    this.workspace = workspace;
    this.name = name;
    this.seen = seen;
    this.alone = alone;
  }

  /** The same table under the same lock, in a version that the caller may change. */
  public CurrentTable fork() {
    return new CurrentTable(workspace, name, seen.fork(), alone);
  }

  /** The table in the snapshot, with the transaction's changes. */
  public TableData seen() {
    return seen;
  }

  /** The last committed version. */
  public TableData latest() {
    return alone ? seen.base() : workspace.database.committed().table(seen.definition());
  }

  private boolean hasMoved(long id, TableData latest) {
    return latest != seen.base() && latest.rows().version(id) != seen.base().rows().version(id);
  }

  public boolean hasMoved(long id) {
    return hasMoved(id, latest());
  }

  /** Null if there is no such row now. */
  public @Nullable Object @Nullable [] row(long id) {
    TableData latest = latest();
    return (hasMoved(id, latest) ? latest : seen).rows().row(id);
  }

  /** Gives each row as it is now, with its id. */
  public void forEach(BiConsumer<Long, @Nullable Object[]> action) {

    TableData latest = latest();
    seen.rows()
        .forEach(
            (id, row) -> {
              if (!hasMoved(id, latest)) {
                action.accept(id, row);
              }
            });
    if (latest != seen.base()) {
      latest
          .rows()
          .forEach(
              (id, row) -> {
                if (hasMoved(id, latest)) {
                  action.accept(id, row);
                }
              });
    }
  }

  /** The rows whose keys now start with some values, in the order of their ids. */
  public List<Long> find(OrderedIndex index, @Nullable Object[] prefix) {
    TableData latest = latest();
    KeyRange range = KeyRange.of(prefix);
    List<Long> found = new ArrayList<>();
    if (latest != seen.base()) {
      IndexCursor newer = latest.index(index.definition().name()).cursor(range, false);
      for (long id = newer.next(); id >= 0; id = newer.next()) {
        if (hasMoved(id, latest)) {
          found.add(id);
        }
      }
    }
    int newCount = found.size();
    long gone = -1;
    IndexCursor older = index.cursor(range, false);
    for (long id = older.next(); id >= 0; id = older.next()) {
      if (!hasMoved(id, latest)) {
        found.add(id);
      } else if (workspace.isSerializable() && !found.subList(0, newCount).contains(id)) {
        gone = id;
      }
    }
    // The transaction would act on the absence of a row that its snapshot still shows.
    if (gone >= 0 && (found.isEmpty() || !index.definition().isUnique())) {
      throw concurrentChange(gone);
    }
    Collections.sort(found);
    return found;
  }

  /** A row that now has a key, other than one; or -1. */
  public long findOther(OrderedIndex index, @Nullable Object[] key, long own) {
    if (latest() == seen.base()) {
      return index.findOther(key, own);
    }
    for (long id : find(index, key)) {
      if (id != own) {
        return id;
      }
    }
    return -1;
  }

  /**
   * The other row that has a unique key; or -1, and then the key is this transaction's. It waits
   * for a transaction that has given a row that key, or may be taking it from one.
   */
  public long claim(OrderedIndex index, @Nullable Object[] key, long own) {
    while (true) {
      TableData before = latest();
      long other = findOther(index, key, own);
      if (alone) {
        return other;
      } else if (other >= 0) {
        lock(other, RowLock.SETTLED);
      } else {
        workspace.locker.lock(name, claimOf(index, key));
      }
      if (latest() == before || findOther(index, key, own) == other) {
        return other;
      } else if (other < 0) {
        withdraw(index, key);
      }
    }
  }

  /** Whether a row has a key, which it then keeps until this transaction ends. */
  public boolean hold(OrderedIndex index, @Nullable Object[] key) {
    noteRead(index, key);
    while (true) {
      long id = findOther(index, key, -1);
      if (keepsSnapshot() && (id < 0 || hasMoved(id)) && !alone) {
        long inSnapshot = index.findOther(key, -1);
        if (inSnapshot < 0) {
          return false;
        } else if (inSnapshot != id) {
          throw concurrentChange(inSnapshot);
        }
      }
      if (id < 0) {
        return false;
      }
      TableData before = latest();
      lock(id, RowLock.KEY_SHARE);
      if ((latest() == before && before == seen.base()) || findOther(index, key, -1) == id) {
        return true;
      }
    }
  }

  /** Claims a key that another row has too, as a deferrable constraint allows for a while. */
  public void claimShared(OrderedIndex index, @Nullable Object[] key) {
    if (!alone) {
      workspace.locker.lock(name, claimOf(index, key));
    }
  }

  /** Gives back a key that no row was given after all. */
  public void withdraw(OrderedIndex index, @Nullable Object[] key) {
    if (!alone) {
      workspace.locker.withdraw(name, claimOf(index, key));
    }
  }

  private static Claim.Key claimOf(OrderedIndex index, @Nullable Object[] key) {
    return new Claim.Key(index.definition().name(), Key.hash(index.definition().keys(), key));
  }

  public void lock(long id, RowLock mode) {
    if (!alone) {
      workspace.locker.lock(name, new Claim.Row(id, mode));
    }
  }

  /** False for a row that is to be skipped. */
  public boolean lock(long id, RowLock mode, LockWait wait) {
    if (wait == LockWait.WAIT || alone) {
      lock(id, mode);
      return true;
    }
    boolean locked = workspace.locker.tryLock(name, new Claim.Row(id, mode));
    if (!locked && wait == LockWait.NOWAIT) {
      throw SqlState.LOCK_NOT_AVAILABLE.error(
          "could not obtain lock on row in relation \"%s\"", seen.definition().name());
    }
    return locked;
  }

  /** Whether the transaction must stay with its snapshot, and so fails on a row that has moved. */
  public boolean keepsSnapshot() {
    return workspace.keepsSnapshot();
  }

  public SqlError concurrentChange(long id) {
    return SqlState.SERIALIZATION_FAILURE.error(
        "could not serialize access due to concurrent %s",
        latest().rows().version(id) == RowStore.ABSENT ? "delete" : "update");
  }

  /**
   * Locks a row of a fork in order to change it. If it has moved, the fork first takes in all that
   * has been committed. Says whether that was so.
   */
  public boolean lockToChange(long id, RowLock mode, Frame frame) {
    // A conflict that is certain is not worth a wait.
    if (!keepsSnapshot() || !hasMoved(id)) {
      lock(id, mode);
    }
    boolean moved = hasMoved(id);
    if (moved && keepsSnapshot()) {
      throw concurrentChange(id);
    } else if (moved) {
      seen.catchUp(latest(), frame);
    }
    return moved;
  }

  /** Whether two states of a row differ in a key that a foreign key could refer to. */
  public boolean changesKey(@Nullable Object[] old, @Nullable Object[] row, Frame frame) {
    for (int i = 0; i < seen.indexes().size() && !alone; i++) {
      IndexKeys keys = seen.indexes().get(i).keys();
      if (keys.canBeReferredTo()
          && !keys.readAlike(old, row)
          && keys.compare(requireNonNull(keys.of(old, frame)), requireNonNull(keys.of(row, frame)))
              != 0) {
        return true;
      }
    }
    return false;
  }

  /** Tells serializability of a row as it was before a change, or is after one. */
  public void noteWrite(@Nullable Object[] row, Frame frame) {
    if (workspace.isSerializable()) {
      List<IndexKeys> indexes = new ArrayList<>(seen.indexes().size());
      List<@Nullable Object> keys = new ArrayList<>(seen.indexes().size());
      for (OrderedIndex index : seen.indexes()) {
        indexes.add(index.keys());
        keys.add(index.keys().of(row, frame));
      }
      workspace.noteWrite(name, new Footprint.Write(indexes, keys));
    }
  }

  /**
   * Tells serializability of a search for some keys of an index, or without one of the whole table.
   */
  public void noteRead(@Nullable OrderedIndex index, @Nullable Object[] prefix) {
    if (workspace.isSerializable()) {
      workspace.noteRead(
          seen, index == null ? null : index.definition().name(), KeyRange.of(prefix));
    }
  }
}
