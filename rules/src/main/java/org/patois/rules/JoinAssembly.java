package org.patois.rules;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;

/** Makes the plan of a {@link JoinTree}, with each condition at the first join that can test it. */
final class JoinAssembly {
  private final JoinGraph graph;
  private final JoinRegion region;
  private final List<RelNode> tables;

  /** A plan, and the tables whose columns it has, in order. */
  private record Built(RelNode plan, List<Integer> order) {}

  private JoinAssembly(JoinGraph graph, List<RelNode> tables) {
    this.graph = graph;
    this.region = graph.region;
    this.tables = tables;
  }

  /** The plan has the columns that the region's had. */
  static RelNode of(JoinTree tree, JoinGraph graph, List<RelNode> tables) {
    Built whole = new JoinAssembly(graph, tables).build(tree);
    UnaryOperator<RexNode> renumber = graph.region.renumbering(whole.order);
    return Plans.project(
        Plans.filter(whole.plan, Exprs.map(graph.last, renumber)),
        Exprs.map(graph.region.outputs, renumber));
  }

  private Built build(JoinTree tree) {
    if (tree.sides().isEmpty()) {
      return new Built(table(tree.table()), List.of(tree.table()));
    }
    JoinTree streamed = tree.sides().get(0);
    JoinTree hashed = tree.sides().get(1);
    Built left = build(streamed);
    Built right = build(hashed);
    List<Integer> order = new ArrayList<>(left.order);
    order.addAll(right.order);
    UnaryOperator<RexNode> renumber = region.renumbering(order);
    List<RexNode> due = Exprs.map(conditions(streamed.tables(), hashed.tables()), renumber);
    boolean padsRight = graph.isPadded(hashed.tables());
    if (!padsRight && !graph.isPadded(streamed.tables())) {
      return new Built(
          Plans.join(left.plan, right.plan, region.allOf(due), JoinRelType.INNER), order);
    }
    List<RexNode> on = requireNonNull(region.padded.get((padsRight ? hashed : streamed).table()));
    RelNode join =
        Plans.join(
            left.plan,
            right.plan,
            renumber.apply(region.allOf(on)),
            padsRight ? JoinRelType.LEFT : JoinRelType.RIGHT);
    return new Built(Plans.filter(join, due), order);
  }

  /** A table equates its own values in each class, so that a join needs to test only one. */
  private RelNode table(int table) {
    List<RexNode> conditions = new ArrayList<>();
    for (EqualValues equal : graph.classes) {
      List<EqualValues.Member> own = members(equal, 1L << table);
      for (int i = 1; i < own.size(); i++) {
        conditions.add(region.local(equal.equate(own.get(0), own.get(i)), table));
      }
    }
    return Plans.filter(tables.get(table), conditions);
  }

  private List<RexNode> conditions(long left, long right) {
    // The key of the largest table is taken, since the other side's keys then thin that scan.
    Comparator<EqualValues.Member> bySize =
        Comparator.comparingDouble(member -> graph.table(member.table()).rows());
    List<RexNode> conditions = new ArrayList<>();
    for (EqualValues equal : graph.classes) {
      List<EqualValues.Member> lefts = members(equal, left);
      List<EqualValues.Member> rights = members(equal, right);
      if (!lefts.isEmpty() && !rights.isEmpty()) {
        conditions.add(
            equal.equate(Collections.max(lefts, bySize), Collections.max(rights, bySize)));
      }
    }
    List<RexNode> others = graph.due(left, right);
    conditions.addAll(others.stream().allMatch(Exprs::isHarmless) ? conditions.size() : 0, others);
    return conditions;
  }

  private static List<EqualValues.Member> members(EqualValues equal, long tables) {
    return equal.members().stream().filter(member -> (tables & 1L << member.table()) != 0).toList();
  }
}
