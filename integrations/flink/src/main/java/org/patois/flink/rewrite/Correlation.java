package org.patois.flink.rewrite;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Slot;

/** The outer values that a new inner plan reads, each from a slot. */
final class Correlation {
  final List<Slot> slots = new ArrayList<>();
  final List<RexNode> values = new ArrayList<>();

  /** What stands for an outer value within the inner plan. */
  RexNode variable(RexNode outer) {
    if (Exprs.isConstant(outer)) {
      return outer;
    } else if (!values.contains(outer)) {
      values.add(outer);
      slots.add(new Slot("outer" + slots.size()));
    }
    return Expr.of(new Operation.Variable(slots.get(values.indexOf(outer))), Exprs.typeOf(outer));
  }
}
