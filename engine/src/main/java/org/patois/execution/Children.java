package org.patois.execution;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Frame;
import org.patois.storage.OrderedIndex;
import org.patois.storage.TableData;
import org.patois.transaction.CurrentTable;

/**
 * Finds the rows that refer to a parent, within one statement: by an index, if the table has one.
 */
final class Children {
  private final Changes changes;
  private final Link link;
  private final Frame frame;

  /**
   * Without an index, the rows that have referred to each key. The first search does without it.
   */
  private @Nullable SetMultimap<Object, Long> referring;

  private boolean searched;

  /** The commit that was hashed. A parent that is locked later may have gained children since. */
  private @Nullable TableData hashed;

  private boolean hasNewerParents;

  Children(Changes changes, Link link) {
    this.changes = changes;
    this.link = link;
    this.frame = changes.frame();
  }

  CurrentTable table() {
    return changes.current(link.relationship.child());
  }

  /** Notes a child row that is new, or that had other values. */
  void note(long id, @Nullable Object[] row) {
    Object key = referring == null ? null : link.reference(row, frame);
    if (key != null) {
      requireNonNull(referring).put(key, id);
    }
  }

  void noteParent() {
    hasNewerParents = true;
  }

  /** Whether a row, as it is now, refers to a parent's key. */
  boolean refersTo(long id, @Nullable Object[] key) {
    @Nullable Object[] row = table().row(id);
    return row != null && link.hash(key).equals(link.reference(row, frame));
  }

  /** The rows that refer to a key, in the order of their ids. */
  List<Long> of(@Nullable Object[] key) {
    frame.session().checkCancelled();
    CurrentTable table = table();
    OrderedIndex index =
        link.childIndex == null ? null : table.seen().index(link.childIndex.name());
    @Nullable Object[] prefix = link.childPrefix(key);
    List<Long> found = index == null ? search(table, key) : table.find(index, prefix);
    found.removeIf(id -> !refersTo(id, key));
    // Children that are found get locked, which says more than a read.
    if (found.isEmpty()) {
      table.noteRead(index, prefix);
    }
    return found;
  }

  private List<Long> search(CurrentTable table, @Nullable Object[] key) {
    Object wanted = link.hash(key);
    List<Long> found = new ArrayList<>();
    if (!searched) {
      searched = true;
      table.forEach(
          (id, row) -> {
            if (wanted.equals(link.reference(row, frame))) {
              found.add(id);
            }
          });
    } else {
      if (referring == null || (hasNewerParents && hashed != table.latest())) {
        hashed = table.latest();
        hasNewerParents = false;
        referring = HashMultimap.create(table.seen().rows().count(), 1);
        table.forEach(this::note);
      }
      found.addAll(referring.get(wanted));
    }
    Collections.sort(found);
    return found;
  }
}
