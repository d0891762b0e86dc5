package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.TableDefinition;
import org.patois.concurrency.RowLock;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.eval.Evaluator;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.storage.IdSet;
import org.patois.storage.OrderedIndex;
import org.patois.storage.RowStore;
import org.patois.storage.TableData;
import org.patois.syntax.OnConflict;
import org.patois.transaction.CurrentTable;

/** Changes the rows of one table within one statement, and enforces its constraints. */
final class TableWriter {
  private final Changes changes;
  private final TableDefinition table;
  final CurrentTable current;
  private final TableData data;
  private final UniqueKeys keys;
  private final RowRules rules;
  private final Execution frame;
  private final Profile profile;
  private final List<References> asParent;
  private final List<References> asChild;

  /** For AUTOINCREMENT. It counts only once the statement has succeeded. */
  private long rowKeyHighWater;

  /** The rows that the statement has updated or deleted, and the first that it has inserted. */
  private @Nullable IdSet touched;

  private long firstInserted = Long.MAX_VALUE;

  /** The rows as the statement reads them; null while the writer has taken in no later commit. */
  private @Nullable RowStore read;

  TableWriter(Changes changes, CurrentTable current, RowRules rules, Execution frame) {
    this.changes = changes;
    this.current = current;
    this.data = current.seen();
    this.table = data.definition();
    this.keys = new UniqueKeys(current, frame);
    this.rules = rules;
    this.frame = frame;
    this.profile = changes.profile();
    this.asParent = changes.referencesTo(table);
    this.asChild = changes.referencesFrom(table);
    this.rowKeyHighWater = data.rowKeyHighWater();
  }

  /** Ends a statement, after which the next of a batch may come. */
  void restart() {
    data.setRowKeyHighWater(rowKeyHighWater);
    touched = null;
    firstInserted = Long.MAX_VALUE;
  }

  boolean has(long id) {
    return data.rows().version(id) != RowStore.ABSENT;
  }

  @Nullable Object[] row(long id) {
    return requireNonNull(data.rows().row(id));
  }

  /** Whether the statement has left a row alone so far. */
  boolean isUntouched(long id) {
    // Other transactions draw ids meanwhile, but their rows come in as committed ones.
    boolean inserted =
        id >= firstInserted
            && (data.replacesAll() || data.base().rows().version(id) == RowStore.ABSENT);
    return !inserted && (touched == null || !touched.contains(id));
  }

  private void touch(long id) {
    if (touched == null) {
      touched = new IdSet();
    }
    touched.add(id);
  }

  /** Locks a row before it is changed. False if another transaction has changed or deleted it. */
  boolean lock(long id, RowLock mode) {
    if (current.lockToChange(id, mode, frame) && read == null) {
      read = frame.snapshot().table(table).rows();
    }
    return (read == null || read.version(id) == data.rows().version(id)) && has(id);
  }

  /** The lock for changing a row into another. */
  RowLock lockFor(@Nullable Object[] old, @Nullable Object[] row) {
    return current.changesKey(old, row, frame) ? RowLock.KEY_CHANGE : RowLock.CHANGE;
  }

  /** Whether changing a row may change others before the statement comes to them. */
  boolean actsAtOnce() {
    return !asParent.isEmpty() && asParent.get(0).link.relationship.actsAtOnce();
  }

  /** The row that now has some row's rowid or primary key; or -1. */
  long successor(@Nullable Object[] old) {
    OrderedIndex index = data.scanIndex();
    return index == null ? -1 : keys.rival(index, old, -1);
  }

  void refuseSecondChange(long id) {
    if (!isUntouched(id) && profile.has(Switch.UPSERT_CHANGES_ROWS_ONCE)) {
      throw SqlState.CARDINALITY_VIOLATION.error(
          "ON CONFLICT DO UPDATE command cannot affect row a second time");
    }
  }

  @Nullable Object defaultValue(int column) {
    return rules.expression(column, table.columns().get(column)).evaluate(Evaluator.NO_ROW, frame);
  }

  /** Fills in the rowid and computed columns, and checks the row alone; false if it is ignored. */
  boolean complete(@Nullable Object[] row, boolean inserted, @Nullable OnConflict onConflict) {
    if (table.rowKey() >= 0 && !(row[table.rowKey()] instanceof Long)) {
      if (row[table.rowKey()] != null || !inserted) {
        throw profile.error(Problem.NOT_AN_INTEGER);
      }
      row[table.rowKey()] = freeRowKey();
    }
    if (rules.rowKeysIncrease && inserted) {
      rowKeyHighWater = Math.max(rowKeyHighWater, (Long) requireNonNull(row[table.rowKey()]));
    }
    compute(row);
    for (int position : rules.required) {
      if (row[position] == null) {
        if (!fillNull(row, position, onConflict)) {
          return false;
        }
        compute(row);
      }
    }
    for (int i = 0; i < rules.checks.length; i++) {
      if (Boolean.FALSE.equals(rules.checks[i].evaluate(row, frame))) {
        return violation(
            onConflict,
            profile.error(Problem.CHECK_FAILED, table.name(), table.checks().get(i).name()));
      }
    }
    return true;
  }

  private void compute(@Nullable Object[] row) {
    for (int column : rules.computed) {
      row[column] = rules.expression(column, table.columns().get(column)).evaluate(row, frame);
    }
  }

  private boolean fillNull(@Nullable Object[] row, int position, @Nullable OnConflict onConflict) {
    Column column = table.columns().get(position);
    OnConflict action = onConflict != null ? onConflict : column.notNull();
    row[position] =
        action == OnConflict.REPLACE && !column.isComputed() ? defaultValue(position) : null;
    return row[position] != null
        || violation(action, profile.error(Problem.NULL_IN_COLUMN, column.name(), table.name()));
  }

  /** Once the greatest integer is taken, SQLite tries random ones. */
  private Long freeRowKey() {
    long last =
        rules.rowKeysIncrease ? Math.max(data.lastRowKey(), rowKeyHighWater) : data.lastRowKey();
    if (last == Long.MAX_VALUE && rules.rowKeysIncrease) {
      throw SqlState.SEQUENCE_LIMIT_EXCEEDED.error("database or disk is full");
    }
    return last < Long.MAX_VALUE ? last + 1 : 1 + (frame.session().random().nextLong() >>> 2);
  }

  private boolean violation(@Nullable OnConflict action, SqlError error) {
    if (action == OnConflict.IGNORE) {
      return false;
    }
    changes.failWith(action == null ? OnConflict.ABORT : action);
    throw error;
  }

  /** The row that one of some indexes holds under a row's key, or -1. */
  long conflict(@Nullable Object[] row, Set<String> indexes) {
    return keys.arbitrate(row, indexes);
  }

  private SqlError duplicate(OrderedIndex index) {
    return UniqueKeys.duplicate(table, index.definition(), profile);
  }

  /**
   * Deals with the rows that have one of a row's keys; false if the row is ignored instead. For an
   * update it takes the old row too, whose keys need no look.
   */
  private boolean makeRoom(
      long id,
      @Nullable Object @Nullable [] old,
      @Nullable Object[] row,
      @Nullable OnConflict onConflict) {
    boolean replaces = false;
    for (int i = 0; i < data.indexes().size(); i++) {
      OrderedIndex index = data.indexes().get(i);
      if (index.definition().isUnique()
          && (old == null || !index.keys().readAlike(old, row))
          && keys.rival(index, row, id) >= 0) {
        OnConflict action = onConflict != null ? onConflict : index.definition().onConflict();
        if (index.definition().isDeferrable()) {
          recheck(index, id);
        } else if (action == OnConflict.REPLACE) {
          replaces = true;
        } else {
          // Of two serializable transactions that both found a key free, the second is told to
          // retry.
          current.noteWrite(row, frame);
          return violation(action, duplicate(index));
        }
      }
    }
    for (Evaluator key : rules.indexed) {
      key.evaluate(row, frame);
    }
    current.noteWrite(row, frame);
    return !replaces || replace(id, old != null, row);
  }

  private void recheck(OrderedIndex index, long id) {
    changes.afterRows(
        () -> {
          if (changes.deferred().isDeferred(index.definition())) {
            changes.deferred().duplicate(table, index.definition(), id);
          } else if (UniqueKeys.isRepeated(current, index, id, frame)) {
            throw duplicate(index);
          }
        });
  }

  /**
   * The actions of foreign keys may delete the row itself meanwhile, or give its keys to others.
   */
  private boolean replace(long id, boolean stored, @Nullable Object[] row) {
    for (OrderedIndex index : data.indexes()) {
      long other = keys.rival(index, row, id);
      if (other >= 0) {
        delete(other);
      }
    }
    return (!stored || has(id))
        && (asParent.isEmpty() || makeRoom(id, null, row, OnConflict.ABORT));
  }

  /** Inserts a row that is complete; false if it is ignored. */
  boolean insert(@Nullable Object[] row, @Nullable OnConflict onConflict) {
    long id = data.newId();
    if (!makeRoom(id, null, row, onConflict)) {
      return false;
    }
    data.insert(id, row, frame);
    firstInserted = Math.min(firstInserted, id);
    for (int i = 0; i < asChild.size(); i++) {
      asChild.get(i).children.note(id, row);
      asChild.get(i).checkLater(id);
    }
    if (table.rowKey() >= 0) {
      frame.session().setLastInsertRowId((Long) requireNonNull(row[table.rowKey()]));
    }
    return true;
  }

  /** Stores a row that the table had under its former definition. */
  void carryOver(long id, @Nullable Object[] row) {
    complete(row, false, OnConflict.ABORT);
    data.indexes().forEach(index -> UniqueKeys.requireFree(table, index, row, profile, frame));
    Evaluator.evaluateAll(rules.indexed, row, frame);
    data.insert(id, row, frame);
  }

  /** Changes a row that has been locked. */
  boolean update(long id, @Nullable Object[] row, @Nullable OnConflict onConflict) {
    if (!complete(row, false, onConflict)) {
      return false;
    }
    @Nullable Object[] old = row(id);
    if (lockFor(old, row) == RowLock.KEY_CHANGE) {
      current.lock(id, RowLock.KEY_CHANGE);
    }
    current.noteWrite(old, frame);
    if (!makeRoom(id, old, row, onConflict)) {
      return false;
    }
    // Replacing other rows may have changed this one, through foreign keys.
    old = asParent.isEmpty() ? old : row(id);
    data.update(id, old, row, frame);
    touch(id);
    for (References key : asChild) {
      key.children.note(id, row);
    }
    for (References key : asParent) {
      key.parentChanged(old, row);
    }
    for (References key : asChild) {
      if (key.link.differs(old, row)) {
        key.checkLater(id);
      }
    }
    return true;
  }

  /** Deletes a row that has been locked. */
  void delete(long id) {
    @Nullable Object[] old = row(id);
    current.noteWrite(old, frame);
    data.delete(id, old, frame);
    touch(id);
    for (References key : asParent) {
      key.parentChanged(old, null);
    }
  }
}
