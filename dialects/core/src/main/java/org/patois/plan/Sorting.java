package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** Sorts rows. Rows with equal keys keep their order. */
public final class Sorting extends PlanNode {
  public final List<Key> keys;

  /** Empty, or counts whose sum is all the rows that anyone reads; NULL stands for no bound. */
  public final List<RexNode> top;

  /** A way to the first rows that does not read the others. A copy has none. */
  public final @Nullable IndexWalk walk;

  public Sorting(RelNode input, List<Key> keys, List<RexNode> top) {
    this(input, keys, top, null);
  }

  public Sorting(RelNode input, List<Key> keys, List<RexNode> top, @Nullable IndexWalk walk) {
    super(input, Plans.types(input));
    this.walk = walk;
    this.keys = List.copyOf(keys);
    this.top = List.copyOf(top);
  }

  public static RelNode of(RelNode input, List<Key> keys) {
    return keys.isEmpty() ? input : new Sorting(input, keys, List.of());
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new Sorting(inputs.get(0), Key.map(keys, change), Exprs.map(top, change));
  }

  @Override
  protected void describe(RelWriter writer) {
    writer
        .item("keys", keys)
        .itemIf("top", top, !top.isEmpty())
        .itemIf("index", walk, walk != null);
  }
}
