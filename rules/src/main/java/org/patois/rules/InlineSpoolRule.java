package org.patois.rules;

import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.LateralJoin;
import org.patois.plan.LockRows;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;

/**
 * Drops a WITH item that nobody reads, and puts one that is read just once in its reader's place.
 */
final class InlineSpoolRule extends DialectRule<Spool> {
  InlineSpoolRule() {
    super(Spool.class, "InlineSpool");
  }

  @Override
  @Nullable RelNode rewrite(Spool spool) {
    int[] reads = {0};
    RelNode body = inputOf(spool);
    Plans.visit(
        body,
        node -> reads[0] += node instanceof SpoolRead read && read.slot == spool.slot ? 1 : 0);
    // Conditions outside an item do not narrow the rows that it locks.
    boolean locks = reads[0] > 0 && LockRows.isIn(spool.getInput(1));
    if (spool.modifies || locks || reads[0] > 1) {
      return null;
    }
    RelNode inlined = inline(body, spool);
    return reads[0] == 0 || inlined != body ? inlined : null;
  }

  /** Does not look into sub-queries, or the inputs that run again and again. */
  private static RelNode inline(RelNode node, Spool spool) {
    if (node instanceof SpoolRead read && read.slot == spool.slot) {
      return spool.getInput(1);
    }
    RelNode repeated =
        node instanceof LateralJoin || node instanceof Recursion ? node.getInput(1) : null;
    return Plans.mapInputs(
        node,
        input -> {
          RelNode inlined = input == repeated ? input : inline(input.stripped(), spool);
          return inlined == input.stripped() ? input : inlined;
        });
  }
}
