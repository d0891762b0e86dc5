package org.patois.validate.query;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.typing.Typing;

/** Plans the set-returning calls in a select list. */
public final class SetBinder {
  private SetBinder() {}

  static boolean isSetCall(RexNode node) {
    return Expr.operationOf(node) instanceof Operation.Invoke call
        && call.routine().signature().returnsSet();
  }

  /** Expands the innermost calls first, and makes the values read the resulting columns. */
  public static RelNode plan(RelNode input, List<RexNode> values, Typing typing) {
    RelNode plan = input;
    while (Expr.anyHas(values, Expr.Trait.RETURNS_SET)) {
      List<RexNode> calls = new ArrayList<>();
      int width = Plans.width(plan);
      values.replaceAll(
          value ->
              Exprs.replace(
                  value,
                  part -> {
                    if (!isSetCall(part)
                        || Expr.anyHas(((Expr) part).getOperands(), Expr.Trait.RETURNS_SET)) {
                      return null;
                    } else if (!calls.contains(part)) {
                      calls.add(part);
                    }
                    return new RexInputRef(width + calls.indexOf(part), part.getType());
                  }));
      plan = new Expansion(plan, calls, typing.bigint());
    }
    return plan;
  }
}
