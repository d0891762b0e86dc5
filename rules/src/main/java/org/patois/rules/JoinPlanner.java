package org.patois.rules;

import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Append;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.KeyedRead;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Slot;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;
import org.patois.session.Session;

/** Orders the joins of a plan by cost, and chooses the side that each hashes. */
final class JoinPlanner {
  /** Joins that take fewer nanoseconds than this stay as they are, and so do their rows. */
  private static final double CHEAP = 100_000;

  private static final double CHEAP_ROWS = 30_000;

  /** Estimates are rough, so the written order stays unless it costs more by this factor. */
  private static final double WORTHWHILE = 1.1;

  private final Estimates estimates;
  private final Bounds bounds;
  private final UnaryOperator<RelNode> pushDown;
  private final boolean mayRisk;
  private boolean risked;

  /** Takes whether it may run what can fail on rows that the written order would never reach. */
  JoinPlanner(
      Estimates estimates, Bounds bounds, UnaryOperator<RelNode> pushDown, boolean mayRisk) {
    this.estimates = estimates;
    this.bounds = bounds;
    this.pushDown = pushDown;
    this.mayRisk = mayRisk;
  }

  /** Whether a plan that this has made may fail although the written one succeeds. */
  boolean hasRisked() {
    return risked;
  }

  /** Gives the plan itself if nothing changes. */
  RelNode order(RelNode node) {
    Session.checkRunning();
    if (!(node instanceof Join join)
        || !bounds.isLarge(join)
        || Plans.has(join, Expr.Trait.VOLATILE)) {
      return Plans.mapInputs(node, this::order);
    } else if (join.getJoinType() == JoinRelType.FULL) {
      return full((Join) Plans.mapInputs(join, this::order));
    }
    JoinRegion region = JoinRegion.of(join);
    boolean risky = isRisky(region);
    RelNode reordered =
        region.tables.size() > JoinGraph.MOST_TABLES || (risky && !mayRisk)
            ? null
            : reorder(join, region);
    if (reordered == null) {
      return region.withTables(join, region.tables.stream().map(this::order).toList());
    }
    risked |= risky;
    return reordered;
  }

  /** Null if the joins are cheap as they stand. */
  private @Nullable RelNode reorder(Join join, JoinRegion region) {
    List<EqualValues> classes = EqualValues.in(region);
    // The graph counts on the equalities that follow from others, which the joins do not yet test.
    if (graph(region, classes, region.tables).written(region.written).cost() < CHEAP
        && (classes.stream().allMatch(equal -> equal.members().size() == 2) || staysSmall(join))) {
      return null;
    }
    SetMultimap<Integer, RexNode> derived = DerivedConditions.of(region, classes);
    List<RelNode> tables = new ArrayList<>();
    for (RelNode table : region.tables) {
      List<RexNode> conditions = List.copyOf(derived.get(tables.size()));
      tables.add(
          order(conditions.isEmpty() ? table : pushDown.apply(Plans.filter(table, conditions))));
    }
    JoinGraph graph = graph(region, classes, tables);
    JoinTree written = graph.written(region.written);
    JoinTree cheapest = JoinSearch.cheapest(graph);
    return JoinAssembly.of(
        cheapest.cost() * WORTHWHILE < written.cost() ? cheapest : written, graph, tables);
  }

  private boolean staysSmall(RelNode node) {
    return (!(node instanceof Join) || estimates.rows(node) < CHEAP_ROWS)
        && node.getInputs().stream().allMatch(this::staysSmall);
  }

  /** A sub-query is mostly run for all outer rows at once, so its correlation thins no table. */
  private JoinGraph graph(JoinRegion region, List<EqualValues> classes, List<RelNode> tables) {
    long correlated = 0;
    List<RelNode> estimated = new ArrayList<>();
    for (RelNode table : tables) {
      boolean readsOuterRow = readsOuterRow(table);
      correlated |= readsOuterRow ? 1L << estimated.size() : 0;
      estimated.add(
          readsOuterRow && table instanceof TableRead scan
              ? scan.with(
                  scan.filters.stream()
                      .filter(filter -> Plans.freeSlots(filter).isEmpty())
                      .toList(),
                  scan.projections)
              : table);
    }
    return new JoinGraph(region, classes, estimated, correlated, estimates);
  }

  private static boolean readsOuterRow(RelNode table) {
    Set<Slot> free = Plans.freeSlots(table);
    if (!free.isEmpty()) {
      Plans.visit(table, node -> free.remove(node instanceof SpoolRead read ? read.slot : null));
    }
    return !free.isEmpty();
  }

  /** A join reads its right side only once the left has a row, and hashes rows that match none. */
  private static boolean isRisky(JoinRegion region) {
    return !region.tables.stream().allMatch(JoinPlanner::cannotFail)
        || !region.padded.values().stream().flatMap(List::stream).allMatch(Exprs::isHarmless)
        || region.conditions.stream()
            .anyMatch(condition -> JoinGraph.fallibleKey(condition, region) != null);
  }

  /** Whether a plan is sure to give all its rows. An aggregate, for one, may overflow. */
  static boolean cannotFail(RelNode node) {
    return (node instanceof TableRead
            || node instanceof RowList
            || node instanceof Project
            || node instanceof Filter
            || node instanceof Join
            || node instanceof KeyedRead
            || node instanceof Append)
        && Plans.expressions(node).stream().allMatch(Exprs::isHarmless)
        && node.getInputs().stream().allMatch(JoinPlanner::cannotFail);
  }

  private RelNode full(Join join) {
    boolean risky = !cannotFail(join);
    if (estimates.rows(join.getRight())
            < Math.max(Bounds.FEW_ROWS, 2 * estimates.rows(join.getLeft()))
        || (risky && !mayRisk)) {
      return join;
    }
    risked |= risky;
    int left = Plans.width(join.getLeft());
    int right = Plans.width(join.getRight());
    UnaryOperator<RexNode> swap =
        value -> Exprs.renumber(value, column -> column < left ? column + right : column - left);
    return Plans.project(
        Plans.join(
            join.getRight(), join.getLeft(), swap.apply(join.getCondition()), JoinRelType.FULL),
        Exprs.map(Plans.columns(join), swap));
  }
}
