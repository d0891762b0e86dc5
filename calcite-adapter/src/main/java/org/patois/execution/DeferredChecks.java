package org.patois.execution;

import com.google.common.collect.Iterables;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.storage.Snapshot;
import org.patois.storage.TableData;
import org.patois.storage.UniqueIndex;
import org.patois.syntax.Definition;

/**
 * The violations that a transaction may still mend. Each is looked for anew when it is due, so one
 * that a rollback to a savepoint has undone does no harm.
 */
public final class DeferredChecks {
  private final WriteContext context;

  /** For each foreign key, the keys that have had children and no parent. */
  private final Map<Definition.Reference, Map<Object, SqlError>> orphans = new IdentityHashMap<>();

  /** The names of the indexes in which a key has been repeated. */
  private final Set<String> repeated = new HashSet<>();

  /** What SET CONSTRAINTS has said: whether each name is deferred, or under "" all the others. */
  private Map<String, Boolean> modes = Map.of();

  DeferredChecks(WriteContext context) {
    this.context = context;
  }

  private boolean isDeferred(String name, Definition.Timing timing) {
    return timing != Definition.Timing.IMMEDIATE
        && modes.getOrDefault(name, modes.getOrDefault("", timing == Definition.Timing.DEFERRED));
  }

  /** Raises the error of a foreign key, unless it can wait. */
  void orphan(TableDefinition.ForeignKey key, Object reference, SqlError error) {
    if (!isDeferred(key.name(), key.rules().timing())) {
      throw error;
    }
    orphans.computeIfAbsent(key.rules(), rules -> new HashMap<>()).putIfAbsent(reference, error);
  }

  /** Raises the error of a deferrable key, unless it can wait. */
  void duplicate(Index index, SqlError error) {
    if (!isDeferred(index.name(), index.timing())) {
      throw error;
    }
    repeated.add(index.name());
  }

  public boolean isEmpty() {
    return orphans.isEmpty() && repeated.isEmpty();
  }

  /** Runs SET CONSTRAINTS, for all if there are no names. Returns what undoes it. */
  public Runnable set(List<String> names, boolean deferred, Snapshot snapshot) {
    Map<String, Boolean> before = modes;
    Map<String, Boolean> next =
        names.isEmpty() ? new HashMap<>(Map.of("", deferred)) : new HashMap<>(before);
    names.forEach(name -> next.put(name, deferred));
    if (!deferred) {
      check(snapshot, name -> names.isEmpty() || names.contains(name));
    }
    modes = next;
    return () -> modes = before;
  }

  /** Raises the first violation that remains among the constraints of some names. */
  public void check(Snapshot snapshot, Predicate<String> due) {
    Frame frame = new Execution(context.session, Evaluator.NO_ROW, snapshot, null);
    for (TableDefinition table :
        Iterables.filter(snapshot.catalog().objects(), TableDefinition.class)) {
      TableData data = snapshot.table(table);
      for (UniqueIndex index : data.indexes()) {
        String name = index.definition().name();
        if (repeated.contains(name)
            && due.test(name)
            && data.rows()
                .livePositions()
                .anyMatch(position -> index.isRepeated(position, data.rows(), frame))) {
          throw TableWriter.duplicate(table, index.definition(), context.dialect.profile());
        }
      }
      for (TableDefinition.ForeignKey key : table.foreignKeys()) {
        Map<Object, SqlError> suspects = orphans.get(key.rules());
        if (suspects != null && due.test(key.name())) {
          check(data, key, suspects, snapshot, frame);
        }
      }
    }
  }

  private void check(
      TableData child,
      TableDefinition.ForeignKey key,
      Map<Object, SqlError> suspects,
      Snapshot snapshot,
      Frame frame) {
    Link link = context.link(child.definition(), key, snapshot.catalog());
    child
        .rows()
        .livePositions()
        .mapToObj(child.rows()::row)
        .forEach(
            row -> {
              // Where the parent has been dropped, every reference is broken.
              SqlError error =
                  link == null
                      ? key.columns().stream().allMatch(column -> row[column] != null)
                          ? suspects.values().iterator().next()
                          : null
                      : link.isOrphan(row, snapshot.table(link.relationship.parent()), frame)
                          ? suspects.get(link.reference(row, frame))
                          : null;
              if (error != null) {
                throw error.withoutPlace();
              }
            });
  }

  public void endTransaction() {
    if (!isEmpty()) {
      orphans.clear();
      repeated.clear();
    }
    modes = Map.of();
  }
}
