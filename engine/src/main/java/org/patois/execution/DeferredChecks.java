package org.patois.execution;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.plan.Key;
import org.patois.storage.Snapshot;
import org.patois.storage.TableData;
import org.patois.storage.UniqueIndex;
import org.patois.syntax.Definition;

/**
 * The violations that a transaction may still mend. Each is looked for anew when it is due, so one
 * that a rollback to a savepoint has undone does no harm.
 */
public final class DeferredChecks {
  /** A violation, with its place among those of the transaction. */
  private record Suspect(long order, SqlError error) {}

  private final WriteContext context;
  private long suspectCount;

  /** For each foreign key, the keys that have had children and no parent. */
  private final Map<Definition.Reference, Map<Object, Suspect>> orphans = new IdentityHashMap<>();

  /** For the name of each index, the keys that have been repeated in it. */
  private final Map<String, Map<Object, Suspect>> repeated = new HashMap<>();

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
    orphans
        .computeIfAbsent(key.rules(), rules -> new HashMap<>())
        .putIfAbsent(reference, new Suspect(suspectCount++, error));
  }

  /** Raises the error of a deferrable key, unless it can wait. */
  void duplicate(Index index, @Nullable Object[] key, SqlError error) {
    if (!isDeferred(index.name(), index.timing())) {
      throw error;
    }
    repeated
        .computeIfAbsent(index.name(), name -> new HashMap<>())
        .putIfAbsent(Key.hash(index.keys(), key), new Suspect(suspectCount++, error));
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
    List<Suspect> remaining = new ArrayList<>();
    for (TableDefinition table :
        Iterables.filter(snapshot.catalog().objects(), TableDefinition.class)) {
      TableData data = snapshot.table(table);
      for (UniqueIndex index : data.indexes()) {
        Map<Object, Suspect> suspects = repeated.get(index.definition().name());
        if (suspects != null && due.test(index.definition().name())) {
          first(
                  data,
                  position -> {
                    @Nullable Object[] key = index.repeatedKey(position, data.rows(), frame);
                    return key == null
                        ? null
                        : suspects.get(Key.hash(index.definition().keys(), key));
                  })
              .ifPresent(remaining::add);
        }
      }
      for (TableDefinition.ForeignKey key : table.foreignKeys()) {
        Map<Object, Suspect> suspects = orphans.get(key.rules());
        if (suspects != null && due.test(key.name())) {
          firstOrphan(data, key, suspects, snapshot, frame).ifPresent(remaining::add);
        }
      }
    }
    if (!remaining.isEmpty()) {
      throw Collections.min(remaining, Comparator.comparingLong(Suspect::order))
          .error
          .withoutPlace();
    }
  }

  private static Optional<Suspect> first(TableData data, IntFunction<@Nullable Suspect> ofRow) {
    return data.rows()
        .livePositions()
        .boxed()
        .flatMap(position -> Stream.ofNullable(ofRow.apply(position)))
        .min(Comparator.comparingLong(Suspect::order));
  }

  private Optional<Suspect> firstOrphan(
      TableData child,
      TableDefinition.ForeignKey key,
      Map<Object, Suspect> suspects,
      Snapshot snapshot,
      Frame frame) {
    Link link = context.link(child.definition(), key, snapshot.catalog());
    return first(
        child,
        position -> {
          @Nullable Object[] row = child.rows().row(position);
          if (link == null) {
            // The parent has been dropped, so every reference is broken.
            return key.columns().stream().allMatch(column -> row[column] != null)
                ? suspects.values().iterator().next()
                : null;
          }
          return link.isOrphan(row, snapshot.table(link.relationship.parent()), frame)
              ? suspects.get(link.reference(row, frame))
              : null;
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
