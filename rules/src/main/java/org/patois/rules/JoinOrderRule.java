package org.patois.rules;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;

/** Reorders inner joins that would build a cross product although a condition could avoid it. */
final class JoinOrderRule extends DialectRule<Join> {
  JoinOrderRule() {
    super(Join.class, "JoinOrder");
  }

  /** A tree of inner joins, flattened. The conditions are over all its columns. */
  private static final class Tree {
    final List<RelNode> tables = new ArrayList<>();
    final List<BitSet> columns = new ArrayList<>();
    final List<RexNode> conditions = new ArrayList<>();

    void add(RelNode node, int offset) {
      if (node instanceof Join join && join.getJoinType() == JoinRelType.INNER) {
        add(join.getLeft().stripped(), offset);
        add(join.getRight().stripped(), offset + Plans.width(join.getLeft()));
        conditions.addAll(Exprs.conjuncts(Exprs.shift(join.getCondition(), offset)));
      } else {
        tables.add(node);
        columns.add(ImmutableBitSet.range(offset, offset + Plans.width(node)).toBitSet());
      }
    }

    /**
     * The written order, except that a table which a condition links to the earlier ones goes
     * first.
     */
    List<Integer> order() {
      List<BitSet> reads = conditions.stream().map(Exprs::columns).toList();
      List<Integer> remaining =
          IntStream.range(0, tables.size())
              .boxed()
              .collect(Collectors.toCollection(ArrayList::new));
      List<Integer> order = new ArrayList<>();
      BitSet joined = new BitSet();
      while (!remaining.isEmpty()) {
        Integer next =
            remaining.stream()
                .filter(
                    table ->
                        reads.stream().anyMatch(read -> links(read, joined, columns.get(table))))
                .findFirst()
                .orElse(remaining.get(0));
        remaining.remove(next);
        order.add(next);
        joined.or(columns.get(next));
      }
      return order;
    }

    private static boolean links(BitSet read, BitSet joined, BitSet table) {
      return read.intersects(joined)
          && read.intersects(table)
          && read.stream().allMatch(column -> joined.get(column) || table.get(column));
    }
  }

  @Override
  @Nullable RelNode rewrite(Join join) {
    Tree tree = new Tree();
    tree.add(join, 0);
    List<Integer> order = tree.tables.size() < 3 ? List.of() : tree.order();
    if (Comparators.isInOrder(order, Comparator.naturalOrder())
        || Expr.anyHas(tree.conditions, Expr.Trait.VOLATILE)) {
      return null;
    }
    int[] moved = new int[Plans.width(join)];
    RelNode plan = null;
    int next = 0;
    for (int table : order) {
      for (int column : tree.columns.get(table).stream().toArray()) {
        moved[column] = next++;
      }
      RelNode input = tree.tables.get(table);
      plan =
          plan == null
              ? input
              : Plans.join(
                  plan,
                  input,
                  Exprs.constant(true, Exprs.typeOf(join.getCondition())),
                  JoinRelType.INNER);
    }
    UnaryOperator<RexNode> renumber = value -> Exprs.renumber(value, column -> moved[column]);
    return Plans.project(
        Plans.filter(requireNonNull(plan), Exprs.map(tree.conditions, renumber)),
        Exprs.map(Plans.columns(join), renumber));
  }
}
