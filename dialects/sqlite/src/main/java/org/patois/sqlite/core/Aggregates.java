package org.patois.sqlite.core;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.ExactTotal;
import org.patois.function.SqlAggregate;
import org.patois.sqlite.value.ValueOrdering;
import org.patois.sqlite.value.Values;
import org.patois.type.Collation;

/** Counts, sums, extremes and concatenation. */
public final class Aggregates {
  private Aggregates() {}

  /** Counts rows. */
  @SqlAggregate(value = "count() -> integer", help = "The number of rows.")
  public static final class CountRows {
    private long count;

    public void add() {
      count++;
    }

    public void remove() {
      count--;
    }

    public void merge(CountRows later) {
      count += later.count;
    }

    public long result() {
      return count;
    }
  }

  /** Counts values. */
  @SqlAggregate(value = "count(value) -> integer", help = "The number of values that are not NULL.")
  public static final class Count {
    private long count;

    public void add(Object value) {
      count++;
    }

    public void remove(Object value) {
      count--;
    }

    public void merge(Count later) {
      count += later.count;
    }

    public long result() {
      return count;
    }
  }

  /** Exact while all values are integers; after that, a Kahan-Babuška-Neumaier sum. */
  public abstract static class Summation implements ExactTotal {
    private long count;
    private long exact;
    private boolean approximate;
    private boolean overflowed;
    private double sum;
    private double error;

    final @Nullable Object exactIfPossible() {
      if (count == 0) {
        return null;
      }
      if (overflowed) {
        throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("integer overflow");
      }
      return approximate ? Values.real(total()) : (Object) exact;
    }

    final @Nullable Double mean() {
      return count == 0 ? null : Values.real(total() / count);
    }

    public final void add(Object value) {
      count++;
      if (Values.asNumber(value) instanceof Long integer) {
        addInteger(integer);
      } else {
        becomeApproximate();
        overflowed = false;
        step(Values.toReal(value));
      }
    }

    public final void remove(Object value) {
      count--;
      if (!(Values.asNumber(value) instanceof Long integer)) {
        step(-Values.toReal(value));
      } else if (integer == Long.MIN_VALUE) {
        addInteger(Long.MAX_VALUE);
        addInteger(1);
      } else {
        addInteger(-integer);
      }
    }

    public final void merge(Summation later) {
      count += later.count;
      if (!later.approximate) {
        addInteger(later.exact);
        return;
      }
      overflowed = later.overflowed && (overflowed || !approximate);
      becomeApproximate();
      step(later.sum);
      error += later.error;
    }

    public final void addLong(long value) {
      count++;
      addInteger(value);
    }

    @Override
    public final void addTotal(long digits, int scale, long rows) {
      count += rows;
      addInteger(digits);
    }

    public final void addDouble(double value) {
      count++;
      becomeApproximate();
      overflowed = false;
      step(value);
    }

    private void addInteger(long value) {
      if (!approximate) {
        long total = exact + value;
        if (((exact ^ total) & (value ^ total)) >= 0) {
          exact = total;
          return;
        }
        overflowed = true;
        becomeApproximate();
      }
      long low = lowPart(value);
      step((double) (value - low));
      if (low != 0) {
        step((double) low);
      }
    }

    /** The part of a large integer that a double might lose. */
    private static long lowPart(long value) {
      return value <= -(1L << 52) || value >= 1L << 52 ? value % 16384 : 0;
    }

    private void becomeApproximate() {
      if (!approximate) {
        approximate = true;
        error = (double) lowPart(exact);
        sum = (double) (exact - lowPart(exact));
      }
    }

    private void step(double value) {
      double total = sum + value;
      error += Math.abs(sum) > Math.abs(value) ? (sum - total) + value : (value - total) + sum;
      sum = total;
    }

    final double total() {
      return !approximate ? (double) exact : Double.isFinite(error) ? sum + error : sum;
    }
  }

  /** An integer if every value is one. */
  @SqlAggregate(value = "sum(value) -> value", help = "The sum; NULL for no values.")
  public static final class Sum extends Summation {
    public @Nullable Object result() {
      return exactIfPossible();
    }
  }

  /** Always a real. */
  @SqlAggregate(value = "total(value) -> real", help = "The sum as a real; 0.0 for no values.")
  public static final class Total extends Summation {
    public @Nullable Double result() {
      return Values.real(total());
    }
  }

  /** The mean. */
  @SqlAggregate(value = "avg(value) -> real", help = "The mean.")
  public static final class Average extends Summation {
    public @Nullable Double result() {
      return mean();
    }
  }

  /** Keeps the first of equal values; in a frame whose start moves, the last. */
  @SqlAggregate(
      value = {
        "min(value) -> value",
        "max(value) -> value",
        "$moving_min(value) -> value",
        "$moving_max(value) -> value"
      },
      help = "The least or greatest value.")
  public static final class Extreme {
    private final Collation collation;
    private final boolean least;
    private final int margin;
    private @Nullable Object best;

    /** The best value if it is a real, and else NaN. Its box may lie far away in memory. */
    private double bestReal = Double.NaN;

    public Extreme(CallSite site) {
      collation = site.collation();
      least = site.name().endsWith("min");
      margin = site.name().startsWith("$moving") ? 0 : 1;
    }

    public void add(Object value) {
      if (value instanceof Double real && (least ? real > bestReal : real < bestReal)) {
        return;
      } else if (best == null
          || (least
              ? ValueOrdering.compare(value, best, collation) <= -margin
              : ValueOrdering.compare(value, best, collation) >= margin)) {
        best = value;
        bestReal = value instanceof Double real ? real : Double.NaN;
      }
    }

    public void merge(Extreme later) {
      if (later.best != null) {
        add(later.best);
      }
    }

    public @Nullable Object result() {
      return best;
    }
  }

  /** Each value but the first is preceded by its own row's separator. */
  @SqlAggregate(
      value = {"group_concat(text, text) -> text", "string_agg(text, text) -> text"},
      help = "Joins the values with a separator.",
      strict = false)
  public static final class Join {
    private final StringBuilder text = new StringBuilder();
    private final Deque<Integer> separatorLengths = new ArrayDeque<>();
    private int start;
    private long count;
    private boolean started;

    /** The separator of the first value, which a merge needs. */
    private String lead = "";

    public void add(@Nullable String value, @Nullable String separator) {
      if (value != null) {
        if (started) {
          text.append(separator == null ? "" : separator);
          separatorLengths.add(separator == null ? 0 : separator.length());
        } else {
          // Empty values may have left no text; SQLite then assumes that each has this separator.
          separatorLengths.addAll(
              Collections.nCopies((int) count, separator == null ? 0 : separator.length()));
          lead = separator == null ? "" : separator;
        }
        started = true;
        count++;
        Values.checkSize(text.append(value).length() - start);
      }
    }

    public void remove(@Nullable String value, @Nullable String separator) {
      if (value != null) {
        count--;
        start += value.length() + (separatorLengths.isEmpty() ? 0 : separatorLengths.remove());
        if (start >= text.length()) {
          text.setLength(0);
          separatorLengths.clear();
          start = 0;
          started = false;
        }
      }
    }

    public void merge(Join later) {
      add(later.result(), later.lead);
    }

    public @Nullable String result() {
      return count == 0 ? null : text.substring(start);
    }
  }

  /** Joins with commas. It takes values as they are, since DISTINCT tells 1 from '1'. */
  @SqlAggregate(value = "group_concat(value) -> text", help = "Joins the values with commas.")
  public static final class CommaJoin {
    private final Join join = new Join();

    public void add(Object value) {
      join.add(Values.toText(value), ",");
    }

    public void remove(Object value) {
      join.remove(Values.toText(value), ",");
    }

    public void merge(CommaJoin later) {
      join.merge(later.join);
    }

    public @Nullable String result() {
      return join.result();
    }
  }
}
