package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.eval.Frame;
import org.patois.profile.Profile;
import org.patois.storage.OrderedIndex;
import org.patois.transaction.CurrentTable;

/**
 * Finds the rows that a new row's unique keys collide with, and claims those keys that are free.
 */
final class UniqueKeys {
  private final CurrentTable table;
  private final List<OrderedIndex> indexes;
  private final Frame frame;

  UniqueKeys(CurrentTable table, Frame frame) {
    this.table = table;
    this.indexes = table.seen().indexes();
    this.frame = frame;
  }

  /** The other row that has a row's key in an index, or -1. */
  long rival(OrderedIndex index, @Nullable Object[] row, long own) {
    @Nullable Object[] key = index.keys().unique(row, frame);
    if (key == null) {
      return -1;
    } else if (!index.definition().isDeferrable()) {
      return table.claim(index, key, own);
    }
    table.claimShared(index, key);
    return table.findOther(index, key, own);
  }

  /** The row that one of an upsert's indexes holds under a row's key, or -1. */
  long arbitrate(@Nullable Object[] row, Set<String> arbiters) {
    for (int i = 0; i < indexes.size(); i++) {
      OrderedIndex index = indexes.get(i);
      if (!arbiters.contains(index.definition().name())) {
        continue;
      } else if (index.definition().isDeferrable()) {
        throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
            "ON CONFLICT does not support deferrable unique constraints/exclusion constraints as arbiters");
      }
      long id = rival(index, row, -1);
      if (id >= 0) {
        if (table.keepsSnapshot() && table.hasMoved(id)) {
          throw table.concurrentChange(id);
        }
        table.noteRead(index, requireNonNull(index.keys().of(row, frame)));
        withdraw(row, indexes.subList(0, i), arbiters);
        return id;
      }
    }
    return -1;
  }

  private void withdraw(@Nullable Object[] row, List<OrderedIndex> tried, Set<String> arbiters) {
    for (OrderedIndex index : tried) {
      @Nullable Object[] key = index.keys().unique(row, frame);
      if (key != null && arbiters.contains(index.definition().name())) {
        table.withdraw(index, key);
      }
    }
  }

  /** Whether a row shares its key with another, as under a deferrable constraint it may. */
  static boolean isRepeated(CurrentTable table, OrderedIndex index, long id, Frame frame) {
    @Nullable Object[] row = table.row(id);
    @Nullable Object[] key = row == null ? null : index.keys().unique(row, frame);
    if (key == null || table.findOther(index, key, id) < 0) {
      return false;
    }
    return table.claim(index, key, id) >= 0;
  }

  /** For a table that nobody else writes: fails if a row's key is taken. */
  static void requireFree(
      TableDefinition table,
      OrderedIndex index,
      @Nullable Object[] row,
      Profile profile,
      Frame frame) {
    @Nullable Object[] key = index.keys().unique(row, frame);
    if (key != null && index.findOther(key, -1) >= 0) {
      throw duplicate(table, index.definition(), profile);
    }
  }

  static SqlError duplicate(TableDefinition table, Index index, Profile profile) {
    String columns =
        index.columns().contains(-1)
            ? "index '" + index.name() + "'"
            : index.columns().stream()
                .map(column -> table.name() + "." + table.columns().get(column).name())
                .collect(Collectors.joining(", "));
    return profile.error(Problem.DUPLICATE_KEY, index.name(), columns);
  }
}
