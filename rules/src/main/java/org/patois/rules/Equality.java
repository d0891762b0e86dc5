package org.patois.rules;

import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;

/** A condition that equates something in the row with a value from outside it. */
record Equality(Key key, RexNode value) {
  /** Null for any other condition, and for one that could fail if it were tested early. */
  static @Nullable Equality of(RexNode condition) {
    if (Expr.operationOf(condition) instanceof Operation.Compare compare
        && compare.comparison() == Comparison.EQUAL
        && Exprs.isHarmless(condition)) {
      for (int side = 0; side < 2; side++) {
        RexNode inRow = ((Expr) condition).operand(side);
        RexNode outside = ((Expr) condition).operand(1 - side);
        if (Expr.has(inRow, Expr.Trait.READS_ROW) && !Expr.has(outside, Expr.Trait.READS_ROW)) {
          return new Equality(new Key(inRow, compare.ordering(), false, false), outside);
        }
      }
    }
    return null;
  }
}
