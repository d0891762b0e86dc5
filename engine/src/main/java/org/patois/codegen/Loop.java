package org.patois.codegen;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.JoinKeys;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;

/**
 * The operators that one generated loop runs: a scan, then filters, projections and the probes of
 * inner hash joins, and perhaps an aggregate.
 *
 * @param stages the operators between the scan and the aggregate, from the scan up
 */
public record Loop(TableRead scan, List<RelNode> stages, @Nullable Grouping grouping) {
  /** The loop for a scan or an aggregate, or null if the plan cannot be one. */
  public static @Nullable Loop of(RelNode top) {
    Grouping grouping = top instanceof Grouping own ? own : null;
    List<RelNode> stages = new ArrayList<>();
    RelNode node = grouping == null ? top : grouping.input();
    for (;
        node instanceof Filter || node instanceof Project || isProbe(node);
        node = node.getInput(0)) {
      stages.add(0, node);
    }
    if (!(node instanceof TableRead scan)
        || !(scan.relation instanceof TableDefinition)
        || (grouping != null && !isPlain(grouping))) {
      return null;
    }
    Loop loop = new Loop(scan, stages, grouping);
    // A loop may run ahead of its reader, and run again, so nothing in it may have an effect.
    boolean repeatable = !Plans.has(top, Expr.Trait.VOLATILE);
    return repeatable && loop.expressions().mapToInt(Loop::cost).sum() <= ExpressionWriter.MAX_NODES
        ? loop
        : null;
  }

  private static int cost(RexNode node) {
    return node.nodeCount() > ExpressionWriter.MAX_NODES
        ? Exprs.columns(node).cardinality()
        : node.nodeCount();
  }

  private static boolean isProbe(RelNode node) {
    JoinKeys keys =
        node instanceof Join join && join.getJoinType() == JoinRelType.INNER
            ? JoinKeys.of(join)
            : null;
    return keys != null && !keys.left().isEmpty() && !keys.nullsMatch().contains(true);
  }

  private static boolean isPlain(Grouping grouping) {
    return grouping.sets.size() == 1
        && grouping.aggregates.stream()
            .allMatch(
                use ->
                    use.distinct().isEmpty()
                        && use.order().isEmpty()
                        && Code.canName(use.call().routine().aggregateClass()));
  }

  private Stream<RexNode> expressions() {
    return Streams.concat(Stream.of(scan), stages.stream(), Stream.ofNullable(grouping))
        .flatMap(node -> Plans.expressions(node).stream());
  }

  public List<Join> joins() {
    return Lists.newArrayList(Iterables.filter(stages, Join.class));
  }
}
