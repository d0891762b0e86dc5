package org.patois.execution;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.eval.Frame;
import org.patois.plan.Exprs;
import org.patois.storage.ChunkList;
import org.patois.storage.TableData;
import org.patois.storage.UniqueIndex;
import org.patois.syntax.Definition;
import org.patois.syntax.OnConflict;
import org.patois.type.DataType;
import org.patois.validate.definition.Relationship;

/** Enforces one foreign key through the writes of one statement. */
final class References {

  final Link link;
  private final Changes changes;
  private final Frame frame;
  private final Relationship relationship;

  /** The positions that have referred to each key. The first search does without it. */
  private @Nullable SetMultimap<Object, Integer> referring;

  private boolean searched;

  References(Changes changes, Link link) {
    this.changes = changes;
    this.link = link;
    this.frame = changes.frame();
    this.relationship = link.relationship;
  }

  /** Notes a child row that is new, or that had other values. */
  void note(int position, @Nullable Object[] row) {
    Object key = referring == null ? null : link.reference(row, frame);
    if (key != null) {
      requireNonNull(referring).put(key, position);
    }
  }

  /** Checks after the statement's rows that a child has its parent. */
  void checkLater(int position) {
    changes.afterRows(
        () -> {
          ChunkList rows = children();
          @Nullable Object[] child = rows.isLive(position) ? rows.row(position) : null;
          if (child != null
              && link.isOrphan(child, changes.current(relationship.parent()), frame)) {
            changes
                .deferred()
                .orphan(
                    relationship.key(),
                    requireNonNull(link.reference(child, frame)),
                    link.noParent(changes.profile()));
          }
        });
  }

  /** Notes a parent row that went, or became another. */
  void parentChanged(@Nullable Object[] old, @Nullable Object @Nullable [] replacement) {
    UniqueIndex index = link.index(changes.current(relationship.parent()));
    @Nullable Object[] before = index.keyOf(old, frame);
    @Nullable Object[] after = replacement == null ? null : index.keyOf(replacement, frame);
    if (before == null
        || (after != null && index.compare(before, after) == 0 && readAlike(before, after))) {
      return;
    }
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
    TableData parent = changes.current(relationship.parent());
    if (link.index(parent).find(key, parent.rows(), frame) < 0
        && !childrenOf(link.hash(key)).isEmpty()) {
      SqlError error = link.parentInUse(changes.profile());
      if (!mayWait) {
        throw error;
      }
      changes.deferred().orphan(relationship.key(), link.hash(key), error);
    }
  }

  private void act(
      Definition.Referral action, @Nullable Object[] key, @Nullable Object @Nullable [] parent) {
    for (int position : childrenOf(link.hash(key))) {
      if (action == Definition.Referral.RESTRICT) {
        throw link.parentInUse(changes.profile());
      }
      TableWriter child = changes.writer(relationship.child());
      if (!children().isLive(position)) {
        continue;
      }
      changes.countIndirect();
      if (action == Definition.Referral.CASCADE && parent == null) {
        child.delete(position);
      } else {
        child.update(position, inherit(child, position, action, parent), OnConflict.ABORT);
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
      int position,
      Definition.Referral action,
      @Nullable Object @Nullable [] parent) {
    @Nullable Object[] row = child.row(position);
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

  private ChunkList children() {
    return changes.current(relationship.child()).rows();
  }

  private List<Integer> childrenOf(Object key) {
    ChunkList rows = children();
    if (searched && referring == null) {
      referring = HashMultimap.create(rows.liveCount(), 1);
      rows.livePositions().forEach(position -> note(position, rows.row(position)));
    }
    searched = true;
    frame.session().checkCancelled();
    IntStream candidates =
        referring == null
            ? rows.livePositions()
            : referring.get(key).stream().mapToInt(Integer::intValue).sorted().filter(rows::isLive);
    return candidates
        .filter(position -> key.equals(link.reference(rows.row(position), frame)))
        .boxed()
        .toList();
  }
}
