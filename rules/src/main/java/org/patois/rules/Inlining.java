package org.patois.rules;

import java.util.List;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;

/** Decides whether expressions may take in the projections that they read. */
final class Inlining {
  private static final int MAX_NODES = 2000;

  private Inlining() {}

  /** Nothing volatile moves, and no work is done twice. */
  static boolean isFree(List<RexNode> readers, List<RexNode> projections) {
    int[] uses = new int[projections.size()];
    readers.forEach(
        reader ->
            Exprs.visit(
                reader,
                part -> {
                  if (part instanceof RexInputRef column) {
                    uses[column.getIndex()]++;
                  }
                }));
    for (int i = 0; i < uses.length; i++) {
      if (uses[i] > 1 && !Exprs.isTrivial(projections.get(i))) {
        return false;
      }
    }
    return !Expr.anyHas(projections, Expr.Trait.VOLATILE) && isSmall(projections);
  }

  /** A condition may repeat a projection's work, unless that is a sub-query. */
  static boolean isCheap(RexNode condition, List<RexNode> projections) {
    List<RexNode> read = Exprs.columns(condition).stream().mapToObj(projections::get).toList();
    return !Expr.anyHas(projections, Expr.Trait.VOLATILE)
        && !Expr.anyHas(read, Expr.Trait.SUB_QUERY)
        && isSmall(read);
  }

  private static boolean isSmall(List<RexNode> projections) {
    return projections.stream().allMatch(projection -> projection.nodeCount() < MAX_NODES);
  }
}
