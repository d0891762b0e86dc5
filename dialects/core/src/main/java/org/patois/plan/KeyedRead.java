package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * The rows of its input whose keys equal values from outside. The input is read once and hashed, so
 * a correlated sub-query costs a look-up for each outer row, as a hash join would.
 */
public final class KeyedRead extends PlanNode {
  public final List<Key> keys;
  public final List<RexNode> values;

  /** The slot of the {@link IndexPath}s in the input that can spare it the hashing. */
  public final @Nullable Slot partner;

  public KeyedRead(RelNode input, List<Key> keys, List<RexNode> values) {
    this(input, keys, values, null);
  }

  public KeyedRead(RelNode input, List<Key> keys, List<RexNode> values, @Nullable Slot partner) {
    super(input, Plans.types(input));
    this.partner = partner;
    this.keys = List.copyOf(keys);
    this.values = List.copyOf(values);
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new KeyedRead(inputs.get(0), Key.map(keys, change), Exprs.map(values, change));
  }

  @Override
  protected void describe(RelWriter writer) {
    writer.item("keys", keys).item("values", values);
  }
}
