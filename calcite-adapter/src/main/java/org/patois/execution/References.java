package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.eval.Interpreter;
import org.patois.plan.Key;
import org.patois.storage.ChunkList;
import org.patois.storage.TableData;
import org.patois.storage.UniqueIndex;
import org.patois.syntax.Definition;
import org.patois.syntax.OnConflict;
import org.patois.validate.Relationship;

/** Notes what a statement does to one table, and afterwards enforces the foreign keys on it. */
final class References {
  private final Changes changes;
  private final TableDefinition table;
  private final boolean hasParents;

  /** The foreign keys that refer to the table. */
  private final List<Relationship> children;

  private final BitSet stored = new BitSet();
  private final List<Removal> removals = new ArrayList<>();

  /** A row that went, or became another. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Removal(@Nullable Object[] old, @Nullable Object @Nullable [] replacement) {}

  References(Changes changes, TableDefinition table, boolean enforced) {
    this.changes = changes;
    this.table = table;
    this.hasParents = enforced && !table.foreignKeys().isEmpty();
    this.children = enforced ? changes.childrenOf(table) : List.of();
  }

  boolean hasChildren() {
    return !children.isEmpty();
  }

  void stored(int position) {
    if (hasParents) {
      stored.set(position);
    }
  }

  void changed(@Nullable Object[] old, @Nullable Object @Nullable [] replacement) {
    if (hasChildren()) {
      removals.add(new Removal(old, replacement));
    }
  }

  /** Runs the actions for the rows that went, which may remove more; says if there were any. */
  boolean cascade() {
    List<Removal> pending = List.copyOf(removals);
    removals.clear();
    if (!pending.isEmpty()) {
      children.forEach(child -> cascade(child, pending));
    }
    return !pending.isEmpty();
  }

  private void cascade(Relationship link, List<Removal> pending) {
    Frame frame = changes.frame();
    UniqueIndex index = changes.current(table).index(link.index().name());
    Map<Object, Removal> gone = new HashMap<>();
    for (Removal removal : pending) {
      @Nullable Object[] before = index.keyOf(removal.old, frame);
      @Nullable Object[] after =
          removal.replacement == null ? null : index.keyOf(removal.replacement, frame);
      if (before != null && (after == null || index.compare(before, after) != 0)) {
        gone.put(Key.hash(link.index().keys(), before), removal);
      }
    }
    ChunkList rows = changes.current(link.child()).rows();
    Evaluator[] values = Interpreter.standalone().compile(link.values());
    for (int position = 0; !gone.isEmpty() && position < rows.size(); position++) {
      @Nullable Object[] key =
          rows.isLive(position) ? Evaluator.evaluateAll(values, rows.row(position), frame) : null;
      Removal removal = key == null ? null : gone.get(Key.hash(link.index().keys(), key));
      if (removal != null) {
        act(
            link,
            position,
            removal.replacement,
            index.find(requireNonNull(key), changes.current(table).rows(), frame) >= 0);
      }
    }
  }

  private void act(
      Relationship link, int position, @Nullable Object @Nullable [] parent, boolean keyExists) {
    Definition.Reference rules = link.key().rules();
    Definition.Referral action = parent == null ? rules.onDelete() : rules.onUpdate();
    if (action == Definition.Referral.NO_ACTION && (keyExists || rules.deferred())) {
      changes.defer(link, !keyExists);
      return;
    } else if (action == Definition.Referral.NO_ACTION || action == Definition.Referral.RESTRICT) {
      throw changes
          .profile()
          .error(Problem.PARENT_ROW_IN_USE, table.name(), link.key().name(), link.child().name());
    }
    TableWriter child = changes.writer(link.child());
    if (action == Definition.Referral.CASCADE && parent == null) {
      child.delete(position);
      return;
    }
    @Nullable Object[] row = child.row(position);
    for (int i = 0; i < link.childColumns().size(); i++) {
      int column = link.childColumns().get(i);
      row[column] =
          switch (action) {
            case SET_NULL -> null;
            case SET_DEFAULT -> child.defaultValue(column);
            default ->
                Interpreter.standalone()
                    .compile(link.inherited().get(i))
                    .evaluate(requireNonNull(parent), changes.frame());
          };
    }
    child.update(position, row, OnConflict.ABORT);
  }

  /** Checks that each row that was stored has its parents. */
  void check() {
    for (TableDefinition.ForeignKey key :
        stored.isEmpty() ? List.<TableDefinition.ForeignKey>of() : table.foreignKeys()) {
      Relationship link = changes.resolve(table, key);
      if (key.rules().deferred()) {
        changes.defer(link, true);
      } else {
        check(link, stored.stream(), changes);
      }
    }
    stored.clear();
  }

  static void check(Relationship link, IntStream positions, Changes changes) {
    ChunkList rows = changes.current(link.child()).rows();
    TableData parent = changes.current(link.parent());
    Evaluator[] values = Interpreter.standalone().compile(link.values());
    positions
        .filter(rows::isLive)
        .forEach(
            position -> {
              @Nullable Object[] key =
                  Evaluator.evaluateAll(values, rows.row(position), changes.frame());
              long nulls = Arrays.stream(key).filter(Objects::isNull).count();
              boolean satisfied =
                  nulls > 0
                      ? nulls == key.length || !link.key().rules().matchFull()
                      : parent.index(link.index().name()).find(key, parent.rows(), changes.frame())
                          >= 0;
              if (!satisfied) {
                throw changes
                    .profile()
                    .error(Problem.NO_PARENT_ROW, link.child().name(), link.key().name());
              }
            });
  }
}
