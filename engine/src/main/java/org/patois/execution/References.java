package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.concurrency.RowLock;
import org.patois.eval.Frame;
import org.patois.plan.Exprs;
import org.patois.storage.IndexKeys;
import org.patois.syntax.Definition;
import org.patois.syntax.OnConflict;
import org.patois.transaction.CurrentTable;
import org.patois.type.DataType;
import org.patois.validate.definition.Relationship;

/** Enforces one foreign key through the writes of one statement. */
final class References {

  final Link link;
  private final Changes changes;
  private final Frame frame;
  private final Relationship relationship;

  final Children children;

  References(Changes changes, Link link) {
    this.changes = changes;
    this.link = link;
    this.frame = changes.frame();
    this.relationship = link.relationship;
    this.children = new Children(changes, link);
  }

  private CurrentTable parents() {
    return changes.current(relationship.parent());
  }

  /** Checks after the statement's rows that a child has its parent. */
  void checkLater(long id) {
    changes.afterRows(
        () -> {
          if (changes.deferred().isDeferred(relationship.key())) {
            changes.deferred().orphan(relationship.key(), id, link::noParent);
            return;
          }
          @Nullable Object[] child = children.table().seen().rows().row(id);
          if (child != null && link.isOrphan(child, parents(), frame)) {
            throw link.noParent(changes.profile());
          }
        });
  }

  /** Notes a parent row that went, or became another. */
  void parentChanged(@Nullable Object[] old, @Nullable Object @Nullable [] replacement) {
    IndexKeys index = link.index(parents()).keys();
    @Nullable Object[] before = index.unique(old, frame);
    @Nullable Object[] after = replacement == null ? null : index.unique(replacement, frame);
    if (before == null
        || (after != null && index.compare(before, after) == 0 && readAlike(before, after))) {
      return;
    }
    children.noteParent();
    Definition.Referral action =
        replacement == null ? link.rules.onDelete() : link.rules.onUpdate();
    if (action == Definition.Referral.NO_ACTION) {
      changes.afterRows(() -> requireUnused(before, true));
    } else if (!relationship.actsAtOnce()) {
      changes.afterRows(() -> act(action, before, replacement));
    } else {
      changes.nested(() -> act(action, before, replacement));
    }
  }

  /**
   * PostgreSQL passes a key on to the children if it is only written otherwise, as 1.00 for 1.0.
   */
  private boolean readAlike(@Nullable Object[] before, @Nullable Object[] after) {
    for (int i = 0; i < before.length && !relationship.actsAtOnce(); i++) {
      Object old = before[i];
      Object now = after[i];
      DataType type = Exprs.typeOf(relationship.index().keys().get(i).value());
      if (old != now
          && old != null
          && now != null
          && !type.format(old, frame.session()).equals(type.format(now, frame.session()))) {
        return false;
      }
    }
    return true;
  }

  /** Checks that a key has no children, unless another parent has taken it. */
  private void requireUnused(@Nullable Object[] key, boolean mayWait) {
    if (parents().findOther(link.index(parents()), key, -1) >= 0) {
      return;
    }
    for (long id : children.of(key)) {
      if (mayWait && changes.deferred().isDeferred(relationship.key())) {
        changes.deferred().orphan(relationship.key(), id, link::parentInUse);
      } else {
        requireGone(id, key);
      }
    }
  }

  /** Another transaction may be deleting the child, which is then worth waiting for. */
  private void requireGone(long child, @Nullable Object[] key) {
    children.table().lock(child, RowLock.KEY_SHARE);
    if (children.refersTo(child, key)) {
      throw link.parentInUse(changes.profile());
    } else if (children.table().keepsSnapshot() && children.table().hasMoved(child)) {
      throw children.table().concurrentChange(child);
    }
  }

  private void act(
      Definition.Referral action, @Nullable Object[] key, @Nullable Object @Nullable [] parent) {
    boolean deletes = action == Definition.Referral.CASCADE && parent == null;
    for (long id : children.of(key)) {
      if (action == Definition.Referral.RESTRICT) {
        requireGone(id, key);
        continue;
      }
      TableWriter child = changes.writer(relationship.child());
      boolean asRead = child.lock(id, deletes ? RowLock.KEY_CHANGE : RowLock.CHANGE);
      if (!child.has(id) || (!asRead && !children.refersTo(id, key))) {
        continue;
      }
      changes.countIndirect();
      if (deletes) {
        child.delete(id);
      } else {
        child.update(id, inherit(child, id, action, parent), OnConflict.ABORT);
      }
    }
    // The default may be the very key that went.
    if (action == Definition.Referral.SET_DEFAULT && relationship.actsAtOnce()) {
      changes.afterRows(() -> requireUnused(key, true));
    } else if (action == Definition.Referral.SET_DEFAULT) {
      requireUnused(key, false);
    }
  }

  private @Nullable Object[] inherit(
      TableWriter child,
      long id,
      Definition.Referral action,
      @Nullable Object @Nullable [] parent) {
    @Nullable Object[] row = child.row(id);
    List<Integer> cleared = parent == null ? link.rules.cleared() : List.of();
    for (int i = 0; i < link.inherited.length; i++) {
      int column = relationship.childColumns().get(i);
      if (cleared.isEmpty() || cleared.contains(relationship.key().columns().indexOf(column))) {
        row[column] =
            switch (action) {
              case SET_NULL -> null;
              case SET_DEFAULT -> child.defaultValue(column);
              default -> link.inherited[i].evaluate(requireNonNull(parent), frame);
            };
      }
    }
    return row;
  }
}
