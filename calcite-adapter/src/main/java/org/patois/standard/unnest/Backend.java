package org.patois.standard.unnest;

import org.apache.calcite.rel.RelNode;

/** What unnesting may assume of whoever runs the plan. */
public interface Backend {
  /** For Calcite's own operators. */
  Backend STOCK =
      new Backend() {
        @Override
        public boolean canRepeat(RelNode plan) {
          return PlanFacts.isRepeatable(plan);
        }

        @Override
        public boolean needsOrder(RelNode plan) {
          return PlanFacts.isOrdered(plan);
        }
      };

  /** Whether a plan may be computed twice. */
  boolean canRepeat(RelNode plan);

  /** Whether a later operator may rely on the order of a plan's rows, which a join would lose. */
  boolean needsOrder(RelNode plan);
}
