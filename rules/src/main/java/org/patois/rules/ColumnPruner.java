package org.patois.rules;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.KeyedRead;
import org.patois.plan.LateralJoin;
import org.patois.plan.Limit;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Sorting;
import org.patois.plan.Spool;
import org.patois.plan.TableRead;
import org.patois.plan.Windowing;

/** Works down a plan with the columns that are needed, and rebuilds it without the others. */
final class ColumnPruner {
  /** A plan, and which of the original columns it still has, in order. */
  private record Pruned(RelNode plan, ImmutableBitSet kept) {
    RexNode renumber(RexNode value) {
      return kept.length() == kept.cardinality() ? value : Exprs.renumber(value, kept::indexOf);
    }
  }

  private ColumnPruner() {}

  static RelNode prune(RelNode plan) {
    return prune(plan, ImmutableBitSet.range(Plans.width(plan))).plan;
  }

  private static ImmutableBitSet reads(List<RexNode> values) {
    return ImmutableBitSet.fromBitSet(Exprs.columns(values));
  }

  private static Pruned prune(RelNode wrapped, ImmutableBitSet needed) {
    RelNode node = wrapped.stripped();
    if (node instanceof Project project) {
      ImmutableBitSet kept = withVolatile(needed, project.getProjects());
      List<RexNode> values = select(project.getProjects(), kept);
      Pruned input = prune(project.getInput(), reads(values));
      return new Pruned(Plans.project(input.plan, Exprs.map(values, input::renumber)), kept);
    } else if (node instanceof TableRead scan) {
      ImmutableBitSet kept = withVolatile(needed, scan.projections);
      return new Pruned(scan.with(scan.filters, select(scan.projections, kept)), kept);
    } else if (node instanceof Join || node instanceof LateralJoin) {
      return join(node, needed);
    } else if (node instanceof Grouping grouping) {
      return grouping(grouping, needed);
    } else if (node instanceof Append union) {
      return new Pruned(
          new Append(union.getInputs().stream().map(arm -> exactly(arm, needed)).toList()), needed);
    } else if (node instanceof Filter
        || node instanceof Sorting
        || node instanceof Limit
        || node instanceof Deduplication
        || node instanceof KeyedRead
        || node instanceof Windowing
        || node instanceof Expansion
        || node instanceof Spool) {
      return passThrough(node, needed);
    }
    return new Pruned(
        Plans.mapInputs(node, ColumnPruner::prune), ImmutableBitSet.range(Plans.width(node)));
  }

  private static ImmutableBitSet withVolatile(ImmutableBitSet needed, List<RexNode> values) {
    ImmutableBitSet kept = needed;
    for (int i = 0; i < values.size(); i++) {
      kept = Expr.has(values.get(i), Expr.Trait.VOLATILE) ? kept.set(i) : kept;
    }
    return kept;
  }

  private static <T> List<T> select(List<T> values, ImmutableBitSet kept) {
    return kept.asList().stream().map(values::get).toList();
  }

  private static RelNode exactly(RelNode plan, ImmutableBitSet needed) {
    Pruned pruned = prune(plan, needed);
    return Plans.project(
        pruned.plan, Exprs.map(select(Plans.columns(plan), needed), pruned::renumber));
  }

  /** For a node whose row is that of its first input, perhaps with columns of its own after it. */
  private static Pruned passThrough(RelNode node, ImmutableBitSet needed) {
    int width = Plans.width(node.getInput(0));
    Pruned input =
        prune(node.getInput(0), needed.get(0, width).union(reads(Plans.expressions(node))));
    List<RelNode> inputs = new ArrayList<>(List.of(input.plan));
    node.getInputs().stream().skip(1).forEach(other -> inputs.add(prune(other)));
    return new Pruned(
        Plans.rebuild(node, inputs, input::renumber),
        input.kept.union(ImmutableBitSet.range(width, Plans.width(node))));
  }

  private static Pruned join(RelNode node, ImmutableBitSet needed) {
    int width = Plans.width(node.getInput(0));
    ImmutableBitSet used = needed.union(reads(Plans.expressions(node)));
    Pruned left = prune(node.getInput(0), used.get(0, width));
    Pruned right = prune(node.getInput(1), used.get(width, Plans.width(node)).shift(-width));
    Pruned both = new Pruned(node, left.kept.union(right.kept.shift(width)));
    return new Pruned(
        Plans.rebuild(node, List.of(left.plan, right.plan), both::renumber), both.kept);
  }

  private static Pruned grouping(Grouping grouping, ImmutableBitSet needed) {
    int first = grouping.keys.size() + 1;
    ImmutableBitSet aggregates = needed.get(first, Plans.width(grouping)).shift(-first);
    // With no keys and no aggregates there is one group, whatever the input.
    RelNode source =
        grouping.keys.isEmpty() && aggregates.isEmpty()
            ? RowList.unit(grouping.getCluster())
            : grouping.input();
    Grouping fewer =
        new Grouping(source, grouping.keys, grouping.sets, select(grouping.aggregates, aggregates));
    Pruned input = prune(source, reads(Plans.expressions(fewer)));
    return new Pruned(
        fewer.rebuild(List.of(input.plan), input::renumber),
        needed.union(ImmutableBitSet.range(first)));
  }
}
