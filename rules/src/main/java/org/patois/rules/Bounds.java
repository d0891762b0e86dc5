package org.patois.rules;

import com.google.common.collect.Iterables;
import java.util.IdentityHashMap;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.patois.plan.Expansion;
import org.patois.plan.LateralJoin;
import org.patois.plan.Recursion;
import org.patois.plan.RowList;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;

/** What the sizes of its tables alone tell of a plan. This takes no sample, so it is quick. */
final class Bounds {
  /** No order makes a join of so few combinations slow. */
  private static final double FEW_COMBINATIONS = 10_000;

  /** Reading a table of so few rows whole costs about as much as planning does. */
  static final long FEW_ROWS = 1_000;

  private final Estimates estimates;
  private final Map<RelNode, Double> known = new IdentityHashMap<>();

  Bounds(Estimates estimates) {
    this.estimates = estimates;
  }

  /** Whether all that a plan reads has a known size. If not, it may even be endless. */
  boolean isKnown(RelNode plan) {
    return !Double.isNaN(combinations(plan));
  }

  boolean isLarge(RelNode plan) {
    return combinations(plan) > FEW_COMBINATIONS;
  }

  boolean hasLargeJoin(RelNode plan) {
    return (plan instanceof Join && isLarge(plan))
        || Iterables.any(plan.getInputs(), this::hasLargeJoin);
  }

  /** The most combinations of rows that a plan can meet; NaN if unknown. */
  private double combinations(RelNode node) {
    Double count = known.get(node);
    if (count == null) {
      count = count(node);
      known.put(node, count);
    }
    return count;
  }

  private double count(RelNode node) {
    if (node instanceof TableRead scan) {
      long rows = estimates.tableRows(scan);
      return rows < 0 ? Double.NaN : Math.max(1, rows);
    } else if (node instanceof RowList list) {
      return Math.max(1, list.rows.size());
    } else if (node instanceof SpoolRead read && read.item != null) {
      return combinations(read.item);
    } else if (node.getInputs().isEmpty()
        || node instanceof Recursion
        || node instanceof Expansion) {
      return Double.NaN;
    }
    boolean multiplies = node instanceof Join || node instanceof LateralJoin;
    double count = multiplies ? 1 : 0;
    for (RelNode input : node.getInputs()) {
      count = multiplies ? count * combinations(input) : count + combinations(input);
    }
    return count;
  }
}
