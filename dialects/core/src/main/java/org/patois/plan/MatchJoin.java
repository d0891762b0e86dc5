package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;

/**
 * Asks, for each left row in turn, whether the condition holds for it and any right row. The
 * condition is over both rows; the result has no column of the right one.
 */
public final class MatchJoin extends PlanNode {
  /** What becomes of the answer. */
  public enum Kind {
    /** Keeps the rows that have a match. */
    SEMI,
    /** Keeps the rows that have none. */
    ANTI,
    /** Keeps every row, and appends the answer, which is never NULL. */
    MARK
  }

  public final RexNode condition;
  public final Kind kind;

  public MatchJoin(RelNode left, RelNode right, RexNode condition, Kind kind) {
    super(
        left.getCluster(),
        List.of(left, right),
        Plans.typesAfter(left, kind == Kind.MARK ? List.of(Exprs.typeOf(condition)) : List.of()));
    this.condition = condition;
    this.kind = kind;
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new MatchJoin(inputs.get(0), inputs.get(1), change.apply(condition), kind);
  }

  @Override
  protected void describe(RelWriter writer) {
    writer.item("condition", condition).item("kind", kind);
  }
}
