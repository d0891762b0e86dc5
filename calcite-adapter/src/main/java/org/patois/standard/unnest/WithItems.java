package org.patois.standard.unnest;

import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.patois.plan.Plans;
import org.patois.plan.Slot;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;

/** Puts a WITH item in the place of each of its readers, where no one can tell the difference. */
public final class WithItems {
  private WithItems() {}

  public static RelNode inline(RelNode plan, Backend backend) {
    UnaryOperator<RelNode> below = input -> inline(input, backend);
    RelNode node = PlanFacts.mapSubQueries(Plans.mapInputs(plan, below), below);
    return node instanceof Spool spool && !spool.modifies && backend.canRepeat(spool.getInput(1))
        ? replace(spool.input(), spool.slot, spool.getInput(1))
        : node;
  }

  /** A plan with some rows in the place of each reader of a slot. */
  public static RelNode replace(RelNode plan, Slot slot, RelNode rows) {
    if (plan instanceof SpoolRead read && read.slot == slot) {
      return rows;
    }
    UnaryOperator<RelNode> below = input -> replace(input, slot, rows);
    return PlanFacts.mapSubQueries(Plans.mapInputs(plan, below), below);
  }
}
