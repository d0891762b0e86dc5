package org.patois.rules;

import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.patois.plan.Plans;
import org.patois.plan.Spool;
import org.patois.session.Session;

/** The choices that rest on statistics, for one statement. */
public final class Costing {
  private final Estimates estimates;
  private final Bounds bounds;
  private final BooleanSupplier mayRisk;
  private boolean risked;

  /**
   * Starts on a statement.
   *
   * @param mayRisk whether the caller can answer an error by running a plan that was made without
   *     risk. If so, even what can fail may run on rows that the written order would never reach
   */
  public Costing(Statistics statistics, Session session, BooleanSupplier mayRisk) {
    this.estimates = new Estimates(statistics, session);
    this.bounds = new Bounds(estimates);
    this.mayRisk = mayRisk;
  }

  /** Whether the plan may fail although the statement should succeed. */
  public boolean hasRisked() {
    return risked;
  }

  /** Computes once, and no wider than needed, what a statement reads more than once. */
  RelNode share(RelNode plan, UnaryOperator<RelNode> pushDown) {
    RelNode shared = RepeatedGroupings.share(plan, bounds);
    return Plans.contains(shared, Spool.class::isInstance)
        ? SharedItems.narrow(shared, bounds, pushDown)
        : shared;
  }

  /** Takes the steps that move filters down, and that fix the ways of reading. */
  RelNode orderJoins(RelNode plan, UnaryOperator<RelNode> pushDown, UnaryOperator<RelNode> access) {
    if (!bounds.hasLargeJoin(plan)) {
      return access.apply(plan);
    }
    RelNode written = IndexPlanner.hasIndex(plan) ? access.apply(plan) : null;
    if (written != null && KeyedPlans.include(written, estimates)) {
      return written;
    }
    JoinPlanner planner = new JoinPlanner(estimates, bounds, pushDown, mayRisk.getAsBoolean());
    RelNode pruned = ColumnPruner.prune(plan);
    RelNode ordered = planner.order(pruned);
    risked |= planner.hasRisked();
    if (ordered != pruned) {
      return access.apply(pushDown.apply(ordered));
    }
    return written != null ? written : access.apply(plan);
  }
}
