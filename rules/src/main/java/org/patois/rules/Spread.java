package org.patois.rules;

import org.jspecify.annotations.Nullable;
import org.patois.plan.TableRead;

/**
 * How the values of an expression are spread over the rows of a plan.
 *
 * @param distinct how many values the rows draw from. A join that drops rows does not lessen it, so
 *     estimates do not depend on the order of joins
 * @param nulls the share of rows that have NULL
 * @param origin the stored column that it passes on, if any
 */
record Spread(double distinct, double nulls, @Nullable Origin origin) {
  static final Spread CONSTANT = new Spread(1, 0, null);

  /** A column of the table that a scan reads. */
  record Origin(TableRead scan, int column) {}

  /** For a value that may differ in every row. */
  static Spread unique(double rows) {
    return new Spread(Math.max(1, rows), 0, null);
  }

  Spread withoutOrigin() {
    return new Spread(distinct, nulls, null);
  }

  /** With at least some share of NULLs. */
  Spread withNulls(double share) {
    return new Spread(distinct, Math.max(nulls, share), origin);
  }

  Spread atMost(double count) {
    return count >= distinct ? this : new Spread(Math.max(1, count), nulls, origin);
  }

  /** After a filter on other columns has kept a share of some rows. */
  Spread thinned(double rows, double share) {
    return atMost(remaining(distinct, rows, share));
  }

  /** How many of some values are left in a random share of the rows that hold them. */
  static double remaining(double distinct, double rows, double share) {
    return share >= 1
        ? distinct
        : -distinct * Math.expm1(Math.max(1, rows / distinct) * Math.log1p(-share));
  }
}
