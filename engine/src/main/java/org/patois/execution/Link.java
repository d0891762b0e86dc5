package org.patois.execution;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.eval.Interpreter;
import org.patois.plan.Key;
import org.patois.profile.Profile;
import org.patois.storage.OrderedIndex;
import org.patois.syntax.Definition;
import org.patois.transaction.CurrentTable;
import org.patois.validate.definition.Relationship;

/** A foreign key, compiled. */
final class Link {
  /** What stands for the key of a child row that no parent can have. */
  private static final Object UNMATCHABLE = new Object();

  final Relationship relationship;
  final Definition.Reference rules;
  final Evaluator[] inherited;
  private final Evaluator[] values;
  private final @Nullable Evaluator comparable;
  private final int[] columns;

  /**
   * The child's index that starts with most of the key's columns, and the parent's key for each.
   */
  final @Nullable Index childIndex;

  private final int[] childKeys;

  Link(Relationship relationship) {
    Interpreter interpreter = Interpreter.standalone();
    RexNode condition = relationship.comparable();
    this.relationship = relationship;
    this.rules = relationship.key().rules();
    this.values = interpreter.compile(relationship.values());
    this.inherited = interpreter.compile(relationship.inherited());
    this.comparable = condition == null ? null : interpreter.compile(condition);
    this.columns = Ints.toArray(relationship.childColumns());
    this.childIndex =
        relationship.child().indexes().stream()
            .filter(index -> leadingKeys(index, relationship).length > 0)
            .max(Comparator.comparingInt(index -> leadingKeys(index, relationship).length))
            .orElse(null);
    this.childKeys = childIndex == null ? new int[0] : leadingKeys(childIndex, relationship);
  }

  private static int[] leadingKeys(Index index, Relationship relationship) {
    if (!relationship.unconverted() || !index.holdsRows() || index.predicate() != null) {
      return new int[0];
    }
    List<Key> parentKeys = relationship.index().keys();
    return IntStream.range(0, index.keys().size())
        .map(
            part -> {
              int key = relationship.childColumns().indexOf(index.columns().get(part));
              return key >= 0
                      && parentKeys.get(key).ordering().equals(index.keys().get(part).ordering())
                  ? key
                  : -1;
            })
        .takeWhile(key -> key >= 0)
        .toArray();
  }

  /** What the keys of a parent's children start with, in {@link #childIndex}. */
  @Nullable Object[] childPrefix(@Nullable Object[] key) {
    @Nullable Object[] prefix = new Object[childKeys.length];
    Arrays.setAll(prefix, part -> key[childKeys[part]]);
    return prefix;
  }

  OrderedIndex index(CurrentTable parent) {
    return parent.seen().index(relationship.index().name());
  }

  Object hash(@Nullable Object[] key) {
    return Key.hash(relationship.index().keys(), key);
  }

  /** Whether two versions of a child row may refer to different parents. */
  boolean differs(@Nullable Object[] old, @Nullable Object[] row) {
    for (int column : columns) {
      if (!Objects.deepEquals(old[column], row[column])) {
        return true;
      }
    }
    return false;
  }

  private boolean needsParent(@Nullable Object[] child) {
    int nulls = 0;
    for (int column : columns) {
      nulls += child[column] == null ? 1 : 0;
    }
    return nulls == 0 || (nulls < columns.length && rules.matchFull());
  }

  /** The key that a child row's parent must have; null if there can be none. */
  private @Nullable Object @Nullable [] key(@Nullable Object[] child, Frame frame) {
    for (int column : columns) {
      if (child[column] == null) {
        return null;
      }
    }
    return comparable == null || comparable.holds(child, frame)
        ? Evaluator.evaluateAll(values, child, frame)
        : null;
  }

  /** What a child row refers to, as {@link #hash} has it; null if it needs no parent. */
  @Nullable Object reference(@Nullable Object[] child, Frame frame) {
    @Nullable Object[] key = key(child, frame);
    return key != null ? hash(key) : needsParent(child) ? UNMATCHABLE : null;
  }

  /** A parent that is found is locked, so that it stays one. */
  boolean isOrphan(@Nullable Object[] child, CurrentTable parent, Frame frame) {
    @Nullable Object[] key = key(child, frame);
    return key == null ? needsParent(child) : !parent.hold(index(parent), key);
  }

  SqlError noParent(Profile profile) {
    return profile.error(
        Problem.NO_PARENT_ROW, relationship.child().name(), relationship.key().name());
  }

  SqlError parentInUse(Profile profile) {
    return profile.error(
        Problem.PARENT_ROW_IN_USE,
        relationship.parent().name(),
        relationship.key().name(),
        relationship.child().name());
  }
}
