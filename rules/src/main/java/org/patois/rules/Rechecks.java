package org.patois.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;

/**
 * Tests only once a condition that {@link Conditions} has doubled. That is where its copy stood,
 * and there it may now fail; or, for a sub-query that fewer rows reach later, where the original
 * stands.
 */
final class Rechecks {
  /**
   * A late test lets more rows through the joins before it, so it must see this many times fewer.
   */
  private static final double WORTH_WAITING = 2;

  private final Estimates estimates;
  private final boolean dropsCopy;

  /** The rows that reach the copy. */
  private double earlyRows;

  private Rechecks(Estimates estimates, boolean dropsCopy) {
    this.estimates = estimates;
    this.dropsCopy = dropsCopy;
  }

  static RelNode resolve(RelNode plan, Estimates estimates) {
    RelNode node = plan;
    if (node instanceof Filter || node instanceof Join) {
      for (RexNode condition : conjuncts(plan)) {
        if (Expr.operationOf(condition) == Operation.Control.RECHECK) {
          node = resolve(node, condition, estimates);
        }
      }
    }
    return Plans.mapInputs(node, input -> resolve(input, estimates));
  }

  private static RelNode resolve(RelNode node, RexNode recheck, Estimates estimates) {
    RexNode condition = Conditions.withoutRecheck(recheck);
    if (!(node instanceof Filter || node instanceof Join) || !conjuncts(node).contains(recheck)) {
      return node;
    } else if (InnerQuery.isIn(condition)) {
      Rechecks dropping = new Rechecks(estimates, true);
      RelNode late = dropping.inInputs(node, condition, true);
      if (late != null && estimates.rows(late) * WORTH_WAITING < dropping.earlyRows) {
        return replace(late, recheck, List.of(condition));
      }
    }
    RelNode early = new Rechecks(estimates, false).inInputs(node, condition, true);
    return early == null ? node : replace(early, recheck, List.of());
  }

  private static List<RexNode> conjuncts(RelNode node) {
    return Exprs.conjuncts(Plans.expressions(node).get(0));
  }

  private static RelNode replace(RelNode node, RexNode old, List<RexNode> others) {
    List<RexNode> conditions = replace(conjuncts(node), old, others);
    RexNode all =
        conditions.isEmpty() ? Exprs.constant(true, Exprs.typeOf(old)) : Exprs.and(conditions);
    return Plans.rebuild(node, node.getInputs(), any -> all);
  }

  private static List<RexNode> replace(
      List<RexNode> conditions, RexNode old, List<RexNode> others) {
    List<RexNode> changed = new ArrayList<>(conditions);
    int at = changed.indexOf(old);
    changed.remove(at);
    changed.addAll(at, others);
    return changed;
  }

  /** A plan with the copy of a condition over its row changed; null if there is no copy. */
  private @Nullable RelNode in(RelNode node, RexNode condition) {
    if (node instanceof TableRead scan) {
      RexNode own = Exprs.substitute(condition, scan.projections);
      RexNode copy = Conditions.tried(own);
      if (!scan.filters.contains(copy)) {
        return null;
      }
      return noted(scan.with(replace(scan.filters, copy, instead(own)), scan.projections));
    } else if (node instanceof Project project) {
      RelNode input =
          Inlining.isCheap(condition, project.getProjects())
              ? in(project.getInput(), Exprs.substitute(condition, project.getProjects()))
              : null;
      return input == null ? null : Plans.mapInputs(node, old -> input);
    } else if (!(node instanceof Filter || node instanceof Join)) {
      return null;
    }
    boolean filters = !(node instanceof Join join) || join.getJoinType() == JoinRelType.INNER;
    return filters && conjuncts(node).contains(Conditions.tried(condition))
        ? noted(replace(node, Conditions.tried(condition), instead(condition)))
        : inInputs(node, condition, false);
  }

  private List<RexNode> instead(RexNode condition) {
    return dropsCopy ? List.of() : List.of(condition);
  }

  private RelNode noted(RelNode place) {
    earlyRows = dropsCopy ? estimates.rows(place) : 0;
    return place;
  }

  /** An outer join's own condition filters the side that is padded, and any other the kept side. */
  private @Nullable RelNode inInputs(RelNode node, RexNode condition, boolean isOwn) {
    int start = 0;
    for (int side = 0; side < node.getInputs().size(); side++) {
      RelNode input = node.getInput(side);
      JoinRelType type = node instanceof Join join ? join.getJoinType() : JoinRelType.INNER;
      boolean barred =
          (side == 0) == isOwn ? type.generatesNullsOnRight() : type.generatesNullsOnLeft();
      RelNode changed =
          !barred && Conditions.within(start, start + Plans.width(input)).test(condition)
              ? in(input, Exprs.shift(condition, -start))
              : null;
      if (changed != null) {
        List<RelNode> inputs = new ArrayList<>(node.getInputs());
        inputs.set(side, changed);
        return Plans.rebuild(node, inputs, UnaryOperator.identity());
      }
      start += Plans.width(input);
    }
    return null;
  }
}
