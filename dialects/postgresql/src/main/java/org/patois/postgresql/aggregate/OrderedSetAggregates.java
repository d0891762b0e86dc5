package org.patois.postgresql.aggregate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
import org.patois.type.Ordering;

/** The aggregates that take WITHIN GROUP, other than the hypothetical ones. */
public final class OrderedSetAggregates {
  private OrderedSetAggregates() {}

  /** Finds the longest run of equal values. */
  @SqlAggregate(
      value = "mode(order by anyelement) -> anyelement",
      help = "The most frequent value; of several, the first.")
  public static final class Mode {
    private final Ordering ordering;
    private @Nullable Object run;
    private long runLength;
    private @Nullable Object best;
    private long bestLength;

    public Mode(CallSite site) {
      ordering = site.resultType().ordering(site.collation());
    }

    public void add(Object value) {
      if (run == null || ordering.compare(run, value) != 0) {
        run = value;
        runLength = 0;
      }
      if (++runLength > bestLength) {
        best = run;
        bestLength = runLength;
      }
    }

    public @Nullable Object result() {
      return best;
    }
  }

  /** Picks one of the values. */
  @SqlAggregate(
      value = {
        "percentile_disc(float8 order by anyelement) -> anyelement",
        "percentile_disc(float8[] order by anyelement) -> anyarray"
      },
      help = "The first value at or past a fraction of the order.")
  public static final class Discrete extends Percentile {
    @Override
    protected Object pick(List<Object> values, double fraction) {
      return values.get(Math.max(0, (int) Math.ceil(fraction * values.size()) - 1));
    }
  }

  /** Interpolates linearly. */
  @SqlAggregate(
      value = {
        "percentile_cont(float8 order by float8) -> float8",
        "percentile_cont(float8[] order by float8) -> float8[]"
      },
      help = "The value at a fraction of the order, interpolated.")
  public static final class ContinuousDouble extends Percentile.Continuous {
    @Override
    protected Object interpolate(Object low, Object high, double share) {
      return (Double) low + share * ((Double) high - (Double) low);
    }
  }
}
