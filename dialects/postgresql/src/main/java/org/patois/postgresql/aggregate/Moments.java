package org.patois.postgresql.aggregate;

import org.patois.postgresql.number.DoubleOperators;
import org.patois.postgresql.number.NumberErrors;

/** A count, a sum and a sum of squared deviations, kept by the method of Youngs and Cramer. */
final class Moments {
  private double count;
  private double sum;
  private double spread;

  /** Counts a value into the sum, and returns its deviation from the new mean, times the count. */
  double advance(double value) {
    count++;
    sum = DoubleOperators.add(sum, value);
    return value * count - sum;
  }

  /** Adds a term to a sum of products, which is NaN once any value was not finite. */
  static double grow(double products, double term, boolean finite) {
    double grown = finite ? products + term : Double.NaN;
    if (Double.isInfinite(grown)) {
      throw NumberErrors.floatOverflow();
    }
    return grown;
  }

  /** What merging adds to a sum of products, beyond the two sums, for these gaps between means. */
  double mergeTerm(Moments later, double gap, double otherGap) {
    return count * later.count * gap * otherGap / (count + later.count);
  }

  /** The distance between the means; zero if either side is empty. */
  double gap(Moments later) {
    return count == 0 || later.count == 0 ? 0 : sum / count - later.sum / later.count;
  }

  void merge(Moments later) {
    if (later.count > 0) {
      double total = DoubleOperators.add(sum, later.sum);
      spread =
          grow(
              spread + later.spread,
              mergeTerm(later, gap(later), gap(later)),
              Double.isFinite(total));
      sum = total;
      count += later.count;
    }
  }

  /** Adds the term of the value that was counted last. */
  void spreadBy(double term) {
    spread = grow(spread, term, Double.isFinite(sum));
  }

  double count() {
    return count;
  }

  double spread() {
    return spread;
  }

  double sum() {
    return sum;
  }
}
