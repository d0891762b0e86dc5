package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.storage.TableData;
import org.patois.storage.UniqueIndex;
import org.patois.syntax.Definition;
import org.patois.syntax.OnConflict;

/** Changes the rows of one table within one statement, and enforces its constraints. */
final class TableWriter {
  private final Changes changes;
  private final TableDefinition table;
  private final TableData data;
  private final RowRules rules;
  private final Execution frame;
  private final Profile profile;
  private final List<References> asParent;
  private final List<References> asChild;
  private final boolean rowKeysIncrease;

  /** For AUTOINCREMENT. It counts only once the statement has succeeded. */
  private long rowKeyHighWater;

  /** The positions that the statement has changed: those set here, and all from a first one on. */
  private final BitSet updated = new BitSet();

  private int firstInserted;

  TableWriter(Changes changes, TableData data, RowRules rules, Execution frame) {
    this.changes = changes;
    this.table = data.definition();
    this.data = data;
    this.rules = rules;
    this.frame = frame;
    this.profile = changes.profile();
    this.asParent = changes.referencesTo(table);
    this.asChild = changes.referencesFrom(table);
    this.rowKeyHighWater = data.rowKeyHighWater();
    this.firstInserted = data.rows().size();
    Index primary = table.primaryKey();
    this.rowKeysIncrease =
        primary != null && primary.uniqueness() == Definition.Uniqueness.PRIMARY_INCREASING;
  }

  TableData data() {
    return data;
  }

  /** Ends a statement, after which the next of a batch may come. */
  void restart() {
    data.setRowKeyHighWater(rowKeyHighWater);
    updated.clear();
    firstInserted = data.rows().size();
  }

  @Nullable Object[] row(int position) {
    return data.rows().row(position);
  }

  /** Whether a row that the statement read is still there, as it was. */
  boolean isUntouched(int position) {
    return data.rows().isLive(position) && !updated.get(position);
  }

  /** Whether changing a row may change others before the statement comes to them. */
  boolean actsAtOnce() {
    return !asParent.isEmpty() && asParent.get(0).link.relationship.actsAtOnce();
  }

  /** Where the row that has some row's rowid or primary key now is; or -1. */
  int successor(@Nullable Object[] old) {
    for (UniqueIndex index : data.indexes()) {
      if (index.definition().keys().equals(table.scanOrder())) {
        return find(data, index, old, -1, frame);
      }
    }
    return -1;
  }

  void refuseSecondChange(int position) {
    if ((updated.get(position) || position >= firstInserted)
        && profile.has(Switch.UPSERT_CHANGES_ROWS_ONCE)) {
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
    if (rowKeysIncrease && inserted) {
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
    long last = rowKeysIncrease ? Math.max(data.lastRowKey(), rowKeyHighWater) : data.lastRowKey();
    if (last == Long.MAX_VALUE && rowKeysIncrease) {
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
  int conflict(@Nullable Object[] row, Set<String> indexes) {
    for (UniqueIndex index : data.indexes()) {
      if (indexes.contains(index.definition().name())) {
        if (index.definition().isDeferrable()) {
          throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
              "ON CONFLICT does not support deferrable unique constraints/exclusion constraints as arbiters");
        }
        int position = find(data, index, row, -1, frame);
        if (position >= 0) {
          return position;
        }
      }
    }
    return -1;
  }

  private static int find(
      TableData data, UniqueIndex index, @Nullable Object[] row, int own, Frame frame) {
    @Nullable Object[] key = index.keyOf(row, frame);
    return key == null ? -1 : index.findOther(key, own, data.rows(), frame);
  }

  /** For a new index: fails if a row's key is taken, or cannot be computed. */
  static void requireIndexable(
      TableData data, RowRules rules, @Nullable Object[] row, Profile profile, Frame frame) {
    for (UniqueIndex index : data.indexes()) {
      if (find(data, index, row, -1, frame) >= 0) {
        throw duplicate(data.definition(), index.definition(), profile);
      }
    }
    for (Evaluator key : rules.indexed) {
      key.evaluate(row, frame);
    }
  }

  private static SqlError duplicate(TableDefinition table, Index index, Profile profile) {
    String columns =
        index.columns().contains(-1)
            ? "index '" + index.name() + "'"
            : index.columns().stream()
                .map(column -> table.name() + "." + table.columns().get(column).name())
                .collect(Collectors.joining(", "));
    return profile.error(Problem.DUPLICATE_KEY, index.name(), columns);
  }

  /** Deals with the rows that have one of a row's keys; false if the row is ignored instead. */
  private boolean makeRoom(@Nullable Object[] row, int own, @Nullable OnConflict onConflict) {
    boolean replaces = false;
    for (UniqueIndex index : data.indexes()) {
      if (find(data, index, row, own, frame) >= 0) {
        OnConflict action = onConflict != null ? onConflict : index.definition().onConflict();
        if (index.definition().isDeferrable()) {
          recheck(index, own < 0 ? data.rows().size() : own);
        } else if (action == OnConflict.REPLACE) {
          replaces = true;
        } else {
          return violation(action, duplicate(table, index.definition(), profile));
        }
      }
    }
    for (Evaluator key : rules.indexed) {
      key.evaluate(row, frame);
    }
    return !replaces || replace(row, own);
  }

  private void recheck(UniqueIndex index, int position) {
    changes.afterRows(
        () -> {
          @Nullable Object[] key = index.repeatedKey(position, data.rows(), frame);
          if (key != null) {
            changes
                .deferred()
                .duplicate(index.definition(), key, duplicate(table, index.definition(), profile));
          }
        });
  }

  /**
   * The actions of foreign keys may delete the row itself meanwhile, or give its keys to others.
   */
  private boolean replace(@Nullable Object[] row, int own) {
    for (UniqueIndex index : data.indexes()) {
      int other = find(data, index, row, own, frame);
      if (other >= 0) {
        delete(other);
      }
    }
    return (own < 0 || data.rows().isLive(own))
        && (asParent.isEmpty() || makeRoom(row, own, OnConflict.ABORT));
  }

  /** Inserts a row that is complete; false if it is ignored. */
  boolean insert(@Nullable Object[] row, @Nullable OnConflict onConflict) {
    if (!makeRoom(row, -1, onConflict)) {
      return false;
    }
    int position = data.rows().size();
    data.insert(row, frame);
    for (int i = 0; i < asChild.size(); i++) {
      asChild.get(i).note(position, row);
      asChild.get(i).checkLater(position);
    }
    if (table.rowKey() >= 0) {
      frame.session().setLastInsertRowId((Long) requireNonNull(row[table.rowKey()]));
    }
    return true;
  }

  /** Stores a row that the table had under its former definition. */
  void carryOver(@Nullable Object[] row) {
    complete(row, false, OnConflict.ABORT);
    requireIndexable(data, rules, row, profile, frame);
    data.insert(row, frame);
  }

  boolean update(int position, @Nullable Object[] row, @Nullable OnConflict onConflict) {
    if (!complete(row, false, onConflict) || !makeRoom(row, position, onConflict)) {
      return false;
    }
    @Nullable Object[] old = row(position);
    data.update(position, old, row, frame);
    updated.set(position);
    for (References key : asChild) {
      key.note(position, row);
    }
    for (References key : asParent) {
      key.parentChanged(old, row);
    }
    for (References key : asChild) {
      if (key.link.differs(old, row)) {
        key.checkLater(position);
      }
    }
    return true;
  }

  void delete(int position) {
    @Nullable Object[] old = asParent.isEmpty() ? Evaluator.NO_ROW : row(position);
    data.delete(position);
    for (References key : asParent) {
      key.parentChanged(old, null);
    }
  }
}
