package org.patois.transaction;

import com.google.common.collect.Iterables;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.patois.catalog.Catalog;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.concurrency.TableLock;
import org.patois.profile.Profile;
import org.patois.storage.Snapshot;
import org.patois.storage.TableData;
import org.patois.syntax.Definition;

/** The names that a change of definitions touches. Two changes that keep apart can both commit. */
final class Redefinition {
  private final Profile profile;

  /** What is created, altered or dropped. */
  final Set<ObjectName> changed = new LinkedHashSet<>();

  /** The tables that gain or lose a foreign key's children, and so must have no writer. */
  private final Set<ObjectName> parents = new LinkedHashSet<>();

  /** What the new definitions rest on, and so must stay. */
  private final Set<ObjectName> used = new LinkedHashSet<>();

  Redefinition(Catalog before, Catalog after, Profile profile) {
    this.profile = profile;
    List<SchemaObject> gone = before.notIn(after);
    List<SchemaObject> added = after.notIn(before);
    for (SchemaObject object : Iterables.concat(gone, added)) {
      changed.addAll(ObjectName.takenBy(object, profile));
    }
    added.forEach(
        object -> object.dependencies().forEach(base -> used.add(ObjectName.of(base, profile))));
    Map<Definition.Reference, ObjectName> lost = parentsOf(gone);
    parentsOf(added)
        .forEach((key, parent) -> (lost.remove(key) != null ? used : parents).add(parent));
    parents.addAll(lost.values());
  }

  /**
   * The parent of each foreign key, by its rules, which stay one object whatever else is altered.
   */
  private Map<Definition.Reference, ObjectName> parentsOf(List<SchemaObject> objects) {
    Map<Definition.Reference, ObjectName> names = new IdentityHashMap<>();
    for (TableDefinition table : Iterables.filter(objects, TableDefinition.class)) {
      ObjectName child = ObjectName.of(table.identity(), profile);
      table
          .foreignKeys()
          .forEach(key -> names.put(key.rules(), child.beside(key.parent(), profile)));
    }
    return names;
  }

  void lock(Locker locker) {
    changed.forEach(name -> locker.lock(name, new Claim.Whole(TableLock.ACCESS_EXCLUSIVE)));
    parents.forEach(name -> locker.lock(name, new Claim.Whole(TableLock.SHARE_ROW_EXCLUSIVE)));
    used.forEach(name -> locker.lock(name, new Claim.Whole(TableLock.ACCESS_SHARE)));
  }

  /** Whether anything that this was worked out from is no longer as a snapshot has it. */
  boolean isOutdated(Snapshot seen, Snapshot latest) {
    if (seen.isOverSameCommit(latest)) {
      return false;
    }
    Redefinition others = new Redefinition(seen.committedCatalog(), latest.catalog(), profile);
    if (touches(others.changed) || others.touches(changed)) {
      return true;
    }
    for (TableDefinition table :
        Iterables.filter(latest.catalog().objects(), TableDefinition.class)) {
      ObjectName name = ObjectName.of(table.identity(), profile);
      TableData own = seen.find(table.identity());
      if ((changed.contains(name) || parents.contains(name))
          && own != null
          && !own.replacesAll()
          && own.base() != latest.table(table)) {
        return true;
      }
    }
    return false;
  }

  private boolean touches(Set<ObjectName> names) {
    return !Collections.disjoint(names, changed)
        || !Collections.disjoint(names, parents)
        || !Collections.disjoint(names, used);
  }

  /** Whether a table has other children than before. */
  boolean changesChildrenOf(ObjectName table) {
    return parents.contains(table);
  }
}
