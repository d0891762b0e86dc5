package org.patois.standard.unnest;

import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.patois.plan.Plans;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;

/** Puts a WITH item in the place of each of its readers, where no one can tell the difference. */
final class WithItems {
  private WithItems() {}

  static RelNode inline(RelNode plan) {
    RelNode node =
        PlanFacts.mapSubQueries(Plans.mapInputs(plan, WithItems::inline), WithItems::inline);
    return node instanceof Spool spool
            && !spool.modifies
            && PlanFacts.isRepeatable(spool.getInput(1))
        ? replace(spool.input(), spool)
        : node;
  }

  private static RelNode replace(RelNode plan, Spool spool) {
    if (plan instanceof SpoolRead read && read.slot == spool.slot) {
      return spool.getInput(1);
    }
    UnaryOperator<RelNode> below = input -> replace(input, spool);
    return PlanFacts.mapSubQueries(Plans.mapInputs(plan, below), below);
  }
}
