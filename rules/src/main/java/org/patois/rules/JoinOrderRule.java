package org.patois.rules;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Comparators;
import com.google.common.collect.ListMultimap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;

/**
 * Reorders inner joins that would build a cross product although a condition could avoid it. It
 * needs no statistics, and departs from the written order as little as it can.
 */
final class JoinOrderRule extends DialectRule<Join> {
  JoinOrderRule() {
    super(Join.class, "JoinOrder");
  }

  /** Takes each largest tree of inner joins in a plan once, and whole. */
  static RelNode applyThroughout(RelNode node) {
    if (!isInner(node)) {
      return Plans.mapInputs(node, JoinOrderRule::applyThroughout);
    }
    RelNode joins = mapTables(node);
    return Objects.requireNonNullElse(reorder((Join) joins), joins);
  }

  private static boolean isInner(RelNode node) {
    return node instanceof Join join && join.getJoinType() == JoinRelType.INNER;
  }

  private static RelNode mapTables(RelNode node) {
    return isInner(node) ? Plans.mapInputs(node, JoinOrderRule::mapTables) : applyThroughout(node);
  }

  @Override
  @Nullable RelNode rewrite(Join join) {
    return isInner(join) ? reorder(join) : null;
  }

  private static @Nullable RelNode reorder(Join join) {
    if (!isInner(join.getLeft().stripped()) && !isInner(join.getRight().stripped())) {
      return null;
    }
    JoinRegion region = JoinRegion.ofInnerJoins(join);
    List<Integer> order = order(region);
    return Comparators.isInOrder(order, Comparator.naturalOrder())
            || Expr.anyHas(region.conditions, Expr.Trait.VOLATILE)
        ? null
        : inOrder(region, order);
  }

  /**
   * The written order, except that a table which a condition links to the earlier ones goes first.
   */
  private static List<Integer> order(JoinRegion region) {
    List<BitSet> missing =
        region.conditions.stream()
            .map(region::tablesOf)
            .filter(read -> read.cardinality() > 1)
            .toList();
    BitSet remaining = new BitSet();
    remaining.set(0, region.tables.size());
    BitSet linked = new BitSet();
    List<Integer> order = new ArrayList<>();
    while (!remaining.isEmpty()) {
      int next = (linked.isEmpty() ? remaining : linked).nextSetBit(0);
      order.add(next);
      remaining.clear(next);
      linked.clear(next);
      for (BitSet tables : missing) {
        if (tables.get(next)) {
          tables.clear(next);
          if (tables.cardinality() == 1) {
            linked.or(tables);
          }
        }
      }
    }
    return order;
  }

  /** A condition that can fail waits for the last join, where it meets no row that is new to it. */
  private static RelNode inOrder(JoinRegion region, List<Integer> order) {
    int[] steps = new int[order.size()];
    for (int step = 0; step < steps.length; step++) {
      steps[order.get(step)] = step;
    }
    UnaryOperator<RexNode> renumber = region.renumbering(order);
    ListMultimap<Integer, RexNode> conditions = ArrayListMultimap.create();
    for (RexNode condition : region.conditions) {
      int step =
          Exprs.isHarmless(condition)
              ? region.tablesOf(condition).stream().map(table -> steps[table]).reduce(1, Math::max)
              : steps.length - 1;
      conditions.put(step, renumber.apply(condition));
    }
    RelNode plan = region.tables.get(order.get(0));
    for (int step = 1; step < steps.length; step++) {
      RelNode table = region.tables.get(order.get(step));
      plan = Plans.join(plan, table, region.allOf(conditions.get(step)), JoinRelType.INNER);
    }
    return Plans.project(plan, Exprs.map(region.outputs, renumber));
  }
}
