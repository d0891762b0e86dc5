package org.patois.postgresql.aggregate;

import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;

/** Mean, variance and standard deviation of floats. */
@SqlAggregate(
    value = {
      "avg(float4) -> float8",
      "avg(float8) -> float8",
      "variance(float4) -> float8",
      "variance(float8) -> float8",
      "var_samp(float4) -> float8",
      "var_samp(float8) -> float8",
      "var_pop(float4) -> float8",
      "var_pop(float8) -> float8",
      "stddev(float4) -> float8",
      "stddev(float8) -> float8",
      "stddev_samp(float4) -> float8",
      "stddev_samp(float8) -> float8",
      "stddev_pop(float4) -> float8",
      "stddev_pop(float8) -> float8"
    },
    help =
        "The mean; the variance or standard deviation of a sample, or with _pop of a population.")
public final class FloatVariance {
  private final String name;
  private final Moments x = new Moments();

  public FloatVariance(CallSite site) {
    name = site.name();
  }

  public void add(double value) {
    double deviation = x.advance(value);
    double term = x.count() == 1 ? 0 : deviation * deviation / (x.count() * (x.count() - 1));
    x.spreadBy(term);
  }

  public void merge(FloatVariance later) {
    x.merge(later.x);
  }

  public @Nullable Double result() {
    if (name.equals("avg")) {
      return x.count() == 0 ? null : x.sum() / x.count();
    }
    double freedom = name.endsWith("_pop") ? x.count() : x.count() - 1;
    if (freedom <= 0) {
      return null;
    }
    return name.startsWith("var") ? x.spread() / freedom : Math.sqrt(x.spread() / freedom);
  }
}
