package org.patois.flink.rewrite;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.patois.flink.worker.Helpers;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.standard.unnest.Unnesting;
import org.patois.type.Ordering;

/**
 * Restates ANY, ALL, and IN for several columns, as a test of each row of the sub-query. They would
 * otherwise gather all those rows into one value, in one task.
 */
final class Quantifiers {
  private Quantifiers() {}

  static RelNode restated(RelNode node) {
    if (node instanceof Filter filter && !Plans.subQueries(filter).isEmpty()) {
      return Plans.filter(
          filter.getInput(),
          Exprs.map(Exprs.conjuncts(filter.getCondition()), test -> restated(test, true)));
    }
    return Plans.mapExpressions(node, value -> restated(value, false));
  }

  /** Takes whether NULL counts as false. Then EXISTS serves, whose equalities Flink can hash. */
  private static RexNode restated(RexNode node, boolean filters) {
    if (!Expr.has(node, Expr.Trait.SUB_QUERY)) {
      return node;
    }
    Expr expr = ((Expr) node).mapOperands(operand -> restated(operand, false));
    if (expr.operation() instanceof Operation.SubQuery query
        && query.reduction() == Operation.Reduction.IN
        && (query.orderings().size() > 1
            || Exprs.isNull(expr.operand(0))
            || !Unnesting.joinsMembers(query.plan(), Rewrites.FLINK))) {
      Correlation outer = correlation(expr, query);
      List<RexNode> equalities = new ArrayList<>();
      for (Ordering ordering : query.orderings()) {
        int place = equalities.size();
        equalities.add(
            Expr.of(
                new Operation.Compare(Comparison.EQUAL, ordering),
                expr.dataType(),
                outer.variable(expr.operand(place)),
                Plans.column(query.plan(), place)));
      }
      return anyRow(query, Exprs.and(equalities), outer, filters);
    }
    boolean all = expr.operation() == Operation.Control.ALL;
    if (!((all || expr.operation() == Operation.Control.ANY)
        && expr.operand(0) instanceof Expr array
        && array.operation() instanceof Operation.SubQuery query
        && query.reduction() == Operation.Reduction.ARRAY
        && !Plans.types(query.plan()).get(0).isArray()
        && !Expr.has(expr.operand(1), Expr.Trait.SUB_QUERY))) {
      return expr;
    }
    Correlation outer = correlation(array, query);
    RexNode test = overRow(expr.operand(1), Plans.column(query.plan(), 0), outer);
    return all
        ? Exprs.not(anyRow(query, Exprs.not(test), outer, false))
        : anyRow(query, test, outer, filters);
  }

  private static Correlation correlation(Expr expr, Operation.SubQuery query) {
    Correlation outer = new Correlation();
    outer.slots.addAll(query.slots());
    outer.values.addAll(Util.last(expr.getOperands(), query.slots().size()));
    return outer;
  }

  /** The body of a loop, over a row that has its element. */
  private static RexNode overRow(RexNode body, RexNode element, Correlation outer) {
    return Exprs.replace(
        body,
        part -> {
          Operation operation = Expr.operationOf(part);
          if (operation == Operation.Control.ELEMENT) {
            return Exprs.relabel(element, Exprs.typeOf(part));
          } else if (!Expr.has(part, Expr.Trait.OPEN_ELEMENT)) {
            return outer.variable(part);
          } else if (operation == Operation.Control.LET) {
            Expr let = (Expr) part;
            return overRow(Exprs.bindSubject(let.operand(1), let.operand(0)), element, outer);
          } else if (operation == Operation.Control.ANY
              || operation == Operation.Control.ALL
              || operation == Operation.Control.MAP) {
            Expr loop = (Expr) part;
            RexNode inner =
                Exprs.replace(
                    loop.operand(1),
                    leaf -> Expr.has(leaf, Expr.Trait.OPEN_ELEMENT) ? null : outer.variable(leaf));
            return Expr.of(
                operation, loop.dataType(), overRow(loop.operand(0), element, outer), inner);
          }
          return null;
        });
  }

  private static RexNode anyRow(
      Operation.SubQuery query, RexNode test, Correlation outer, boolean filters) {
    RelNode plan;
    if (filters) {
      plan = Plans.filter(query.plan(), Exprs.conjuncts(test));
    } else {
      RelNode found =
          GroupingSets.plain(
              query.plan(), List.of(), List.of(Uses.of(Helpers.AnyHolds.class, test)));
      plan = Plans.project(found, List.of(Util.last(Plans.columns(found))));
    }
    Operation.Reduction reduction =
        filters ? Operation.Reduction.EXISTS : Operation.Reduction.SCALAR;
    return Expr.of(
        new Operation.SubQuery(
            reduction, plan, List.copyOf(outer.slots), List.of(), query.repeatable()),
        Exprs.typeOf(test),
        outer.values);
  }
}
