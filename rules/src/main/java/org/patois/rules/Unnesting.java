package org.patois.rules;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.catalog.TableDefinition;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.JoinKeys;
import org.patois.plan.LateralJoin;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/**
 * Turns the sub-queries of an optimized plan into joins, for an executor that works on many rows at
 * once. Unlike a rule, it may evaluate more than the plan asks for.
 */
public final class Unnesting {
  /** These move nothing past a join. */
  private static final List<DialectRule<?>> MERGES =
      List.of(
          new FilterMergeRule(),
          new FilterProjectRule(),
          new FilterScanRule(),
          new ProjectMergeRule(),
          new ProjectScanRule(),
          new ProjectAggregateRule());

  private final Estimates estimates;
  private final AddedExprs added;

  private Unnesting(Estimates estimates, Dialect dialect) {
    this.estimates = estimates;
    this.added = new AddedExprs(dialect);
  }

  /**
   * A plan that gives the same rows in the same order, but may fail where the original does not. It
   * has no marks for indexes, unless it is the original. What cannot be joined exactly stays as it
   * is, as does a sub-query that runs only once.
   *
   * @param optimized a plan in which nothing is volatile or recursive
   */
  public static RelNode apply(RelNode optimized, Estimates estimates, Dialect dialect) {
    RelNode unnested = new Unnesting(estimates, dialect).whole(optimized);
    return unnested == optimized ? optimized : tidy(unnested);
  }

  static RelNode tidy(RelNode plan) {
    return ColumnPruner.prune(Optimizer.toFixpoint(ColumnPruner.prune(plan), MERGES));
  }

  static TableRead unfiltered(TableRead scan) {
    return TableRead.whole(
        scan.getCluster(), scan.relation, scan.relation instanceof TableDefinition);
  }

  private RelNode whole(RelNode plan) {
    return unnest(Rechecks.resolve(plan, estimates));
  }

  private SubQueryJoins joinsTo(RelNode input) {
    return new SubQueryJoins(input, added, estimates, this::whole);
  }

  private RelNode unnest(RelNode written) {
    Session.checkRunning();
    if (written instanceof LateralJoin join) {
      return lateral(join);
    }
    RelNode node = Plans.mapInputs(written, this::unnest);
    if (Plans.expressions(node).stream().noneMatch(InnerQuery::isIn)) {
      return node;
    } else if (node instanceof TableRead scan) {
      return computed(Plans.project(filter(unfiltered(scan), scan.filters), scan.projections));
    } else if (node instanceof Filter filter) {
      return filter(filter.getInput(), Exprs.conjuncts(filter.getCondition()));
    } else if (node instanceof Join join) {
      return join(join);
    }
    return computed(node);
  }

  /** For a node that computes all its columns, and so does not mind a wider input. */
  private RelNode computed(RelNode node) {
    if (!(node instanceof Project || node instanceof Grouping)) {
      return node;
    }
    SubQueryJoins joins = joinsTo(node.getInput(0));
    Map<RexNode, RexNode> values = new IdentityHashMap<>();
    Plans.expressions(node).forEach(value -> values.put(value, joins.valueOf(value)));
    return Plans.rebuild(node, List.of(joins.plan()), value -> requireNonNull(values.get(value)));
  }

  /** Conditions keep their order, except that a cheap one overtakes a join if neither can fail. */
  private RelNode filter(RelNode input, List<RexNode> conditions) {
    SubQueryJoins joins = joinsTo(input);
    List<RexNode> waiting = new ArrayList<>();
    for (RexNode written : conditions) {
      if (InnerQuery.isIn(written)) {
        waiting.add(Conditions.withoutRecheck(Conditions.withoutTry(written)));
      } else {
        if (!Exprs.isHarmless(written) || !waiting.stream().allMatch(Unnesting::cannotFail)) {
          waiting.forEach(joins::require);
          waiting.clear();
        }
        joins.require(written);
      }
    }
    waiting.forEach(joins::require);
    return Plans.project(joins.plan(), Plans.columns(input));
  }

  private static boolean cannotFail(RexNode condition) {
    Operation operation = Expr.operationOf(condition);
    if (operation instanceof Operation.SubQuery query) {
      return query.reduction() != Operation.Reduction.SCALAR
          && JoinPlanner.cannotFail(query.plan())
          && ((Expr) condition).getOperands().stream().allMatch(Exprs::isHarmless);
    }
    return operation == Operation.Control.NOT || operation == Operation.Control.OR
        ? ((Expr) condition).getOperands().stream().allMatch(Unnesting::cannotFail)
        : Exprs.isHarmless(condition);
  }

  /** An inner join leaves its sub-queries to a filter above it, unless it hashes by one. */
  private RelNode join(Join join) {
    JoinKeys keys = JoinKeys.of(join);
    if (join.getJoinType() != JoinRelType.INNER
        || Stream.concat(keys.left().stream(), keys.right().stream())
            .anyMatch(key -> InnerQuery.isIn(key.value()))) {
      return withinSides(join);
    }
    List<RexNode> later =
        keys.rest().stream().dropWhile(condition -> !InnerQuery.isIn(condition)).toList();
    List<RexNode> own = Exprs.conjuncts(join.getCondition());
    own.removeAll(later);
    return filter(
        Plans.join(join.getLeft(), join.getRight(), added.allOf(own), JoinRelType.INNER), later);
  }

  /** Answers below the join each sub-query that reads only one of its sides. */
  private RelNode withinSides(Join join) {
    int width = Plans.width(join.getLeft());
    SubQueryJoins left = joinsTo(join.getLeft());
    SubQueryJoins right = joinsTo(join.getRight());
    Predicate<RexNode> onLeft = Conditions.within(0, width).and(InnerQuery::isCandidate);
    Predicate<RexNode> onRight =
        Conditions.within(width, Integer.MAX_VALUE).and(InnerQuery::isCandidate);
    // The left side must have its full width before the right one's columns have their places.
    Exprs.replace(join.getCondition(), part -> onLeft.test(part) ? left.valueOf(part) : null);
    int wider = Plans.width(left.plan());
    UnaryOperator<RexNode> restate =
        value ->
            Exprs.replace(
                value,
                part -> {
                  if (onLeft.test(part)) {
                    return left.valueOf(part);
                  }
                  return onRight.test(part)
                          || (part instanceof RexInputRef column && column.getIndex() >= width)
                      ? Exprs.shift(right.valueOf(Exprs.shift(part, -width)), wider)
                      : null;
                });
    RexNode condition = restate.apply(join.getCondition());
    return Plans.project(
        Plans.join(left.plan(), right.plan(), condition, join.getJoinType()),
        Exprs.map(Plans.columns(join), restate));
  }

  /** A right input that stays runs once for each row, and is best left with its indexes. */
  private RelNode lateral(LateralJoin join) {
    RelNode left = unnest(join.input());
    SubQueryJoins joins = joinsTo(left);
    List<RexNode> right = joins.lateral(join);
    if (right == null) {
      return Plans.mapInputs(join, input -> input == join.input() ? left : input);
    }
    List<RexNode> columns = Plans.columns(left);
    columns.addAll(right);
    return computed(Plans.project(joins.plan(), columns));
  }
}
