package org.patois.flink.rewrite;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.patois.flink.worker.Helpers;
import org.patois.plan.AggregateUse;
import org.patois.plan.Append;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.LateralJoin;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.SetMatch;
import org.patois.rules.Optimizer;
import org.patois.session.Session;
import org.patois.standard.call.Declarations;
import org.patois.standard.unnest.Backend;
import org.patois.standard.unnest.Intrinsics;
import org.patois.standard.unnest.PlanFacts;
import org.patois.standard.unnest.Unnesting;
import org.patois.standard.unnest.WithItems;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** Takes a validated plan to one of scans, filters, projections, joins, groups and sorts. */
public final class Rewrites {
  /** Copies of copies multiply, and Flink's planner takes minutes for so large a plan. */
  private static final int MOST_NODES = 500;

  /** {@link Choices} makes copies agree, and {@link Orders} has put sorts where they are needed. */
  static final Backend FLINK =
      new Backend() {
        @Override
        public boolean canRepeat(RelNode plan) {
          return !Plans.has(checked(plan), Expr.Trait.VOLATILE);
        }

        @Override
        public boolean needsOrder(RelNode plan) {
          return false;
        }
      };

  private final Dialect dialect;
  private final Optimizer optimizer;
  private final Intrinsics intrinsics;

  public Rewrites(Dialect dialect, Session session) {
    this.dialect = dialect;
    this.optimizer = new Optimizer(dialect, session, false, false);
    this.intrinsics = new Intrinsics(dialect);
  }

  /** Takes whether the order of the result is wanted. */
  public RelNode apply(RelNode validated, boolean ordered) {
    Unrolling unrolling = new Unrolling(optimizer, intrinsics);
    RelNode plan =
        everywhere(
            optimizer.optimize(validated),
            node -> node instanceof Recursion recursion ? unrolling.unroll(recursion) : node);
    plan = everywhere(WithItems.inline(plan, FLINK), Quantifiers::restated);
    plan = new Orders(dialect).explicit(plan, ordered);
    plan =
        everywhere(
            plan,
            node ->
                node instanceof Grouping grouping
                    ? new GroupingSets(intrinsics).restated(grouping)
                    : node instanceof Join join ? new OuterJoins(intrinsics).restated(join) : node);
    plan = Unnesting.subQueries(plan, dialect, FLINK);
    // Lateral joins come second, so that their right inputs see only the rows that pass the
    // filters.
    if (Plans.contains(plan, LateralJoin.class::isInstance)) {
      plan =
          Unnesting.lateralJoins(
              optimizer.pushDown(Choices.settled(checked(plan))), dialect, FLINK);
    }
    plan = optimizer.pushDown(Choices.settled(checked(plan)));
    return everywhere(plan, node -> node instanceof SetMatch match ? byCounts(match) : node);
  }

  private static RelNode everywhere(RelNode plan, UnaryOperator<RelNode> rewrite) {
    UnaryOperator<RelNode> below = input -> everywhere(input, rewrite);
    return rewrite.apply(PlanFacts.mapSubQueries(Plans.mapInputs(plan, below), below));
  }

  private static RelNode checked(RelNode plan) {
    int[] nodes = {0};
    Plans.visit(
        plan,
        node -> {
          if (++nodes[0] > MOST_NODES) {
            throw Refusals.of("a plan of more than " + MOST_NODES + " operators");
          }
        });
    return plan;
  }

  /** Refuses a plan that cannot be computed more than once. */
  static void checkCopied(RelNode plan, String what) {
    if (!FLINK.canRepeat(plan)) {
      throw Refusals.of("a volatile function in " + what);
    }
  }

  /** INTERSECT or EXCEPT, from how many rows of each value each side has. */
  private RelNode byCounts(SetMatch match) {
    RexNode truth = intrinsics.truth();
    RelNode both =
        new Append(
            List.of(tagged(match.getInput(0), truth), tagged(match.getInput(1), Exprs.not(truth))));
    RexNode isFirst = Util.last(Plans.columns(both));
    List<AggregateUse> uses = new ArrayList<>();
    for (RexNode column : Plans.columns(match)) {
      uses.add(Uses.filtered(Uses.of(Helpers.Spelling.class, column), isFirst));
    }
    uses.add(Uses.filtered(intrinsics.count(List.of()), isFirst));
    uses.add(Uses.filtered(intrinsics.count(List.of()), Exprs.not(isFirst)));
    RelNode groups = GroupingSets.plain(both, match.keys, uses);
    List<RexNode> results = Util.last(Plans.columns(groups), uses.size());
    List<RexNode> arguments = new ArrayList<>(Util.last(results, 2));
    arguments.addAll(List.of(Exprs.internal(match.intersect), Exprs.internal(match.all)));
    RexNode copies =
        Declarations.call(Helpers.class, "copies", arguments, Exprs.typeOf(arguments.get(0)));
    return Plans.project(repeated(groups, copies), Util.skipLast(results, 2));
  }

  /** Each row some number of times. The last column counts its copies from 1. */
  static RelNode repeated(RelNode plan, RexNode times) {
    DataType number = Exprs.typeOf(times);
    return new Expansion(
        plan, List.of(Declarations.call(Helpers.class, "series", List.of(times), number)), number);
  }

  static RelNode tagged(RelNode plan, RexNode tag) {
    List<RexNode> columns = Plans.columns(plan);
    columns.add(tag);
    return Plans.project(plan, columns);
  }
}
