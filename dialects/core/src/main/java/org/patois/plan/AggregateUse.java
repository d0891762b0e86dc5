package org.patois.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.type.DataType;

/**
 * One call of an aggregate. Its arguments are evaluated only for rows that pass its filter.
 *
 * @param distinct empty, or the arguments as keys
 * @param direct an ordered-set aggregate's direct arguments, over the group's keys
 */
public record AggregateUse(
    Operation.Invoke call,
    List<RexNode> arguments,
    @Nullable RexNode filter,
    List<Key> distinct,
    List<Key> order,
    List<RexNode> direct) {

  public static AggregateUse plain(Operation.Invoke call, List<RexNode> arguments) {
    return new AggregateUse(call, arguments, null, List.of(), List.of(), List.of());
  }

  public DataType type() {
    return call.site().resultType();
  }

  /** Replaces the expressions over the input rows. */
  public AggregateUse map(UnaryOperator<RexNode> change) {
    return new AggregateUse(
        call,
        Exprs.map(arguments, change),
        Exprs.mapNullable(filter, change),
        Key.map(distinct, change),
        Key.map(order, change),
        direct);
  }

  public AggregateUse mapDirect(UnaryOperator<RexNode> change) {
    return new AggregateUse(call, arguments, filter, distinct, order, Exprs.map(direct, change));
  }

  /** The expressions over the input rows. */
  public List<RexNode> expressions() {
    List<RexNode> all = new ArrayList<>(arguments);
    all.addAll(Key.values(order));
    if (filter != null) {
      all.add(filter);
    }
    return all;
  }

  @Override
  public String toString() {
    return call.routine().name()
        + (distinct.isEmpty() ? "(" : "(DISTINCT ")
        + arguments.stream().map(RexNode::toString).collect(Collectors.joining(", "))
        + (order.isEmpty() ? ")" : " ORDER BY " + order + ")")
        + (filter == null ? "" : " FILTER " + filter);
  }
}
