package org.patois.storage;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;

/**
 * A node of a B+ tree of keys and row ids. An entry of an inner node is a lower bound of its child.
 * A writer changes the nodes that it made, and copies the others.
 */
final class IndexNode {
  static final int MOST_ENTRIES = 64;

  /** Every change copies a leaf whole, so leaves are smaller. */
  private static final int MOST_IN_LEAF = 32;

  private final Object owner;

  /** The parts of the keys, and last the ids. */
  private KeyColumn[] columns;

  /** Most copies of an inner node change only a child, and go on sharing the columns. */
  private boolean ownsColumns;

  private IndexNode @Nullable [] children;
  private int size;

  private IndexNode(
      Object owner, KeyColumn[] columns, IndexNode @Nullable [] children, int size, boolean owns) {
    this.owner = owner;
    this.columns = columns;
    this.children = children;
    this.size = size;
    this.ownsColumns = owns;
  }

  private static KeyColumn[] noEntries(int keyCount) {
    KeyColumn[] columns = new KeyColumn[keyCount + 1];
    Arrays.setAll(columns, i -> new KeyColumn());
    return columns;
  }

  static IndexNode emptyLeaf(int keyCount) {
    return new IndexNode(new Object(), noEntries(keyCount), null, 0, true);
  }

  /** A new root over the halves of the old one. */
  static IndexNode over(IndexNode left, IndexNode right, Key[] keys) {
    IndexNode root = new IndexNode(left.owner, noEntries(keys.length), new IndexNode[2], 0, true);
    root.adopt(0, left, keys);
    root.adopt(1, right, keys);
    return root;
  }

  int size() {
    return size;
  }

  int capacity() {
    return isLeaf() ? MOST_IN_LEAF : MOST_ENTRIES;
  }

  boolean isLeaf() {
    return children == null;
  }

  IndexNode child(int at) {
    return requireNonNull(children)[at];
  }

  long id(int at) {
    return columns[columns.length - 1].word(at);
  }

  @Nullable Object[] key(int at) {
    @Nullable Object[] key = new Object[columns.length - 1];
    Arrays.setAll(key, i -> columns[i].get(at));
    return key;
  }

  /** Compares the start of a key, and then an id, with an entry. */
  int compareWith(@Nullable Object[] prefix, long id, int at, Key[] keys) {
    return compareFrom(0, prefix, id, at, keys);
  }

  private int compareFrom(int part, @Nullable Object[] prefix, long id, int at, Key[] keys) {
    for (int i = part; i < prefix.length; i++) {
      int order = columns[i].compareWith(prefix[i], at, keys[i]);
      if (order != 0) {
        return order;
      }
    }
    // A bound lies before or after all ids, and need not read any.
    return id < 0 ? -1 : id == Long.MAX_VALUE ? 1 : Long.compare(id, id(at));
  }

  /** The last entry that is not after a key and an id. In a leaf there may be none: -1. */
  int floor(@Nullable Object[] prefix, long id, Key[] keys) {
    int low = isLeaf() ? 0 : 1;
    int high = size - 1;
    KeyColumn first = columns[0];
    boolean byWord = prefix.length > 0 && first.hasWordFor(prefix[0], keys[0]);
    long word = byWord ? first.wordFor(prefix[0], keys[0]) : 0;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order = byWord ? first.compareWith(prefix[0], word, middle, keys[0]) : 0;
      if ((order != 0 ? order : compareFrom(byWord ? 1 : 0, prefix, id, middle, keys)) >= 0) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return low - 1;
  }

  boolean isOwnedBy(Object writer) {
    return writer == owner;
  }

  IndexNode writable(Object writer) {
    return writer == owner
        ? this
        : new IndexNode(
            writer, columns, children == null ? null : Arrays.copyOf(children, size), size, false);
  }

  IndexNode writableChild(int at) {
    IndexNode child = child(at).writable(owner);
    requireNonNull(children)[at] = child;
    return child;
  }

  private KeyColumn[] slice(int from, int to) {
    KeyColumn[] sliced = new KeyColumn[columns.length];
    for (int i = 0; i < sliced.length; i++) {
      sliced[i] = columns[i].slice(from, to);
    }
    return sliced;
  }

  private void ownColumns() {
    if (!ownsColumns) {
      columns = slice(0, size);
      ownsColumns = true;
    }
  }

  void insert(int at, @Nullable Object[] key, long id, Key[] keys) {
    ownColumns();
    for (int i = 0; i < keys.length; i++) {
      columns[i].insert(at, size, key[i], keys[i]);
    }
    columns[keys.length].insertWord(at, size, id);
    size++;
  }

  void adopt(int at, IndexNode child, Key[] keys) {
    children = Arrays.copyOf(requireNonNull(children), size + 1);
    System.arraycopy(children, at, children, at + 1, size - at);
    children[at] = child;
    insert(at, child.key(0), child.id(0), keys);
  }

  void remove(int at) {
    ownColumns();
    for (KeyColumn column : columns) {
      column.remove(at, size);
    }
    if (children != null) {
      System.arraycopy(children, at + 1, children, at, size - at - 1);
      children = Arrays.copyOf(children, size - 1);
    }
    size--;
  }

  /** Keeps some entries, and returns a node with the rest. */
  IndexNode split(int kept, Key[] keys) {
    IndexNode right =
        new IndexNode(
            owner,
            slice(kept, size),
            children == null ? null : Arrays.copyOfRange(children, kept, size),
            size - kept,
            true);
    columns = slice(0, kept);
    children = children == null ? null : Arrays.copyOf(children, kept);
    size = kept;
    for (int i = 0; i < keys.length; i++) {
      columns[i].abbreviate(size, keys[i]);
      right.columns[i].abbreviate(right.size, keys[i]);
    }
    return right;
  }
}
