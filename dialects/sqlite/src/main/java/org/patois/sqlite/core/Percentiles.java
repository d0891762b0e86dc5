package org.patois.sqlite.core;

import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
import org.patois.sqlite.value.Values;

/** The median and the percentiles. */
public final class Percentiles {
  private Percentiles() {}

  /** Percentiles, whose fraction must be the same in every row. */
  @SqlAggregate(
      value = {
        "percentile(value, value) -> real",
        "percentile_cont(value, value) -> real",
        "percentile_disc(value, value) -> real"
      },
      help = "A percentile: from 0 to 100 for percentile, from 0 to 1 for the others.",
      strict = false,
      unordered = true)
  public static final class Percentile {
    private final String name;
    private final RankedValues values = new RankedValues();
    private double fraction = -1;

    public Percentile(CallSite site) {
      name = site.name();
    }

    public void add(@Nullable Object value, @Nullable Object position) {
      double most = name.equals("percentile") ? 100 : 1;
      Number number = position == null ? null : Values.asNumber(position);
      double given = number == null ? -1 : number.doubleValue() / most;
      if (given < 0 || given > 1) {
        throw Values.error("the fraction argument to %s() is not between 0.0 and %.1f", name, most);
      }
      if (fraction < 0) {
        fraction = given;
      } else if (Math.abs(fraction - given) > 0.001) {
        throw Values.error(
            "the fraction argument to %s() is not the same for all input rows", name);
      }
      if (value instanceof Number real) {
        if (Double.isInfinite(real.doubleValue())) {
          throw Values.error("Inf input to %s()", name);
        }
        values.add(real.doubleValue());
      } else if (value != null) {
        throw Values.error("input to %s() is not numeric", name);
      }
    }

    public void remove(@Nullable Object value, @Nullable Object position) {
      if (value instanceof Number real) {
        values.remove(real.doubleValue());
      }
    }

    public @Nullable Double result() {
      if (values.size() == 0) {
        return null;
      }
      double place = fraction * (values.size() - 1);
      double below = values.at((int) place);
      return name.equals("percentile_disc")
          ? below
          : below + (values.at((int) Math.ceil(place)) - below) * (place - (int) place);
    }
  }

  /** The percentile at one half. */
  @SqlAggregate(value = "median(value) -> real", help = "The middle value.", unordered = true)
  public static final class Median {
    private final Percentile percentile;

    public Median(CallSite site) {
      percentile = new Percentile(site);
    }

    public void add(Object value) {
      percentile.add(value, 0.5);
    }

    public void remove(Object value) {
      percentile.remove(value, 0.5);
    }

    public @Nullable Double result() {
      return percentile.result();
    }
  }
}
