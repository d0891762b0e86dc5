package org.patois.standard.unnest;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.patois.function.Routine;
import org.patois.plan.AggregateUse;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.WindowUse;
import org.patois.standard.call.Declarations;
import org.patois.syntax.WindowSpec;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.typing.Dialect;

/** Builds the few expressions that unnesting, or another rewrite, adds to a plan. */
public final class Intrinsics {
  private final DataType bool;
  private final Dialect dialect;

  public Intrinsics(Dialect dialect) {
    this.dialect = dialect;
    this.bool = dialect.library().type("bool");
  }

  private Operation.Invoke builtIn(String name, List<RexNode> arguments) {
    Routine routine =
        dialect.routines(name).stream()
            .filter(
                own ->
                    own.builtIn()
                        && own.signature().parameters().size() == arguments.size()
                        && own.signature().directCount() < 0)
            .findFirst()
            .orElseThrow();
    return Declarations.invoke(routine, arguments, routine.signature().result());
  }

  /** Counts the rows, or those in which a value is not NULL. */
  public AggregateUse count(List<RexNode> value) {
    return AggregateUse.plain(builtIn("count", value), value);
  }

  public RexNode truth() {
    return Exprs.constant(true, bool);
  }

  public RexNode number(long value) {
    return Exprs.constant(value, builtIn("row_number", List.of()).site().resultType());
  }

  public RexNode isNull(RexNode value) {
    return Expr.of(Operation.Control.IS_NULL, bool, value);
  }

  RexNode notTrue(RexNode condition) {
    return Exprs.not(Expr.of(Operation.Control.IS_TRUE, bool, condition));
  }

  RexNode compare(Comparison comparison, Ordering ordering, RexNode left, RexNode right) {
    return Expr.of(new Operation.Compare(comparison, ordering), bool, left, right);
  }

  RelNode cross(RelNode left, RelNode right) {
    return Plans.join(left, right, truth(), JoinRelType.INNER);
  }

  WindowUse ranking(String name) {
    return new WindowUse(
        builtIn(name, List.of()),
        List.of(),
        null,
        new WindowUse.Frame(
            WindowSpec.Unit.ROWS,
            new WindowUse.Bound(WindowSpec.Edge.UNBOUNDED_PRECEDING, null, null),
            new WindowUse.Bound(WindowSpec.Edge.CURRENT_ROW, null, null),
            WindowSpec.Exclusion.NONE,
            null));
  }
}
