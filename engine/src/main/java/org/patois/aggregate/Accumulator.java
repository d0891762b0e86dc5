package org.patois.aggregate;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.function.ExactTotal;
import org.patois.plan.AggregateUse;
import org.patois.session.Session;
import org.patois.storage.Layout;
import org.patois.storage.Vector;
import org.patois.type.ScaledDecimal;

/**
 * One aggregate's states for all groups. While the values are numbers of one form, a {@link Tally}
 * of them is a long for each group. At the first other value, each group gets a state object.
 */
public final class Accumulator {
  /** The forms besides those of decimals, which are their scales. */
  private static final int UNUSED = -1;

  private static final int OBJECTS = -2;
  private static final List<Class<?>> WHOLE = List.of(Short.class, Integer.class, Long.class);
  private static final long[] NONE = {};

  private final Tally tally;
  private final AggregateFunction function;
  private final boolean resultIsTotal;
  private final RowCounts counts;
  private final Session session;
  private int form = UNUSED;

  /** A value of the form. */
  private Object like = 0L;

  private long[] totals = NONE;
  private long[] skipped = NONE;
  private @Nullable Object[] states = {};
  private int started;

  public Accumulator(
      AggregateUse use, AggregateFunction function, RowCounts counts, Session session) {
    this.tally = Tally.of(use);
    this.function = function;
    this.resultIsTotal = tally != Tally.TOTAL || use.call().routine().name().equals("sum");
    this.counts = counts;
    this.session = session;
  }

  /** The form of whole numbers of a class. */
  public static int wholeForm(Class<?> boxed) {
    return OBJECTS - 1 - WHOLE.indexOf(boxed);
  }

  public int form() {
    return form;
  }

  /** Whether {@link #totals} may be asked for, for values of a form. */
  public boolean canTally(int wanted) {
    return tally != Tally.NONE && (form == UNUSED || form == wanted);
  }

  /** Each group's tally of values like the given one. */
  public long[] totals(Object value) {
    like = value;
    form = value instanceof ScaledDecimal decimal ? decimal.scale() : wholeForm(value.getClass());
    int length = totals.length;
    if (length < counts.rows().length) {
      totals = Arrays.copyOf(totals, counts.rows().length);
      if (tally.start() != 0) {
        Arrays.fill(totals, length, totals.length, tally.start());
      }
    }
    return totals;
  }

  /** For each group, how many of its rows gave a tally no value. */
  public long[] skipped() {
    if (skipped.length < counts.rows().length) {
      skipped = Arrays.copyOf(skipped, counts.rows().length);
    }
    return skipped;
  }

  /** Each group's state object. The rows that are about to be added must not be counted yet. */
  public @Nullable Object[] states() {
    if (states.length < counts.groups()) {
      states = Arrays.copyOf(states, counts.rows().length);
    }
    for (; started < counts.groups(); started++) {
      states[started] = stateOf(started);
    }
    form = OBJECTS;
    totals = NONE;
    return states;
  }

  private long count(int group) {
    return counts.rows()[group] - (group < skipped.length ? skipped[group] : 0);
  }

  private Object stateOf(int group) {
    if (group < started) {
      return requireNonNull(states[group]);
    }
    boolean tallied = group < totals.length && count(group) > 0;
    return tallied ? stateOf(totals[group], count(group)) : function.start(session);
  }

  private Object stateOf(long total, long count) {
    Object state = function.start(session);
    if (state instanceof ExactTotal sum) {
      sum.addTotal(total, Math.max(form, 0), count);
    } else {
      function.add(state, new Object[] {boxed(total)}, session);
    }
    return state;
  }

  private Object boxed(long total) {
    if (like instanceof ScaledDecimal decimal) {
      return decimal.withUnscaled(total);
    }
    return like instanceof Long
        ? (Object) total
        : like instanceof Integer ? (Object) (int) total : (Object) (short) total;
  }

  /**
   * Takes in consecutive groups of another accumulator, whose rows are not counted here yet.
   *
   * @param into for each of those groups, the one here, or -1 to leave it out
   */
  public void merge(Accumulator later, int first, int[] into, int count) {
    if (later.form != UNUSED && later.form != OBJECTS && canTally(later.form)) {
      long[] own = totals(later.like);
      for (int i = 0; i < Math.min(count, later.totals.length - first); i++) {
        if (into[i] >= 0) {
          own[into[i]] = tally.combine(own[into[i]], later.totals[first + i]);
        }
      }
    } else if (later.form != UNUSED) {
      @Nullable Object[] own = states();
      for (int i = 0; i < count; i++) {
        if (into[i] >= 0) {
          function.merge(requireNonNull(own[into[i]]), later.stateOf(first + i), session);
        }
      }
    }
    long[] own = later.skipped == NONE ? NONE : skipped();
    for (int i = 0; i < Math.min(count, later.skipped.length - first); i++) {
      if (into[i] >= 0) {
        own[into[i]] += later.skipped[first + i];
      }
    }
  }

  /** The results of consecutive groups. Threads may ask for different groups side by side. */
  public Vector results(int first, int count) {
    if (tally == Tally.COUNT) {
      long[] values = new long[count];
      Arrays.setAll(values, i -> count(first + i));
      return Vector.of(Layout.LONG, values, null, null);
    }
    Object zero = resultIsTotal && totals.length >= first + count ? result(stateOf(0, 1)) : null;
    ScaledDecimal decimal =
        zero instanceof ScaledDecimal own && own.isCompact() && own.scale() == Math.max(form, 0)
            ? own
            : null;
    if (zero instanceof Long || decimal != null) {
      long[] values = Arrays.copyOfRange(totals, first, first + count);
      return Vector.of(
          decimal == null ? Layout.LONG : Layout.DECIMAL, values, empty(first, count), decimal);
    }
    Vector results = new Vector(count);
    Object result = null;
    for (int group = first; group < first + count; group++) {
      // The frames of a window often repeat.
      boolean repeats =
          group > first
              && group < totals.length
              && totals[group] == totals[group - 1]
              && count(group) == count(group - 1);
      result = repeats ? result : result(stateOf(group));
      results.set(group - first, result);
    }
    return results;
  }

  private @Nullable Object result(Object state) {
    return function.result(state, Evaluator.NO_ROW, session);
  }

  /** Which groups have no value; null if all have. */
  private boolean @Nullable [] empty(int first, int count) {
    boolean[] empty = null;
    for (int i = 0; i < count; i++) {
      if (count(first + i) == 0) {
        empty = empty == null ? new boolean[count] : empty;
        empty[i] = true;
      }
    }
    return empty;
  }
}
