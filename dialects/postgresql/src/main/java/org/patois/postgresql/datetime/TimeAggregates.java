package org.patois.postgresql.datetime;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
import org.patois.postgresql.aggregate.Percentile;

/** Aggregates of intervals. */
public final class TimeAggregates {
  private TimeAggregates() {}

  /** Infinities are counted apart, so that they can leave a moving frame. */
  @SqlAggregate(
      value = {"sum(interval) -> interval", "avg(interval) -> interval"},
      help = "The sum or the mean.")
  public static final class Sum {
    private final boolean mean;
    private final long[] counts = new long[3];
    private Interval total = Interval.ZERO;

    public Sum(CallSite site) {
      mean = site.name().equals("avg");
    }

    public void add(Interval value) {
      counts[value.infinity() + 1]++;
      total = value.isFinite() ? IntervalArithmetic.add(total, value) : total;
    }

    public void remove(Interval value) {
      counts[value.infinity() + 1]--;
      total = value.isFinite() ? IntervalArithmetic.subtract(total, value) : total;
    }

    public void merge(Sum later) {
      Arrays.setAll(counts, i -> counts[i] + later.counts[i]);
      total = IntervalArithmetic.add(total, later.total);
    }

    public @Nullable Interval result() {
      if (counts[0] + counts[2] > 0) {
        return IntervalArithmetic.infiniteSum(-Long.signum(counts[0]), Long.signum(counts[2]));
      }
      return counts[1] == 0
          ? null
          : mean ? IntervalArithmetic.divide(total, (double) counts[1]) : total;
    }
  }

  /** Interpolates linearly. */
  @SqlAggregate(
      value = {
        "percentile_cont(float8 order by interval) -> interval",
        "percentile_cont(float8[] order by interval) -> interval[]"
      },
      help = "The value at a fraction of the order, interpolated.")
  public static final class Continuous extends Percentile.Continuous {
    @Override
    protected Object interpolate(Object low, Object high, double share) {
      Interval gap = IntervalArithmetic.subtract((Interval) high, (Interval) low);
      return IntervalArithmetic.add(IntervalArithmetic.multiply(gap, share), (Interval) low);
    }
  }
}
