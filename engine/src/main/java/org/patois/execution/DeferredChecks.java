package org.patois.execution;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.eval.Frame;
import org.patois.profile.Profile;
import org.patois.storage.OrderedIndex;
import org.patois.storage.Snapshot;
import org.patois.syntax.Definition;

/**
 * The violations that a transaction may still mend. Each is looked for anew when it is due, so one
 * that a rollback to a savepoint has undone does no harm.
 */
public final class DeferredChecks {
  /** A violation, with its place among those of the transaction. */
  private record Suspect(long order, Function<Profile, SqlError> error) {}

  private final WriteContext context;
  private long suspectCount;

  /** For each foreign key, the rows that may have no parent. */
  private final Map<Definition.Reference, Map<Long, Suspect>> orphans = new IdentityHashMap<>();

  /** For the name of each index, the rows that have repeated a key in it. */
  private final Map<String, Map<Long, Suspect>> repeated = new HashMap<>();

  /** What SET CONSTRAINTS has said: whether each name is deferred, or under "" all the others. */
  private Map<String, Boolean> modes = Map.of();

  DeferredChecks(WriteContext context) {
    this.context = context;
  }

  private boolean isDeferred(String name, Definition.Timing timing) {
    return timing != Definition.Timing.IMMEDIATE
        && modes.getOrDefault(name, modes.getOrDefault("", timing == Definition.Timing.DEFERRED));
  }

  boolean isDeferred(TableDefinition.ForeignKey key) {
    return isDeferred(key.name(), key.rules().timing());
  }

  /** Notes a child row to be checked when its deferred foreign key is due. */
  void orphan(TableDefinition.ForeignKey key, long id, Function<Profile, SqlError> error) {
    orphans
        .computeIfAbsent(key.rules(), rules -> new LinkedHashMap<>())
        .putIfAbsent(id, new Suspect(suspectCount++, error));
  }

  boolean isDeferred(Index index) {
    return isDeferred(index.name(), index.timing());
  }

  /** Notes a row to be checked when its deferred key is due. */
  void duplicate(TableDefinition table, Index index, long id) {
    Function<Profile, SqlError> error = profile -> UniqueKeys.duplicate(table, index, profile);
    repeated
        .computeIfAbsent(index.name(), name -> new LinkedHashMap<>())
        .putIfAbsent(id, new Suspect(suspectCount++, error));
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
    if (!deferred && !isEmpty()) {
      check(snapshot, name -> names.isEmpty() || names.contains(name));
    }
    modes = next;
    return () -> modes = before;
  }

  /** Raises the first violation that remains among the constraints of some names. */
  public void check(Snapshot snapshot, Predicate<String> due) {
    Changes tables = new Changes(snapshot, context);
    Frame frame = tables.frame();
    List<Suspect> remaining = new ArrayList<>();
    for (TableDefinition table :
        Iterables.filter(snapshot.catalog().objects(), TableDefinition.class)) {
      for (OrderedIndex index : snapshot.table(table).indexes()) {
        String name = index.definition().name();
        if (due.test(name)) {
          first(
                  repeated.get(name),
                  id -> UniqueKeys.isRepeated(tables.current(table), index, id, frame))
              .ifPresent(remaining::add);
        }
      }
      for (TableDefinition.ForeignKey key : table.foreignKeys()) {
        if (due.test(key.name())) {
          first(orphans.get(key.rules()), id -> isOrphan(id, table, key, tables, snapshot))
              .ifPresent(remaining::add);
        }
      }
    }
    if (!remaining.isEmpty()) {
      throw Collections.min(remaining, Comparator.comparingLong(Suspect::order))
          .error
          .apply(context.dialect.profile())
          .withoutPlace();
    }
  }

  private static Optional<Suspect> first(
      @Nullable Map<Long, Suspect> suspects, Predicate<Long> violates) {
    return suspects == null
        ? Optional.empty()
        : suspects.keySet().stream().filter(violates).findFirst().map(suspects::get);
  }

  private boolean isOrphan(
      long id,
      TableDefinition child,
      TableDefinition.ForeignKey key,
      Changes tables,
      Snapshot snapshot) {
    context.session.checkCancelled();
    @Nullable Object[] row = tables.current(child).row(id);
    if (row == null) {
      return false;
    }
    Link link = context.link(child, key, snapshot.catalog());
    // Once the parent has been dropped, every reference is broken.
    return link == null
        ? key.columns().stream().allMatch(column -> row[column] != null)
        : link.isOrphan(row, tables.current(link.relationship.parent()), tables.frame());
  }

  public void endTransaction() {
    if (!isEmpty()) {
      orphans.clear();
      repeated.clear();
    }
    modes = Map.of();
  }
}
