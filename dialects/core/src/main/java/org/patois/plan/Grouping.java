package org.patois.plan;

import com.google.common.base.Joiner;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/**
 * Groups rows and computes aggregates. A result row has the keys, the number of its grouping set,
 * then the aggregates.
 */
public final class Grouping extends PlanNode {
  public final List<Key> keys;

  /** The keys in each grouping set; plain GROUP BY has one set, of them all. */
  public final List<ImmutableBitSet> sets;

  public final List<AggregateUse> aggregates;

  /** Empty, as in a copy; or for each min or max in turn, a way to its row. */
  public final List<IndexWalk> walks;

  public Grouping(
      RelNode input, List<Key> keys, List<ImmutableBitSet> sets, List<AggregateUse> aggregates) {
    this(input, keys, sets, aggregates, List.of());
  }

  public Grouping(
      RelNode input,
      List<Key> keys,
      List<ImmutableBitSet> sets,
      List<AggregateUse> aggregates,
      List<IndexWalk> walks) {
    super(input, columns(keys, aggregates));
    this.walks = List.copyOf(walks);
    this.keys = List.copyOf(keys);
    this.sets = List.copyOf(sets);
    this.aggregates = List.copyOf(aggregates);
  }

  private static List<DataType> columns(List<Key> keys, List<AggregateUse> aggregates) {
    List<DataType> columns = Exprs.types(Key.values(keys));
    columns.add(PseudoTypes.ANY);
    aggregates.forEach(aggregate -> columns.add(aggregate.type()));
    return columns;
  }

  /** The value of one input row that a column passes on: a key or a bare column; else null. */
  public @Nullable RexNode carried(int column) {
    if (column <= keys.size()) {
      return column < keys.size() ? keys.get(column).value() : null;
    }
    AggregateUse use = aggregates.get(column - keys.size() - 1);
    return Set.of("$first", "$at_min", "$at_max").contains(use.call().routine().name())
        ? use.arguments().get(0)
        : null;
  }

  /** The direct arguments, being over the keys, are not among the expressions that change. */
  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new Grouping(
        inputs.get(0),
        Key.map(keys, change),
        sets,
        aggregates.stream().map(use -> use.map(change)).toList());
  }

  @Override
  protected void describe(RelWriter writer) {
    writer
        .item("keys", keys)
        .itemIf("sets", sets, sets.size() > 1)
        .item("aggregates", aggregates)
        .itemIf("index", Joiner.on("; ").join(walks), !walks.isEmpty());
  }
}
