package org.patois.rules;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Slot;
import org.patois.plan.Sorting;

/**
 * A query that runs for each row of another.
 *
 * @param outer over that row, the value for each slot
 */
record InnerQuery(RelNode plan, List<Slot> slots, List<RexNode> outer) {
  static InnerQuery of(Expr call) {
    Operation.SubQuery query = (Operation.SubQuery) call.operation();
    List<RexNode> operands = call.getOperands();
    return new InnerQuery(
        query.plan(), query.slots(), operands.subList(query.orderings().size(), operands.size()));
  }

  /** Whether an expression is a sub-query that a join may answer, rather than one run or a loop. */
  static boolean isCandidate(RexNode value) {
    if (!(Expr.operationOf(value) instanceof Operation.SubQuery query)
        || query.reduction() == Operation.Reduction.ARRAY
        || Expr.has(value, Expr.Trait.OPEN_SUBJECT)
        || Expr.has(value, Expr.Trait.OPEN_ELEMENT)) {
      return false;
    }
    return query.slots().isEmpty()
        ? Expr.has(value, Expr.Trait.READS_ROW)
        : Expr.anyHas(of((Expr) value).outer, Expr.Trait.READS_ROW);
  }

  static boolean isIn(RexNode value) {
    return Expr.has(value, Expr.Trait.SUB_QUERY) && Exprs.contains(value, InnerQuery::isCandidate);
  }

  /** Restates an inner expression over the outer row, given there the inner row's columns. */
  RexNode bind(RexNode value, List<RexNode> columns) {
    return Exprs.replace(
        value,
        part -> {
          if (part instanceof RexInputRef column) {
            return columns.get(column.getIndex());
          } else if (Expr.operationOf(part) instanceof Operation.Variable variable
              && slots.contains(variable.slot())) {
            return Exprs.relabel(outer.get(slots.indexOf(variable.slot())), Exprs.typeOf(part));
          }
          return Expr.operationOf(part) instanceof Operation.SubQuery query
              ? bindNested((Expr) part, query, columns)
              : null;
        });
  }

  /** A query further in may read our slots, which it must then set itself. */
  private RexNode bindNested(Expr call, Operation.SubQuery query, List<RexNode> columns) {
    List<RexNode> operands = Exprs.map(call.getOperands(), operand -> bind(operand, columns));
    List<Slot> own = new ArrayList<>(query.slots());
    for (Slot slot : Plans.freeSlots(query.plan())) {
      if (slots.contains(slot) && !own.contains(slot)) {
        own.add(slot);
        operands.add(outer.get(slots.indexOf(slot)));
      }
    }
    return Expr.of(
        new Operation.SubQuery(
            query.reduction(), query.plan(), own, query.orderings(), query.repeatable()),
        call.dataType(),
        operands);
  }

  /** The count of a LIMIT at the top, if it is a constant that keeps the first row; else 0. */
  long limit() {
    RelNode node = plan;
    while (node instanceof Project) {
      node = node.getInput(0);
    }
    return node instanceof Limit limit
            && limit.offset == null
            && limit.ties.isEmpty()
            && limit.count != null
            && Exprs.valueOf(limit.count) instanceof Long count
        ? count
        : 0;
  }

  /** The query without that LIMIT, for a reader of no more than its first row. */
  InnerQuery unlimited() {
    return limit() > 0 ? new InnerQuery(unlimited(plan), slots, outer) : this;
  }

  private static RelNode unlimited(RelNode node) {
    if (!(node instanceof Limit limit)) {
      return Plans.mapInputs(node, InnerQuery::unlimited);
    }
    return limit.input() instanceof Sorting sort
        ? Sorting.of(sort.input(), sort.keys)
        : limit.input();
  }
}
