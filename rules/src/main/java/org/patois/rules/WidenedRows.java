package org.patois.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Exprs;
import org.patois.plan.MatchJoin;
import org.patois.plan.Plans;

/**
 * Some outer rows, as joins add columns to them or drop some. Their own columns stay first, and
 * their order is kept.
 */
final class WidenedRows {
  private final AddedExprs added;
  private final UnaryOperator<RelNode> unnest;
  private RelNode plan;

  /** Takes the step that each inner plan goes through. */
  WidenedRows(RelNode plan, AddedExprs added, UnaryOperator<RelNode> unnest) {
    this.plan = plan;
    this.added = added;
    this.unnest = unnest;
  }

  RelNode plan() {
    return plan;
  }

  void filter(RexNode condition) {
    plan = Plans.filter(plan, Exprs.conjuncts(condition));
  }

  /** A key that can fail becomes a column, since a join would not hash it. */
  RexNode harmless(RexNode value) {
    if (Exprs.isHarmless(value)) {
      return value;
    }
    List<RexNode> columns = Plans.columns(plan);
    columns.add(value);
    plan = Plans.project(plan, columns);
    return last();
  }

  private RexNode last() {
    return Plans.column(plan, Plans.width(plan) - 1);
  }

  /** A join that is yet to be made. Its conditions and columns are over the row of both sides. */
  final class Pairing {
    final List<RexNode> conditions = new ArrayList<>();
    final List<RexNode> columns;

    /** The inner side of each tie. */
    final List<RexNode> keys = new ArrayList<>();

    private final RelNode inner;

    Pairing(InnerQuery query, Lifted lifted) {
      List<RexNode> computed = Plans.columns(lifted.plan());
      int width = computed.size();
      List<Lifted.Tie> ties = new ArrayList<>();
      List<RexNode> rest = new ArrayList<>();
      for (RexNode condition : lifted.conditions()) {
        Lifted.Tie tie = Lifted.Tie.of(condition, query.slots());
        if (tie == null) {
          rest.add(condition);
        } else {
          ties.add(tie);
          computed.add(tie.inner());
        }
      }
      List<RexNode> outer =
          ties.stream().map(tie -> harmless(query.bind(tie.outer(), List.of()))).toList();
      inner = Plans.project(unnest.apply(lifted.plan()), computed);
      List<RexNode> row =
          Exprs.map(Plans.columns(inner), column -> Exprs.shift(column, Plans.width(plan)));
      for (int i = 0; i < ties.size(); i++) {
        keys.add(row.get(width + i));
        conditions.add(ties.get(i).equate(outer.get(i), keys.get(i)));
      }
      conditions.addAll(Exprs.map(rest, condition -> query.bind(condition, row)));
      columns = Exprs.map(lifted.columns(), column -> query.bind(column, row));
    }

    /** Gives the mark's column, for a join that makes one. */
    RexNode match(MatchJoin.Kind kind) {
      plan = new MatchJoin(plan, inner, added.allOf(conditions), kind);
      return kind == MatchJoin.Kind.MARK ? last() : added.truth(true);
    }

    void join(JoinRelType type) {
      plan = Plans.join(plan, inner, added.allOf(conditions), type);
    }
  }
}
