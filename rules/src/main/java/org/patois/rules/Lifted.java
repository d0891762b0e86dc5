package org.patois.rules;

import java.util.Collections;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Slot;

/**
 * A correlated plan as one that is not, and what is left to do for each outer row: keep the rows
 * that pass some conditions, and compute some columns. Only those read the outer row's slots.
 */
record Lifted(RelNode plan, List<RexNode> columns, List<RexNode> conditions) {
  static Lifted whole(RelNode plan) {
    return new Lifted(plan, Plans.columns(plan), List.of());
  }

  /** An expression over the original plan's row, as one over this plan's. */
  RexNode restate(RexNode value) {
    return Exprs.substitute(value, columns);
  }

  /** A condition that equates a value of the plan's row with one that reads only slots. */
  record Tie(Expr equality, RexNode inner, RexNode outer) {
    static @Nullable Tie of(RexNode condition, List<Slot> slots) {
      for (int side = 0; side < 2 && EqualValues.isEquality(condition); side++) {
        RexNode inner = ((Expr) condition).operand(side);
        RexNode outer = ((Expr) condition).operand(1 - side);
        if (Expr.has(inner, Expr.Trait.READS_ROW)
            && !Expr.has(outer, Expr.Trait.READS_ROW)
            && Collections.disjoint(Plans.freeSlots(inner), slots)) {
          return new Tie((Expr) condition, inner, outer);
        }
      }
      return null;
    }

    Key key() {
      return new Key(inner, ((Operation.Compare) equality.operation()).ordering(), false, false);
    }

    RexNode equate(RexNode left, RexNode right) {
      return Expr.of(equality.operation(), equality.dataType(), left, right);
    }
  }
}
