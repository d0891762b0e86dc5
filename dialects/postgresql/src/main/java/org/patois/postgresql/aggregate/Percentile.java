package org.patois.postgresql.aggregate;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.postgresql.number.FloatText;
import org.patois.type.ArrayValue;

/** The base of the percentile aggregates: holds the sorted values, and reads the fractions. */
public abstract class Percentile {
  private final List<Object> sorted = new ArrayList<>();

  public final void add(Object value) {
    sorted.add(value);
  }

  /** The value at a fraction from 0 to 1 of a list that is not empty. */
  protected abstract Object pick(List<Object> values, double fraction);

  /** Takes one fraction, or an array of them. */
  public final @Nullable Object result(@Nullable Object fractions) {
    if (fractions instanceof ArrayValue array) {
      return sorted.isEmpty() ? null : array.map(fraction -> pick(sorted, check(fraction)));
    }
    if (fractions == null) {
      return null;
    }
    double fraction = check(fractions);
    return sorted.isEmpty() ? null : pick(sorted, fraction);
  }

  private static double check(Object value) {
    double fraction = (Double) value;
    if (!(fraction >= 0 && fraction <= 1)) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
          "percentile value %s is not between 0 and 1", FloatText.rounded(fraction, 6));
    }
    return fraction;
  }

  /** A percentile that interpolates between neighbours. */
  public abstract static class Continuous extends Percentile {
    protected abstract Object interpolate(Object low, Object high, double share);

    @Override
    protected final Object pick(List<Object> values, double fraction) {
      double place = fraction * (values.size() - 1);
      int below = (int) place;
      return below == place
          ? values.get(below)
          : interpolate(values.get(below), values.get(below + 1), place - below);
    }
  }
}
