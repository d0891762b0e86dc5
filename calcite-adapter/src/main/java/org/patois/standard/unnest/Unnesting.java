package org.patois.standard.unnest;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.LateralJoin;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Sorting;
import org.patois.plan.TableRead;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/** Turns sub-queries and lateral joins into joins. A node that cannot be rewritten stays. */
public final class Unnesting {
  final Backend backend;
  private final Intrinsics intrinsics;
  private final boolean takesLateralJoins;

  private Unnesting(Dialect dialect, Backend backend, boolean takesLateralJoins) {
    this.intrinsics = new Intrinsics(dialect);
    this.backend = backend;
    this.takesLateralJoins = takesLateralJoins;
  }

  /** Takes a plan in which no filter has been pushed down yet. */
  public static RelNode subQueries(RelNode plan, Dialect dialect, Backend backend) {
    return new Unnesting(dialect, backend, false).unnest(WithItems.inline(plan, backend));
  }

  /** Rewrites the lateral joins too, with the sub-queries in them. */
  public static RelNode lateralJoins(RelNode plan, Dialect dialect, Backend backend) {
    return new Unnesting(dialect, backend, true).unnest(plan);
  }

  /** Whether IN, of one column, joins a sub-query's rows rather than gathering them in a set. */
  public static boolean joinsMembers(RelNode subQuery, Backend backend) {
    return SubQueryColumns.isWorthCopying(subQuery, backend);
  }

  RelNode unnest(RelNode plan) {
    Session.checkRunning();
    if (plan instanceof TableRead scan && !Plans.subQueries(scan).isEmpty()) {
      return unnest(PlanFacts.expanded(scan));
    }
    RelNode node = Plans.mapInputs(plan, this::unnest);
    if (!(node instanceof LateralJoin) && Plans.subQueries(node).isEmpty()) {
      return node;
    }
    boolean eligible =
        Plans.freeSlots(node).isEmpty()
            && !Expr.anyHas(Plans.expressions(node), Expr.Trait.VOLATILE);
    RelNode joined = eligible ? asJoins(node) : null;
    return joined != null ? joined : PlanFacts.mapSubQueries(node, this::unnest);
  }

  private @Nullable RelNode asJoins(RelNode node) {
    if (node instanceof Filter filter) {
      return filter(filter.getInput(), Exprs.conjuncts(filter.getCondition()));
    } else if (node instanceof Join join) {
      return join.getJoinType() == JoinRelType.INNER
          ? filter(
              intrinsics.cross(join.getLeft(), join.getRight()),
              Exprs.conjuncts(join.getCondition()))
          : outerJoin(join);
    } else if (node instanceof LateralJoin join) {
      return takesLateralJoins ? lateral(join) : null;
    } else if (node instanceof RowList list) {
      return list.rows.size() > PlanFacts.MOST_ARMS
          ? null
          : unnest(PlanFacts.asArms(list, RowList.unit(list.getCluster()), row -> row));
    }
    boolean overInputRow =
        node instanceof Project
            || node instanceof Sorting
            || node instanceof Deduplication
            || node instanceof Expansion
            || node instanceof Grouping;
    return overInputRow ? overColumns(node) : null;
  }

  /** Computes the sub-queries as further columns of a node's input, and drops these afterwards. */
  private @Nullable RelNode overColumns(RelNode node) {
    RelNode input = node.getInput(0);
    SubQueryColumns columns = new SubQueryColumns(input, this, intrinsics);
    // An aggregate's arguments are evaluated only for the rows that pass its filter.
    boolean conditional =
        node instanceof Grouping grouping
            && grouping.aggregates.stream().anyMatch(use -> use.filter() != null);
    Map<RexNode, RexNode> replaced = new HashMap<>();
    Plans.expressions(node)
        .forEach(value -> replaced.put(value, columns.replace(value, conditional)));
    RelNode wider = columns.plan();
    if (wider == null) {
      return null;
    }
    RelNode rebuilt =
        Plans.rebuild(node, List.of(wider), value -> replaced.getOrDefault(value, value));
    if (node instanceof Project || node instanceof Grouping) {
      return rebuilt;
    }
    List<RexNode> kept = Plans.columns(rebuilt);
    kept.subList(Plans.width(input), Plans.width(wider)).clear();
    return Plans.project(rebuilt, kept);
  }

  private @Nullable RelNode filter(RelNode input, List<RexNode> conditions) {
    List<RexNode> early = new ArrayList<>();
    List<RexNode> late = new ArrayList<>();
    for (RexNode condition : conditions) {
      boolean unguarded = late.isEmpty() && !Expr.has(condition, Expr.Trait.SUB_QUERY);
      (unguarded || Exprs.isHarmless(condition) ? early : late).add(condition);
    }
    RelNode plan = Plans.filter(input, early);
    for (RexNode condition : late) {
      SubQueryColumns columns = new SubQueryColumns(plan, this, intrinsics);
      RexNode test = columns.replaceCondition(condition);
      RelNode wider = columns.plan();
      if (wider == null) {
        return null;
      }
      plan = Plans.project(Plans.filter(wider, Exprs.conjuncts(test)), Plans.columns(input));
    }
    return plan;
  }

  /** The sub-queries must read nothing of the right input, so that they can join the left one. */
  private @Nullable RelNode outerJoin(Join join) {
    int width = Plans.width(join.getLeft());
    if (Exprs.contains(
        join.getCondition(),
        part ->
            Expr.operationOf(part) instanceof Operation.SubQuery
                && Exprs.columns(part).length() > width)) {
      return null;
    }
    SubQueryColumns columns = new SubQueryColumns(join.getLeft(), this, intrinsics);
    Map<RexNode, RexNode> replaced = new HashMap<>();
    Exprs.visit(
        join.getCondition(),
        part -> {
          if (Expr.operationOf(part) instanceof Operation.SubQuery) {
            replaced.put(part, columns.replace(part, true));
          }
        });
    RelNode left = columns.plan();
    if (left == null) {
      return null;
    }
    int added = Plans.width(left) - width;
    RexNode condition =
        Exprs.replace(
            join.getCondition(),
            part ->
                part instanceof RexInputRef column && column.getIndex() >= width
                    ? Exprs.shift(column, added)
                    : replaced.get(part));
    RelNode joined = Plans.join(left, join.getRight(), condition, join.getJoinType());
    List<RexNode> kept = Plans.columns(joined);
    kept.subList(width, width + added).clear();
    return Plans.project(joined, kept);
  }

  private @Nullable RelNode lateral(LateralJoin join) {
    RelNode left = join.input();
    RelNode right = join.getInput(1);
    if (!join.outer
        && DependentJoin.isRowByRow(right)
        && join.values.stream().allMatch(Exprs::isHarmless)) {
      RelNode joined = DependentJoin.rowByRow(join, intrinsics);
      return unnest(Plans.filter(joined, Exprs.conjuncts(join.condition)));
    } else if (!DependentJoin.canJoin(left, right, join.slots, join.values, backend)
        || backend.needsOrder(left)) {
      return null;
    }
    DependentJoin dependent = DependentJoin.over(left, join.slots, join.values, intrinsics);
    int width = Plans.width(left);
    int added = dependent.width();
    List<RexNode> conditions = dependent.matches(join.values, width);
    conditions.add(
        Exprs.renumber(join.condition, column -> column < width ? column : column + added));
    RelNode joined =
        Plans.join(
            left,
            dependent.push(right),
            Exprs.and(conditions),
            join.outer ? JoinRelType.LEFT : JoinRelType.INNER);
    List<RexNode> kept = Plans.columns(joined);
    kept.subList(width, width + added).clear();
    return unnest(Plans.project(joined, kept));
  }
}
