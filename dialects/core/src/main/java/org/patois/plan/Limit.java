package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** Skips rows and then stops. Both counts are Longs that are not negative, or NULL for none. */
public final class Limit extends PlanNode {
  public final @Nullable RexNode offset;
  public final @Nullable RexNode count;

  /** Further rows that equal the last one by these keys are kept too. */
  public final List<Key> ties;

  public Limit(RelNode input, @Nullable RexNode offset, @Nullable RexNode count, List<Key> ties) {
    super(input, Plans.types(input));
    this.offset = offset;
    this.count = count;
    this.ties = List.copyOf(ties);
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new Limit(
        inputs.get(0),
        Exprs.mapNullable(offset, change),
        Exprs.mapNullable(count, change),
        Key.map(ties, change));
  }

  @Override
  protected void describe(RelWriter writer) {
    writer
        .itemIf("offset", offset, offset != null)
        .itemIf("count", count, count != null)
        .itemIf("ties", ties, !ties.isEmpty());
  }
}
