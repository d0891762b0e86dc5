package org.patois.storage;

import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;

/** Walks over a range of an index, which must not change meanwhile. */
public final class IndexCursor {
  private final Key[] keys;
  private final @Nullable Object[] end;
  private final long endId;
  private final int step;

  /** The nodes from the root to a leaf, and in each the entry that was last taken. */
  private final IndexNode[] path;

  private final int[] places;
  private boolean ended;

  IndexCursor(IndexNode root, int height, Key[] keys, KeyRange range, boolean backward) {
    this.keys = keys;
    end = backward ? range.low() : range.high();
    endId = backward ? range.lowId() : range.highId();
    step = backward ? -1 : 1;
    path = new IndexNode[height];
    places = new int[height];
    @Nullable Object[] start = backward ? range.high() : range.low();
    long startId = backward ? range.highId() : range.lowId();
    for (int level = 0; level < height; level++) {
      path[level] = level == 0 ? root : path[level - 1].child(places[level - 1]);
      places[level] = path[level].floor(start, startId, keys);
    }
    places[height - 1] += backward ? 1 : 0;
  }

  /** The id of the next row; -1 at the end. */
  public long next() {
    int leaf = path.length - 1;
    ended =
        ended
            || !advance(leaf)
            || step * path[leaf].compareWith(end, endId, places[leaf], keys) < 0;
    return ended ? -1 : path[leaf].id(places[leaf]);
  }

  private boolean advance(int level) {
    places[level] += step;
    if (places[level] >= 0 && places[level] < path[level].size()) {
      return true;
    } else if (level == 0 || !advance(level - 1)) {
      return false;
    }
    path[level] = path[level - 1].child(places[level - 1]);
    places[level] = step > 0 ? 0 : path[level].size() - 1;
    return true;
  }

  /**
   * The key of the row that came last, only to be compared: a whole number may have become a Long.
   */
  public @Nullable Object[] key() {
    return path[path.length - 1].key(places[path.length - 1]);
  }
}
