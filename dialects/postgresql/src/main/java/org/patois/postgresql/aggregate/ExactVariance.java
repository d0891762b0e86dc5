package org.patois.postgresql.aggregate;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
import org.patois.postgresql.number.Numeric;
import org.patois.postgresql.number.NumericOperators;
import org.patois.postgresql.number.NumericPowers;

/** Variance and standard deviation of integers and numerics, from exact sums. */
@SqlAggregate(
    value = {
      "variance(int2) -> numeric",
      "variance(int4) -> numeric",
      "variance(int8) -> numeric",
      "variance(numeric) -> numeric",
      "var_samp(int2) -> numeric",
      "var_samp(int4) -> numeric",
      "var_samp(int8) -> numeric",
      "var_samp(numeric) -> numeric",
      "var_pop(int2) -> numeric",
      "var_pop(int4) -> numeric",
      "var_pop(int8) -> numeric",
      "var_pop(numeric) -> numeric",
      "stddev(int2) -> numeric",
      "stddev(int4) -> numeric",
      "stddev(int8) -> numeric",
      "stddev(numeric) -> numeric",
      "stddev_samp(int2) -> numeric",
      "stddev_samp(int4) -> numeric",
      "stddev_samp(int8) -> numeric",
      "stddev_samp(numeric) -> numeric",
      "stddev_pop(int2) -> numeric",
      "stddev_pop(int4) -> numeric",
      "stddev_pop(int8) -> numeric",
      "stddev_pop(numeric) -> numeric"
    },
    help = "The variance or standard deviation of a sample, or with _pop of a population.")
public final class ExactVariance {
  private final String name;
  private BigDecimal sum = BigDecimal.ZERO;
  private BigDecimal squares = BigDecimal.ZERO;
  private long count;
  private boolean sawSpecial;

  public ExactVariance(CallSite site) {
    name = site.name();
  }

  public void add(Object value) {
    Numeric number =
        value instanceof Numeric numeric ? numeric : Numeric.of(((Number) value).longValue());
    count++;
    if (number.isFinite()) {
      BigDecimal x = number.toBigDecimal();
      sum = sum.add(x);
      squares = squares.add(x.multiply(x));
    } else {
      sawSpecial = true;
    }
  }

  public void merge(ExactVariance later) {
    sum = sum.add(later.sum);
    squares = squares.add(later.squares);
    count += later.count;
    sawSpecial |= later.sawSpecial;
  }

  public @Nullable Numeric result() {
    long freedom = name.endsWith("_pop") ? count : count - 1;
    if (freedom <= 0) {
      return null;
    }
    if (sawSpecial) {
      return Numeric.NAN;
    }
    BigDecimal n = BigDecimal.valueOf(count);
    BigDecimal spread = n.multiply(squares).subtract(sum.multiply(sum));
    if (spread.signum() == 0) {
      return Numeric.ZERO;
    }
    BigDecimal variance =
        NumericOperators.quotient(spread, n.multiply(BigDecimal.valueOf(freedom)));
    return name.startsWith("var")
        ? Numeric.of(variance)
        : NumericPowers.sqrt(variance, variance.scale());
  }
}
