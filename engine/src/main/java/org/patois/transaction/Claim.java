package org.patois.transaction;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.patois.concurrency.RowLock;
import org.patois.concurrency.TableLock;
import org.patois.storage.IdSet;

/** What a transaction wants to lock of an object. */
sealed interface Claim {
  boolean isBlockedBy(Grant other);

  /** False if that changes nothing. */
  boolean enter(Grant own);

  void leave(Grant own);

  /** The object itself. */
  record Whole(TableLock mode) implements Claim {
    @Override
    public boolean isBlockedBy(Grant other) {
      for (TableLock held : other.modes) {
        if (mode.conflictsWith(held)) {
          return true;
        }
      }
      return false;
    }

    @Override
    public boolean enter(Grant own) {
      return own.modes.add(mode);
    }

    @Override
    public void leave(Grant own) {
      own.modes.remove(mode);
    }
  }

  /** A row of a table. */
  record Row(long id, RowLock mode) implements Claim {
    private static final List<RowLock> MODES = List.of(RowLock.values());

    @Override
    public boolean isBlockedBy(Grant other) {
      for (int i = 0; i < MODES.size(); i++) {
        IdSet locked = other.rows(MODES.get(i));
        if (locked != null && mode.conflictsWith(MODES.get(i)) && locked.contains(id)) {
          return true;
        }
      }
      return false;
    }

    @Override
    public boolean enter(Grant own) {
      return mode != RowLock.SETTLED && own.add(id, mode);
    }

    @Override
    public void leave(Grant own) {
      requireNonNull(own.rows(mode)).remove(id);
    }
  }

  /** The right to give a row some key of a unique index. The value is the key's hash key. */
  record Key(String index, Object value) implements Claim {
    boolean isWhole() {
      return value instanceof Long || value instanceof Integer;
    }

    long whole() {
      return ((Number) value).longValue();
    }

    @Override
    public boolean isBlockedBy(Grant other) {
      return other.has(this);
    }

    @Override
    public boolean enter(Grant own) {
      return own.add(this);
    }

    @Override
    public void leave(Grant own) {
      own.remove(this);
    }
  }
}
