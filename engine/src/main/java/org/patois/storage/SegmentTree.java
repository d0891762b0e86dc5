package org.patois.storage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Segments by their number, in a radix tree whose versions share what they have in common. */
final class SegmentTree {
  private static final int BITS = 5;
  private static final int FAN_OUT = 1 << BITS;

  /** Its children are nodes, or on the lowest level segments. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Node(Object owner, @Nullable Object[] children) {}

  private @Nullable Node root;

  /** How many bits of a number lie below those that choose a child of the root. */
  private int shift;

  SegmentTree() {}

  SegmentTree(SegmentTree older) {
    root = older.root;
    shift = older.shift;
  }

  private static int branch(long number, int shift) {
    return (int) (number >>> shift) & (FAN_OUT - 1);
  }

  private boolean reaches(long number) {
    return number >>> shift < FAN_OUT;
  }

  @Nullable Segment get(long number) {
    Object found = reaches(number) ? root : null;
    for (int below = shift; below >= 0 && found != null; below -= BITS) {
      found = ((Node) found).children[branch(number, below)];
    }
    return (Segment) found;
  }

  /** The first segment from a number on. */
  @Nullable Segment from(long number) {
    return reaches(number) ? from(root, shift, number) : null;
  }

  private static @Nullable Segment from(@Nullable Object tree, int shift, long number) {
    if (!(tree instanceof Node node)) {
      return (Segment) tree;
    }
    int first = branch(number, shift);
    Segment found = null;
    for (int i = first; found == null && i < FAN_OUT; i++) {
      found = from(node.children[i], shift - BITS, i == first ? number : 0);
    }
    return found;
  }

  /** All the segments in their order. It does not touch them, which would be slow for many. */
  List<Object> all() {
    List<Object> all = new ArrayList<>();
    collect(root, shift, all);
    return all;
  }

  private static void collect(@Nullable Node node, int shift, List<Object> into) {
    for (int i = 0; node != null && i < FAN_OUT; i++) {
      Object child = node.children[i];
      if (shift > 0) {
        collect((Node) child, shift - BITS, into);
      } else if (child != null) {
        into.add(child);
      }
    }
  }

  /** Stores a segment, or for null removes one. Nodes that another writer made are copied. */
  void set(long number, @Nullable Segment segment, Object owner) {
    for (; !reaches(number); shift += BITS) {
      root = raised(root, owner);
    }
    root = set(root, shift, number, segment, owner);
  }

  private static @Nullable Node raised(@Nullable Node node, Object owner) {
    if (node == null) {
      return null;
    }
    Node parent = new Node(owner, new Object[FAN_OUT]);
    parent.children[0] = node;
    return parent;
  }

  private static @Nullable Node set(
      @Nullable Node old, int shift, long number, @Nullable Segment segment, Object owner) {
    Node node =
        old != null && old.owner == owner
            ? old
            : new Node(owner, old == null ? new Object[FAN_OUT] : old.children.clone());
    int at = branch(number, shift);
    node.children[at] =
        shift == 0 ? segment : set((Node) node.children[at], shift - BITS, number, segment, owner);
    return segment == null && from(node, shift, 0) == null ? null : node;
  }

  /**
   * Gives the id of each row that is not the same in another version, at the cost of those alone.
   */
  void forEachChange(SegmentTree other, LongConsumer changed) {
    Node mine = root;
    Node theirs = other.root;
    for (int level = shift; level < other.shift; level += BITS) {
      mine = raised(mine, this);
    }
    for (int level = other.shift; level < shift; level += BITS) {
      theirs = raised(theirs, this);
    }
    compare(mine, theirs, changed);
  }

  private static void compare(@Nullable Object one, @Nullable Object other, LongConsumer changed) {
    if (one instanceof Segment segment && one != other) {
      segment.forEachChange((Segment) other, changed);
    } else if (one instanceof Node node && one != other) {
      for (int i = 0; i < FAN_OUT; i++) {
        Object twin = other == null ? null : ((Node) other).children[i];
        if (node.children[i] != twin) {
          compare(node.children[i], twin, changed);
        }
      }
    } else if (one == null && other != null) {
      compare(other, null, changed);
    }
  }
}
