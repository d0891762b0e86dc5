package org.patois.execution;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.eval.Evaluator;
import org.patois.plan.IndexWalk;
import org.patois.storage.IndexCursor;
import org.patois.storage.IndexKeys;
import org.patois.storage.KeyRange;
import org.patois.storage.OrderedIndex;
import org.patois.storage.TableData;

/** Takes batches of rows from an index, so that each batch sorts wholly before the next. */
final class WalkCursor {
  private final IndexWalk walk;
  private final TableData table;
  private final OrderedIndex index;
  private final Execution execution;

  /** The ranges that are left, of which the first is being read. */
  private final Deque<Leg> legs = new ArrayDeque<>(2);

  private @Nullable IndexCursor cursor;

  /** The entry that comes next; -1 at the end. */
  private long id;

  private @Nullable Object[] key = Evaluator.NO_ROW;

  private RowIds batch = new RowIds();

  /** The deciding keys of the batch's last rows, and where those rows start. */
  private @Nullable Object @Nullable [] tie;

  private int tieStart;

  private record Leg(KeyRange range, boolean backward) {
    /** The part up to and with a key. */
    KeyRange through(@Nullable Object[] key) {
      return backward
          ? new KeyRange(key, true, range.high(), range.highIncluded())
          : new KeyRange(range.low(), range.lowIncluded(), key, true);
    }

    Leg after(@Nullable Object[] key) {
      return new Leg(
          backward
              ? new KeyRange(range.low(), range.lowIncluded(), key, false)
              : new KeyRange(key, false, range.high(), range.highIncluded()),
          backward);
    }
  }

  private WalkCursor(
      IndexWalk walk,
      TableData table,
      OrderedIndex index,
      List<KeyRange> ranges,
      Execution execution) {
    this.walk = walk;
    this.table = table;
    this.index = index;
    this.execution = execution;
    if (walk.nulls() == IndexWalk.Nulls.AS_INDEXED || ranges.isEmpty()) {
      addLegs(ranges);
    } else {
      @Nullable Object[] fixed = Arrays.copyOf(ranges.get(0).low(), walk.fixed());
      if (walk.nulls() == IndexWalk.Nulls.FIRST) {
        addLegs(ranges, KeyRange.of(KeyRanges.extended(fixed, null)));
      }
      addLegs(ranges, KeyRanges.notNull(fixed, index.keys()));
      if (walk.nulls() == IndexWalk.Nulls.LAST) {
        addLegs(ranges, KeyRange.of(KeyRanges.extended(fixed, null)));
      }
    }
    advance();
  }

  /** Null if the index is of no use for the values of this run. */
  static @Nullable WalkCursor start(IndexWalk walk, List<ProbeRanges> probes, Execution execution) {
    TableData table = execution.snapshot().table((TableDefinition) walk.table());
    OrderedIndex index = table.index(walk.index());
    IndexKeys keys = index.keys();
    List<KeyRange> ranges = new ArrayList<>(2);
    for (ProbeRanges probe : probes) {
      if (!probe.addTo(ranges, Evaluator.NO_ROW, keys, IndexSearch.affordable(table), execution)) {
        return null;
      }
    }
    for (KeyRange range : ranges) {
      if (Math.min(range.low().length, range.high().length) < walk.fixed()) {
        return null;
      }
    }
    return new WalkCursor(walk, table, index, KeyRanges.merged(ranges, keys), execution);
  }

  private void addLegs(List<KeyRange> ranges, KeyRange limit) {
    List<KeyRange> parts = new ArrayList<>(ranges.size());
    KeyRanges.addWithin(ranges, limit, index.keys(), parts);
    addLegs(parts);
  }

  private void addLegs(List<KeyRange> ranges) {
    for (KeyRange range : walk.backward() ? Lists.reverse(ranges) : ranges) {
      legs.add(new Leg(range, walk.backward()));
    }
  }

  private void noteRead(KeyRange range) {
    execution.table(table.definition(), walk.index(), range);
  }

  private void advance() {
    for (id = -1; !legs.isEmpty(); cursor = null) {
      if (cursor == null) {
        cursor = index.cursor(legs.getFirst().range, legs.getFirst().backward);
      }
      id = cursor.next();
      if (id >= 0) {
        key = cursor.key();
        return;
      }
      noteRead(legs.removeFirst().range);
    }
  }

  /**
   * The next rows in the order of a scan: as many as are asked for, and those tied with the last
   * unless they are known to sort after it. None at the end. Null if the ties go beyond a limit;
   * the next call then goes on from there.
   */
  @Nullable RowIds next(long count, long limit) {
    boolean knowsTies = walk.ties() != IndexWalk.Ties.UNKNOWN && table.isInScanOrder();
    boolean tiesBackward = walk.ties() == IndexWalk.Ties.REVERSED;
    while (id >= 0) {
      boolean tied = tie != null && index.keys().compare(tie, key) == 0;
      boolean inOrder = knowsTies && legs.getFirst().backward == tiesBackward;
      if (batch.size() >= count && (!tied || inOrder)) {
        noteRead(legs.getFirst().through(key));
        break;
      } else if (tied && knowsTies && !inOrder && batch.size() - tieStart >= Reading.FEW) {
        turn();
      } else if (batch.size() >= limit) {
        return null;
      } else {
        if (!tied) {
          tie = key.length == walk.deciding() ? key : Arrays.copyOf(key, walk.deciding());
          tieStart = batch.size();
        }
        batch.add(id);
        advance();
      }
    }
    RowIds taken = batch;
    batch = new RowIds();
    tie = null;
    return taken.inScanOrder(table, execution);
  }

  /** Starts again on the many rows of one key, from their other end, where the first ones are. */
  private void turn() {
    Leg leg = requireNonNull(legs.pollFirst());
    noteRead(leg.through(key));
    legs.addFirst(leg.after(key));
    legs.addFirst(new Leg(KeyRange.of(key), !leg.backward));
    batch.keepFirst(tieStart);
    tie = null;
    cursor = null;
    advance();
  }
}
