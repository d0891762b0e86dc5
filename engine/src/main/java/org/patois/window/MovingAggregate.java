package org.patois.window;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.patois.aggregate.AggregateFunction;
import org.patois.eval.Evaluator;
import org.patois.session.Session;

/**
 * An aggregate over frames that move forward. It adds and removes rows where the function can undo
 * one; otherwise it merges a large frame from the states in a segment tree. Either way a partition
 * costs about as much as sorting it and writing the results.
 */
final class MovingAggregate {
  /** Up to this size a frame is added up row by row, which rounds floats as the engines do. */
  private static final int SMALL_FRAME = 256;

  private static final int LEAF = 16;

  private final AggregateFunction function;

  /** The arguments of each row; null for one that FILTER drops. */
  private final List<@Nullable Object @Nullable []> arguments;

  private final Session session;
  private final Map<Long, Object> tree = new HashMap<>();
  private Object state;

  /** The rows that the state holds, as ranges. */
  private int[] held = {0, 0};

  private int[] lastFrame = {};
  private @Nullable Object lastResult;

  MovingAggregate(
      AggregateFunction function, List<@Nullable Object @Nullable []> arguments, Session session) {
    this.function = function;
    this.arguments = arguments;
    this.session = session;
    this.state = function.start(session);
  }

  static int size(int[] ranges) {
    int size = 0;
    for (int i = 0; i < ranges.length; i += 2) {
      size += ranges[i + 1] - ranges[i];
    }
    return size;
  }

  @Nullable Object over(int[] ranges) {
    if (!Arrays.equals(ranges, lastFrame)) {
      lastResult = function.result(stateOf(ranges), Evaluator.NO_ROW, session);
      lastFrame = ranges;
    }
    return lastResult;
  }

  private Object stateOf(int[] ranges) {
    boolean whole = ranges.length == 2;
    boolean large = size(ranges) > SMALL_FRAME;
    boolean slides =
        whole
            ? ranges[0] >= held[0]
                && ranges[1] >= held[1]
                && (ranges[0] == held[0] || function.canRemove())
            : large && function.canRemoveAny();
    if (slides) {
      difference(held, ranges, this::remove);
      difference(ranges, held, (from, to) -> add(state, from, to));
      held = ranges;
      return state;
    }
    Object total = function.start(session);
    boolean merges = large && function.canMerge() && !(whole && function.canRemove());
    for (int i = 0; i < ranges.length; i += 2) {
      if (merges) {
        merge(total, ranges[i], ranges[i + 1], 0, arguments.size());
      } else {
        add(total, ranges[i], ranges[i + 1]);
      }
    }
    if (whole) {
      state = total;
      held = ranges;
    }
    return total;
  }

  private interface RangeAction {
    void apply(int from, int to);
  }

  /** Acts, in order, on the parts of some ranges that lie in none of the others. */
  private static void difference(int[] ranges, int[] others, RangeAction action) {
    for (int i = 0; i < ranges.length; i += 2) {
      int from = ranges[i];
      for (int j = 0; j < others.length; j += 2) {
        if (others[j] < others[j + 1]) {
          action.apply(from, Math.min(ranges[i + 1], others[j]));
          from = Math.max(from, others[j + 1]);
        }
      }
      action.apply(from, ranges[i + 1]);
    }
  }

  private void remove(int from, int to) {
    for (int i = from; i < to; i++) {
      @Nullable Object[] values = arguments.get(i);
      if (values != null) {
        function.remove(state, values, session);
      }
    }
  }

  private void add(Object total, int from, int to) {
    for (int i = from; i < to; i++) {
      @Nullable Object[] values = arguments.get(i);
      if (values != null) {
        function.add(total, values, session);
      }
    }
  }

  /** Takes in the part of a range that lies within a node of the tree. */
  private void merge(Object total, int from, int to, int low, int high) {
    if (high - low <= LEAF || from >= high || to <= low) {
      add(total, Math.max(from, low), Math.min(to, high));
    } else if (from <= low && to >= high) {
      function.merge(total, node(low, high), session);
    } else {
      mergeHalves(total, from, to, low, high);
    }
  }

  private void mergeHalves(Object total, int from, int to, int low, int high) {
    int middle = (low + high) >>> 1;
    merge(total, from, to, low, middle);
    merge(total, from, to, middle, high);
  }

  private Object node(int low, int high) {
    long key = (long) low * (arguments.size() + 1) + high;
    Object known = tree.get(key);
    if (known == null) {
      known = function.start(session);
      mergeHalves(known, low, high, low, high);
      tree.put(key, known);
    }
    return known;
  }
}
