package org.patois.rules;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;

/** Guesses from a condition's form what share of the rows pass it. */
final class Selectivity {
  private static final double RANGE = 1.0 / 3;
  private static final double UNKNOWN = 0.25;
  private static final double EXISTS = 0.5;

  /** A test that most rows pass is seldom so sure that its negation passes none. */
  private static final double LEAST_NEGATION = 0.02;

  private final Estimates estimates;
  private final Function<RexNode, Spread> spreads;
  private final ToDoubleFunction<RexNode> parts;

  /** Takes the spread of an operand, and the share of a condition within another. */
  Selectivity(
      Estimates estimates, Function<RexNode, Spread> spreads, ToDoubleFunction<RexNode> parts) {
    this.estimates = estimates;
    this.spreads = spreads;
    this.parts = parts;
  }

  /** The spread of an expression, given that of each column in some rows. */
  static Spread spread(RexNode value, Function<RexNode, Spread> columns, double rows) {
    if (!Expr.has(value, Expr.Trait.READS_ROW)) {
      return Spread.CONSTANT;
    } else if (!(value instanceof Expr expr)) {
      return value instanceof RexInputRef ? columns.apply(value) : Spread.unique(rows);
    } else if (expr.operation() == Operation.Control.RELABEL || widensInteger(expr)) {
      return spread(expr.operand(0), columns, rows);
    }
    Set<RexNode> read = new LinkedHashSet<>();
    Exprs.visit(value, read::add);
    double distinct = 1;
    for (RexNode part : read) {
      distinct *= part instanceof RexInputRef ? columns.apply(part).distinct() : 1;
    }
    return Spread.unique(Math.min(distinct, rows));
  }

  private static boolean widensInteger(Expr expr) {
    return expr.getOperands().size() == 1
        && Exprs.isHarmless(expr)
        && expr.dataType().valueClass() == Long.class
        && Exprs.typeOf(expr.operand(0)).valueClass() == Integer.class;
  }

  double of(RexNode condition) {
    Operation operation = Expr.operationOf(condition);
    if (operation instanceof Operation.Constant) {
      return condition.isAlwaysTrue() ? 1 : 0;
    } else if (operation instanceof Operation.Control control) {
      return ofControl(control, (Expr) condition);
    } else if (operation instanceof Operation.Compare compare) {
      return ofComparison(compare.comparison(), (Expr) condition);
    } else if (operation instanceof Operation.InList) {
      List<RexNode> operands = ((Expr) condition).getOperands();
      return Math.min(1, (operands.size() - 1) / spreads.apply(operands.get(0)).distinct());
    } else if (operation instanceof Operation.SubQuery query) {
      return ofQuery(query, (Expr) condition);
    }
    return UNKNOWN;
  }

  private double ofControl(Operation.Control control, Expr expr) {
    return switch (control) {
      case AND -> expr.getOperands().stream().mapToDouble(parts).reduce(1, (a, b) -> a * b);
      case OR -> expr.getOperands().stream().mapToDouble(parts).reduce(0, (a, b) -> a + b - a * b);
      case NOT -> Math.max(LEAST_NEGATION, 1 - parts.applyAsDouble(expr.operand(0)));
      case TRY, RELABEL, IS_TRUE -> parts.applyAsDouble(expr.operand(0));
      // Its copy below has been counted.
      case RECHECK -> 1;
      case IS_NULL -> Math.max(LEAST_NEGATION, spreads.apply(expr.operand(0)).nulls());
      case LET -> parts.applyAsDouble(Exprs.bindSubject(expr.operand(1), expr.operand(0)));
      default -> UNKNOWN;
    };
  }

  private double ofComparison(Comparison comparison, Expr expr) {
    if (!comparison.isEquality() && comparison != Comparison.NOT_EQUAL) {
      return RANGE;
    } else if (expr.getOperands().stream().anyMatch(Selectivity::isCorrelated)) {
      // Such a value is mostly picked from the very rows that it is compared with.
      return comparison.isEquality() ? UNKNOWN : 1 - UNKNOWN;
    }
    double equal =
        estimates.matching(spreads.apply(expr.operand(0)), spreads.apply(expr.operand(1)));
    return comparison.isEquality() ? equal : Math.max(LEAST_NEGATION, 1 - equal);
  }

  private static boolean isCorrelated(RexNode value) {
    return Expr.has(value, Expr.Trait.SUB_QUERY) && Expr.has(value, Expr.Trait.READS_ROW);
  }

  private double ofQuery(Operation.SubQuery query, Expr expr) {
    if (query.reduction() != Operation.Reduction.IN || !query.slots().isEmpty()) {
      return EXISTS;
    }
    double members = estimates.groups(query.plan(), List.of(Plans.column(query.plan(), 0)));
    return Math.min(1, members / spreads.apply(expr.operand(0)).distinct());
  }
}
