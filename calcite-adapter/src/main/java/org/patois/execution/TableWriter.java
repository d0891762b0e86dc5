package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashSet;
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
  private final References references;
  private final boolean rowKeysIncrease;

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
    this.references = changes.references(table);
    this.firstInserted = data.rows().size();
    Index primary = table.primaryKey();
    this.rowKeysIncrease =
        primary != null && primary.uniqueness() == Definition.Uniqueness.PRIMARY_INCREASING;
  }

  TableData data() {
    return data;
  }

  /** Begins the next statement of a batch. */
  void restart() {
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
        throw SqlState.DATATYPE_MISMATCH.error("datatype mismatch");
      }
      row[table.rowKey()] = freeRowKey();
    }
    for (int column : rules.computed) {
      row[column] = rules.expression(column, table.columns().get(column)).evaluate(row, frame);
    }
    for (int position : rules.required) {
      if (row[position] == null && !fillNull(row, position, onConflict)) {
        return false;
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
    Long key = data.nextRowKey(rowKeysIncrease);
    if (key == null && rowKeysIncrease) {
      throw SqlState.SEQUENCE_LIMIT_EXCEEDED.error("database or disk is full");
    }
    return key != null ? key : (Long) (1 + (frame.session().random().nextLong() >>> 2));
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
    return data.indexes().stream()
        .filter(index -> indexes.contains(index.definition().name()))
        .mapToInt(index -> find(data, index, row, frame))
        .filter(position -> position >= 0)
        .findFirst()
        .orElse(-1);
  }

  private static int find(TableData data, UniqueIndex index, @Nullable Object[] row, Frame frame) {
    @Nullable Object[] key = index.keyOf(row, frame);
    return key == null ? -1 : index.find(key, data.rows(), frame);
  }

  /** For a new index: fails if a row's key is taken. */
  static void requireUnique(TableData data, @Nullable Object[] row, Profile profile, Frame frame) {
    for (UniqueIndex index : data.indexes()) {
      if (find(data, index, row, frame) >= 0) {
        throw duplicate(data.definition(), index.definition(), profile);
      }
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
    Set<Integer> replaced = null;
    for (UniqueIndex index : data.indexes()) {
      int other = find(data, index, row, frame);
      if (other >= 0 && other != own) {
        OnConflict action = onConflict != null ? onConflict : index.definition().onConflict();
        if (action != OnConflict.REPLACE) {
          return violation(action, duplicate(table, index.definition(), profile));
        }
        replaced = replaced == null ? new HashSet<>() : replaced;
        replaced.add(other);
      }
    }
    if (replaced != null) {
      replaced.forEach(this::delete);
    }
    return true;
  }

  /** Inserts a row that is complete; false if it is ignored. */
  boolean insert(@Nullable Object[] row, @Nullable OnConflict onConflict) {
    if (!makeRoom(row, -1, onConflict)) {
      return false;
    }
    references.stored(data.rows().size());
    data.insert(row, frame);
    if (table.rowKey() >= 0) {
      frame.session().setLastInsertRowId((Long) requireNonNull(row[table.rowKey()]));
    }
    return true;
  }

  /** Stores a row that the table had under its former definition. */
  void carryOver(@Nullable Object[] row) {
    complete(row, false, OnConflict.ABORT);
    requireUnique(data, row, profile, frame);
    data.insert(row, frame);
  }

  boolean update(int position, @Nullable Object[] row, @Nullable OnConflict onConflict) {
    if (!complete(row, false, onConflict) || !makeRoom(row, position, onConflict)) {
      return false;
    }
    @Nullable Object[] old = row(position);
    data.update(position, old, row, frame);
    updated.set(position);
    references.stored(position);
    references.changed(old, row);
    return true;
  }

  void delete(int position) {
    if (data.rows().isLive(position)) {
      references.changed(references.hasChildren() ? row(position) : Evaluator.NO_ROW, null);
      data.delete(position);
    }
  }
}
