package org.patois.postgresql.aggregate;

import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;

/** Statistics of pairs. The first argument is y, the dependent variable. */
@SqlAggregate(
    value = {
      "corr(float8, float8) -> float8",
      "covar_pop(float8, float8) -> float8",
      "covar_samp(float8, float8) -> float8",
      "regr_avgx(float8, float8) -> float8",
      "regr_avgy(float8, float8) -> float8",
      "regr_intercept(float8, float8) -> float8",
      "regr_r2(float8, float8) -> float8",
      "regr_slope(float8, float8) -> float8",
      "regr_sxx(float8, float8) -> float8",
      "regr_sxy(float8, float8) -> float8",
      "regr_syy(float8, float8) -> float8"
    },
    help = "Correlation, covariance and the least-squares line of pairs (y, x).")
public final class Regression {
  private final String name;
  private final Moments x = new Moments();
  private final Moments y = new Moments();
  private double products;

  public Regression(CallSite site) {
    name = site.name();
  }

  public void add(double dependent, double independent) {
    double dx = x.advance(independent);
    double dy = y.advance(dependent);
    double weight = x.count() == 1 ? 0 : 1 / (x.count() * (x.count() - 1));
    x.spreadBy(dx * dx * weight);
    y.spreadBy(dy * dy * weight);
    products =
        Moments.grow(
            products, dx * dy * weight, Double.isFinite(x.sum()) && Double.isFinite(y.sum()));
  }

  public void merge(Regression later) {
    if (later.x.count() > 0) {
      double term = x.mergeTerm(later.x, x.gap(later.x), y.gap(later.y));
      x.merge(later.x);
      y.merge(later.y);
      products =
          Moments.grow(
              products + later.products,
              term,
              Double.isFinite(x.sum()) && Double.isFinite(y.sum()));
    }
  }

  public @Nullable Double result() {
    double count = x.count();
    if (count == 0 || isUndefined()) {
      return null;
    }
    return switch (name) {
      case "corr" -> products / Math.sqrt(x.spread() * y.spread());
      case "covar_pop" -> products / count;
      case "covar_samp" -> products / (count - 1);
      case "regr_avgx" -> x.sum() / count;
      case "regr_avgy" -> y.sum() / count;
      case "regr_intercept" -> (y.sum() - x.sum() * products / x.spread()) / count;
      case "regr_r2" -> y.spread() == 0 ? 1 : products * products / (x.spread() * y.spread());
      case "regr_slope" -> products / x.spread();
      case "regr_sxx" -> x.spread();
      case "regr_syy" -> y.spread();
      default -> products;
    };
  }

  private boolean isUndefined() {
    return switch (name) {
      case "corr" -> x.spread() == 0 || y.spread() == 0;
      case "covar_samp" -> x.count() < 2;
      case "regr_intercept", "regr_r2", "regr_slope" -> x.spread() == 0;
      default -> false;
    };
  }

  /** Counts pairs. */
  @SqlAggregate(
      value = "regr_count(float8, float8) -> int8",
      help = "The number of pairs without a NULL.")
  public static final class Count {
    private long count;

    public void add(double dependent, double independent) {
      count++;
    }

    public void remove(double dependent, double independent) {
      count--;
    }

    public void merge(Count later) {
      count += later.count;
    }

    public long result() {
      return count;
    }
  }
}
