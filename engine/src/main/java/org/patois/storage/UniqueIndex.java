package org.patois.storage;

import com.google.common.primitives.Ints;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.eval.Interpreter;
import org.patois.plan.Key;
import org.patois.syntax.Definition;

/**
 * Finds the row with a key.
 *
 * <p>Rows that arrived in the order of their keys are found by binary search, and cost no memory.
 * The others are in a hash table that all versions share. It only grows, and each position that it
 * names is checked against the rows, so a rollback has nothing to undo.
 */
public final class UniqueIndex {
  private final Index definition;
  private final List<Key> keys;
  private final Evaluator[] values;
  private final @Nullable Evaluator predicate;

  /** The column of each key; null where the index cannot be searched in place. */
  private final int @Nullable [] columns;

  private Map<Object, int[]> scattered = new ConcurrentHashMap<>();

  /** The rows before this position are in strictly rising order. */
  private int sorted;

  /** The key of the last of those rows. */
  private @Nullable Object @Nullable [] greatest;

  UniqueIndex(Index definition) {
    this.definition = definition;
    this.keys = definition.keys();
    Interpreter interpreter = Interpreter.standalone();
    this.values = interpreter.compile(Key.values(keys));
    RexNode condition = definition.predicate();
    this.predicate = condition == null ? null : interpreter.compile(condition);
    this.columns =
        condition != null || definition.columns().contains(-1)
            ? null
            : Ints.toArray(definition.columns());
  }

  UniqueIndex(UniqueIndex older) {
    this.definition = older.definition;
    this.keys = older.keys;
    this.values = older.values;
    this.predicate = older.predicate;
    this.columns = older.columns;
    this.scattered = older.scattered;
    this.sorted = older.sorted;
    this.greatest = older.greatest;
  }

  public Index definition() {
    return definition;
  }

  boolean isInOrder(ChunkList rows) {
    return sorted == rows.size();
  }

  /** The key of a row; null if the row is outside the index, or NULL makes it unlike any other. */
  public @Nullable Object @Nullable [] keyOf(@Nullable Object[] row, Frame frame) {
    if (predicate != null && !predicate.holds(row, frame)) {
      return null;
    }
    @Nullable Object[] key = Evaluator.evaluateAll(values, row, frame);
    for (Object part : key) {
      if (part == null && definition.uniqueness() != Definition.Uniqueness.NULLS_NOT_DISTINCT) {
        return null;
      }
    }
    return key;
  }

  public int compare(@Nullable Object[] a, @Nullable Object[] b) {
    int order = 0;
    for (int i = 0; order == 0 && i < a.length; i++) {
      order = keys.get(i).compare(a[i], b[i]);
    }
    return order;
  }

  /** The position of a live row with a key, or -1. */
  public int find(@Nullable Object[] key, ChunkList rows, Frame frame) {
    return findOther(key, -1, rows, frame);
  }

  /**
   * The key that a live row shares with another, as under a deferrable constraint it may; or null.
   */
  public @Nullable Object @Nullable [] repeatedKey(int position, ChunkList rows, Frame frame) {
    @Nullable Object[] key = rows.isLive(position) ? keyOf(rows.row(position), frame) : null;
    return key != null && findOther(key, position, rows, frame) >= 0 ? key : null;
  }

  /** The position of a live row with a key, other than one; or -1. */
  public int findOther(@Nullable Object[] key, int own, ChunkList rows, Frame frame) {
    if (columns != null && greatest != null && compare(key, greatest) <= 0) {
      int position = search(key, columns, rows);
      if (position >= 0 && position != own && rows.isLive(position)) {
        return position;
      }
    }
    int[] candidates = sorted == rows.size() ? null : scattered.get(Key.hash(keys, key));
    for (int i = 0; candidates != null && i < candidates.length; i++) {
      @Nullable Object[] stored =
          candidates[i] != own && rows.isLive(candidates[i])
              ? keyOf(rows.row(candidates[i]), frame)
              : null;
      if (stored != null && compare(stored, key) == 0) {
        return candidates[i];
      }
    }
    return -1;
  }

  private int search(@Nullable Object[] key, int[] keyColumns, ChunkList rows) {
    int low = 0;
    int high = sorted - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order = 0;
      for (int i = 0; order == 0 && i < key.length; i++) {
        order = keys.get(i).compare(rows.get(middle, keyColumns[i]), key[i]);
      }
      if (order == 0) {
        return middle;
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return -1;
  }

  /** Notes the key of a row that was appended. */
  void add(@Nullable Object @Nullable [] key, int position) {
    if (key == null) {
      return;
    } else if (columns != null
        && position == sorted
        && (greatest == null || compare(key, greatest) > 0)) {
      sorted++;
      greatest = key;
      return;
    }
    scattered.merge(
        Key.hash(keys, key),
        new int[] {position},
        (known, added) -> Ints.contains(known, position) ? known : Ints.concat(known, added));
  }

  /** Notes that a row's key is about to change. */
  void change(@Nullable Object @Nullable [] key, int position, ChunkList rows, Frame frame) {
    if (position < sorted) {
      int end = sorted;
      sorted = -1;
      greatest = null;
      scattered = new ConcurrentHashMap<>(scattered);
      rows.livePositions()
          .takeWhile(live -> live < end)
          .forEach(live -> add(keyOf(rows.row(live), frame), live));
    }
    add(key, position);
  }
}
