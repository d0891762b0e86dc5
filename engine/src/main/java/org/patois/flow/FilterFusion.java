package org.patois.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Operation;
import org.patois.plan.TableRead;
import org.patois.rules.Estimates;

/**
 * Moves a scan's filters into the aggregates above it, where most rows pass. Listing those rows
 * would then cost more than a branch that is nearly always taken.
 */
final class FilterFusion {
  private static final double MOST_ROWS = 0.85;

  private FilterFusion() {}

  /** The grouping itself where that does not apply. */
  static Grouping apply(Grouping grouping, Estimates estimates) {
    if (!grouping.keys.isEmpty()
        || !(grouping.input() instanceof TableRead scan)
        || scan.filters.isEmpty()
        || Expr.anyHas(scan.filters, Expr.Trait.SUB_QUERY)
        || !scan.projections.stream().allMatch(Exprs::isTrivial)
        || grouping.aggregates.stream().anyMatch(use -> !use.distinct().isEmpty())
        || estimates.rows(scan) < MOST_ROWS * estimates.tableRows(scan)) {
      return grouping;
    }
    BareScan bare = new BareScan(scan);
    List<RexNode> projections = Exprs.map(scan.projections, bare::restate);
    List<AggregateUse> uses = new ArrayList<>();
    for (AggregateUse written : grouping.aggregates) {
      AggregateUse use = written.map(value -> Exprs.substitute(value, projections));
      List<RexNode> conditions = Exprs.map(scan.filters, bare::restate);
      Optional.ofNullable(use.filter()).ifPresent(conditions::add);
      uses.add(
          new AggregateUse(
              use.call(), use.arguments(), allHold(conditions), List.of(), List.of(), List.of()));
    }
    Grouping fused = new Grouping(bare.scan, List.of(), grouping.sets, uses);
    return FlowCompiler.hasStage(fused) ? fused : grouping;
  }

  /** Unlike a filter, AND would go on after a condition that is NULL. */
  private static RexNode allHold(List<RexNode> conditions) {
    return Exprs.and(
        Exprs.map(
            conditions, value -> Expr.of(Operation.Control.IS_TRUE, Exprs.typeOf(value), value)));
  }
}
