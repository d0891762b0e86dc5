package org.patois.flow;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.aggregate.Tally;
import org.patois.batch.Columns;
import org.patois.function.Routine;
import org.patois.plan.AggregateUse;
import org.patois.plan.Exprs;
import org.patois.plan.WindowUse;
import org.patois.storage.Layout;
import org.patois.storage.Vector;
import org.patois.storage.Vectors;
import org.patois.syntax.WindowSpec;

/**
 * A window function whose result is a column's value in some row. Only that row's position is
 * computed, so nothing is boxed. Each thread needs its own.
 */
final class WindowPicks {
  private static final int NO_ROW = -1;

  private final Vector values;
  private final Pick pick;

  /** The rows of a window, which must be asked about in their order. */
  interface Positions {
    /** The first position of a row's partition, and the one past its last. */
    int[] partitionAt(int position);

    /** The same for its frame. */
    int[] frameAt(int position);
  }

  private interface Pick {
    int of(int position, Positions rows);
  }

  private WindowPicks(Vector values, Pick pick) {
    this.values = values;
    this.pick = pick;
  }

  /** Takes the columns that the call reads, in their order. Null if it is of another kind. */
  static @Nullable WindowPicks of(WindowUse use, Columns rows) {
    int column = use.arguments().isEmpty() ? -1 : KeyFilter.columnOf(use.arguments().get(0));
    if (column < 0
        || !use.call().routine().builtIn()
        || use.filter() != null
        || use.frame().exclusion() != WindowSpec.Exclusion.NONE
        || rows.vector(column).layout() == Layout.OBJECT) {
      return null;
    }
    Pick pick = pick(use, rows.vector(column));
    return pick == null ? null : new WindowPicks(rows.vector(column), pick);
  }

  private static @Nullable Pick pick(WindowUse use, Vector values) {
    Routine routine = use.call().routine();
    if (routine.isAggregate()) {
      Tally tally = Tally.of(AggregateUse.plain(use.call(), use.arguments()));
      boolean exact =
          values.layout().isDecimal()
              || (values.layout().isWhole() && values.layout() != Layout.SHORT);
      return exact && (tally == Tally.LEAST || tally == Tally.GREATEST)
          ? new Extreme(values, tally)
          : null;
    }
    return switch (routine.name()) {
      case "lag" -> neighbour(use, -1);
      case "lead" -> neighbour(use, 1);
      case "first_value" -> (position, rows) -> edge(rows.frameAt(position), true);
      case "last_value" -> (position, rows) -> edge(rows.frameAt(position), false);
      default -> null;
    };
  }

  private static int edge(int[] frame, boolean first) {
    return frame[0] == frame[1] ? NO_ROW : first ? frame[0] : frame[1] - 1;
  }

  /** Engines differ on any distance but a plain count, and a frame's offset may be an error. */
  private static @Nullable Pick neighbour(WindowUse use, int direction) {
    List<RexNode> arguments = use.arguments();
    Object count =
        arguments.size() == 1
            ? (Object) 1
            : arguments.size() == 2 && Exprs.isConstant(arguments.get(1))
                ? Exprs.valueOf(arguments.get(1))
                : null;
    long rowCount =
        count instanceof Integer || count instanceof Long ? ((Number) count).longValue() : -1;
    if (rowCount < 0
        || rowCount > Integer.MAX_VALUE
        || use.frame().start().offset() != null
        || use.frame().end().offset() != null) {
      return null;
    }
    return (position, rows) -> {
      int[] partition = rows.partitionAt(position);
      long other = position + direction * rowCount;
      return other >= partition[0] && other < partition[1] ? (int) other : NO_ROW;
    };
  }

  /** The results for consecutive positions. */
  Vector over(int from, int count, Positions rows) {
    int[] picked = new int[count];
    int[] places = new int[count];
    for (int i = 0; i < count; i++) {
      picked[i] = pick.of(from + i, rows);
      places[i] = picked[i] == NO_ROW ? from : picked[i];
    }
    Vector results = Vectors.gather(values, places, count);
    for (int i = 0; i < count; i++) {
      if (picked[i] == NO_ROW) {
        results.set(i, null);
      }
    }
    return results;
  }

  /** Keeps the rows of the frame that no later one beats. The first of them is the extreme. */
  private static final class Extreme implements Pick {
    private final Vector values;
    private final Tally tally;
    private final Deque<Integer> unbeaten = new ArrayDeque<>();
    private int start;
    private int end;

    Extreme(Vector values, Tally tally) {
      this.values = values;
      this.tally = tally;
    }

    @Override
    public int of(int position, Positions rows) {
      int[] frame = rows.frameAt(position);
      if (frame[0] < start || frame[1] < end || frame[0] >= end) {
        unbeaten.clear();
        end = frame[0];
      }
      start = frame[0];
      for (boolean[] nulls = values.nulls(); end < frame[1]; end++) {
        if (nulls == null || !nulls[end]) {
          long value = digits(end);
          while (!unbeaten.isEmpty() && tally.combine(digits(unbeaten.getLast()), value) == value) {
            unbeaten.removeLast();
          }
          unbeaten.addLast(end);
        }
      }
      while (!unbeaten.isEmpty() && unbeaten.getFirst() < start) {
        unbeaten.removeFirst();
      }
      return unbeaten.isEmpty() ? NO_ROW : unbeaten.getFirst();
    }

    private long digits(int position) {
      return values.values() instanceof int[] ints
          ? ints[position]
          : ((long[]) values.values())[position];
    }
  }
}
