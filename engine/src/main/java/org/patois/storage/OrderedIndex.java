package org.patois.storage;

import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.eval.Frame;

/**
 * One version of an index: row ids in the order of their keys, and then of the ids. Uniqueness is
 * the writer's to enforce. A node goes only once it is empty, since copies hold no spare room.
 */
public final class OrderedIndex {
  private final IndexKeys keys;
  private IndexNode root;
  private int height = 1;
  private boolean inIdOrder = true;

  /** The last leaf, if the latest change went there. Keys mostly arrive in order. */
  private @Nullable IndexNode tail;

  OrderedIndex(Index definition) {
    keys = new IndexKeys(definition);
    root = IndexNode.emptyLeaf(keys.parts.length);
  }

  /** The next version of an index, which stays as it is. */
  OrderedIndex(OrderedIndex older) {
    keys = older.keys;
    root = older.root;
    height = older.height;
    inIdOrder = older.inIdOrder;
  }

  public Index definition() {
    return keys.definition();
  }

  public IndexKeys keys() {
    return keys;
  }

  /** Whether the ids are known to rise with the keys. */
  public boolean isInIdOrder() {
    return inIdOrder;
  }

  public IndexCursor cursor(KeyRange range, boolean backward) {
    return new IndexCursor(root, height, keys.parts, range, backward);
  }

  /**
   * About how many entries a range has, taking the nodes within it to be like those at its ends.
   */
  public long estimate(KeyRange range) {
    IndexNode first = root;
    IndexNode last = root;
    long between = 0;
    while (true) {
      int from = first.floor(range.low(), range.lowId(), keys.parts);
      int to = last.floor(range.high(), range.highId(), keys.parts);
      between =
          first == last
              ? to - from - 1
              : between * Math.max(first.size(), last.size()) + first.size() - from - 1 + to;
      if (first.isLeaf()) {
        return Math.max(0, between + 1);
      }
      first = first.child(from);
      last = last.child(to);
    }
  }

  /** The id of a row with a key, other than one; or -1. */
  public long findOther(@Nullable Object[] key, long own) {
    if (isAfterAll(key, -1)) {
      return -1;
    }
    IndexCursor cursor = cursor(KeyRange.of(key), false);
    long id = cursor.next();
    return id >= 0 && id == own ? cursor.next() : id;
  }

  private IndexNode lastLeaf() {
    IndexNode node = tail != null ? tail : root;
    while (!node.isLeaf()) {
      node = node.child(node.size() - 1);
    }
    return node;
  }

  private boolean isAfterAll(@Nullable Object[] key, long id) {
    IndexNode leaf = lastLeaf();
    return leaf.size() == 0 || leaf.compareWith(key, id, leaf.size() - 1, keys.parts) > 0;
  }

  /** Follows a row from one state to another. Null stands for a row that does not exist. */
  void change(
      long id,
      @Nullable Object @Nullable [] old,
      @Nullable Object @Nullable [] row,
      Frame frame,
      Object owner) {
    if (old != null && row != null && keys.readAlike(old, row)) {
      return;
    }
    @Nullable Object[] before = old == null ? null : keys.of(old, frame);
    @Nullable Object[] after = row == null ? null : keys.of(row, frame);
    if (before != null && after != null && keys.compare(before, after) == 0) {
      return;
    } else if (before != null) {
      remove(before, id, owner);
    }
    if (after != null) {
      add(after, id, owner);
    }
  }

  private void add(@Nullable Object[] key, long id, Object owner) {
    boolean last = isAfterAll(key, id);
    if (inIdOrder || root.size() == 0) {
      IndexNode leaf = lastLeaf();
      inIdOrder = last && (leaf.size() == 0 || leaf.id(leaf.size() - 1) < id);
    }
    if (last && tail != null && tail.isOwnedBy(owner) && tail.size() < tail.capacity()) {
      tail.insert(tail.size(), key, id, keys.parts);
      return;
    }
    tail = null;
    root = root.writable(owner);
    IndexNode right = add(root, key, id, last);
    if (right != null) {
      root = IndexNode.over(root, right, keys.parts);
      height++;
    }
    tail = last ? lastLeaf() : null;
  }

  /** Returns the new sibling, if the node had to be split. */
  private @Nullable IndexNode add(IndexNode node, @Nullable Object[] key, long id, boolean last) {
    int at = last ? node.size() - 1 : node.floor(key, id, keys.parts);
    if (node.isLeaf()) {
      node.insert(at + 1, key, id, keys.parts);
    } else {
      IndexNode right = add(node.writableChild(at), key, id, last);
      if (right != null) {
        node.adopt(at + 1, right, keys.parts);
      }
    }
    // Rising keys leave full nodes behind them.
    return node.size() <= node.capacity()
        ? null
        : node.split(last ? node.capacity() : node.capacity() / 2, keys.parts);
  }

  private void remove(@Nullable Object[] key, long id, Object owner) {
    tail = null;
    root = root.writable(owner);
    if (!remove(root, key, id)) {
      // A function that is declared immutable has given another key than it once did.
      IndexCursor all = cursor(KeyRange.ALL, false);
      long found = all.next();
      while (found >= 0 && found != id) {
        found = all.next();
      }
      if (found >= 0) {
        remove(root, all.key(), id);
      }
    }
    for (; !root.isLeaf() && root.size() == 1; height--) {
      root = root.child(0);
    }
  }

  private boolean remove(IndexNode node, @Nullable Object[] key, long id) {
    int at = node.floor(key, id, keys.parts);
    boolean found =
        node.isLeaf() ? at >= 0 && node.id(at) == id : remove(node.writableChild(at), key, id);
    if (found && (node.isLeaf() || node.child(at).size() == 0)) {
      node.remove(at);
    }
    return found;
  }
}
