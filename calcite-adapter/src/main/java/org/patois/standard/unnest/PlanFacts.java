package org.patois.standard.unnest;

import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.AggregateUse;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Limit;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.RowList;
import org.patois.plan.Sorting;
import org.patois.plan.TableRead;
import org.patois.standard.node.Feed;

/** What the rewrites here, and the lowering after them, ask about a dialect plan. */
public final class PlanFacts {
  /** The most rows of a VALUES list that may each become an arm of a union. */
  public static final int MOST_ARMS = 20;

  /** Each rewrite may copy its input, so without a bound a plan could double again and again. */
  private static final int MOST_NODES = 300;

  private PlanFacts() {}

  /** Whether a sort has given the rows an order that a later operator may rely on. */
  public static boolean isOrdered(RelNode plan) {
    boolean keepsOrder =
        plan instanceof Project
            || plan instanceof Filter
            || plan instanceof Limit
            || plan instanceof Deduplication
            || plan instanceof Expansion;
    return plan instanceof Sorting
        || (plan instanceof TableRead scan
            && scan.relation instanceof Feed feed
            && feed.isOrdered())
        || (keepsOrder && isOrdered(plan.getInput(0)));
  }

  /** The same rows, without the sorts that only give them their order. */
  static RelNode unordered(RelNode plan) {
    if (plan instanceof Sorting sort
        && !Plans.has(sort, Expr.Trait.MAY_FAIL)
        && !Plans.has(sort, Expr.Trait.VOLATILE)) {
      return unordered(sort.input());
    }
    return plan instanceof Project || plan instanceof Filter
        ? Plans.mapInputs(plan, PlanFacts::unordered)
        : plan;
  }

  /**
   * Whether a plan may be computed twice, since it gives the same rows however each copy is
   * planned. A LIMIT over a join need not.
   */
  public static boolean isRepeatable(RelNode plan) {
    return spend(plan, MOST_NODES) >= 0
        && !Plans.has(plan, Expr.Trait.VOLATILE)
        && !Plans.contains(
            plan, node -> node instanceof Limit && Plans.contains(node, Join.class::isInstance));
  }

  /** What is left of a budget after one is paid for each node; it stops once that is negative. */
  private static int spend(RelNode plan, int budget) {
    int left = budget - 1;
    for (RelNode input : plan.getInputs()) {
      left = left < 0 ? left : spend(input, left);
    }
    return left;
  }

  /** Whether an aggregate's direct arguments are the same for every group and every run. */
  public static boolean hasFixedDirectArguments(AggregateUse use) {
    return Stream.of(Expr.Trait.READS_ROW, Expr.Trait.READS_CONTEXT, Expr.Trait.VOLATILE)
        .noneMatch(trait -> Expr.anyHas(use.direct(), trait));
  }

  /** Whether the rows may never end, so that nothing may wait for the last one. */
  public static boolean mayBeEndless(RelNode plan) {
    return plan instanceof Recursion
        || (!(plan instanceof Limit limit && limit.count != null)
            && plan.getInputs().stream().anyMatch(PlanFacts::mayBeEndless));
  }

  /** A scan as a read of the columns that it needs, then its filter, then its projection. */
  public static RelNode expanded(TableRead scan) {
    BitSet needed = Exprs.columns(Plans.expressions(scan));
    List<RexNode> stored = TableRead.whole(scan.getCluster(), scan.relation, true).projections;
    UnaryOperator<RexNode> overRead =
        value -> Exprs.renumber(value, column -> needed.get(0, column).cardinality());
    RelNode read = scan.with(List.of(), needed.stream().mapToObj(stored::get).toList());
    return Plans.project(
        Plans.filter(read, Exprs.map(scan.filters, overRead)),
        Exprs.map(scan.projections, overRead));
  }

  /** A union with one projection of an input for each row of a list. */
  public static RelNode asArms(RowList list, RelNode input, UnaryOperator<List<RexNode>> columns) {
    List<RelNode> arms =
        list.rows.stream().map(row -> Plans.project(input, columns.apply(row))).toList();
    return arms.size() == 1 ? arms.get(0) : new Append(arms);
  }

  /** A node with the plan of each of its sub-queries replaced. One that occurs twice stays one. */
  public static RelNode mapSubQueries(RelNode node, UnaryOperator<RelNode> change) {
    Map<RelNode, RelNode> done = new IdentityHashMap<>();
    return Plans.subQueries(node).isEmpty()
        ? node
        : Plans.mapExpressions(
            node, value -> Exprs.mapSubQueries(value, plan -> done.computeIfAbsent(plan, change)));
  }
}
