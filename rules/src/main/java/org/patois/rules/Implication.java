package org.patois.rules;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Interpreter;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.KeyTest;
import org.patois.plan.Operation;
import org.patois.session.Session;
import org.patois.type.Ordering;
import org.patois.typing.Dialect;

/** Proves the predicate of a partial index from what is known of the rows that are wanted. */
final class Implication {
  private final List<Fact.Tested> facts;
  private final Dialect dialect;
  private final Session session;

  Implication(List<Fact.Tested> facts, Dialect dialect, Session session) {
    this.facts = facts;
    this.dialect = dialect;
    this.session = session;
  }

  /**
   * The conditions on parameters under which a predicate follows, as {@code ? > 3} makes {@code n >
   * 3} follow from {@code n = ?}. Null if it does not follow.
   */
  @Nullable List<RexNode> guards(RexNode predicate) {
    Operation operation = Expr.operationOf(predicate);
    if (predicate.isAlwaysTrue() || isKnown(predicate, true)) {
      return List.of();
    } else if (!(predicate instanceof Expr expr)) {
      return null;
    } else if (operation == Operation.Control.AND) {
      List<RexNode> all = new ArrayList<>();
      for (RexNode operand : expr.getOperands()) {
        List<RexNode> guards = guards(operand);
        if (guards == null) {
          return null;
        }
        all.addAll(guards);
      }
      return all;
    } else if (operation == Operation.Control.OR) {
      return anyOf(expr.getOperands().stream().map(this::guards).toList());
    } else if (operation == Operation.Control.NOT) {
      return isKnown(expr.operand(0), false) || isNotNull(expr.operand(0)) ? List.of() : null;
    } else if (operation instanceof Operation.Compare || operation instanceof Operation.InList) {
      return anyOf(about(expr.operand(0)).stream().map(fact -> compared(expr, fact)).toList());
    }
    return null;
  }

  private static @Nullable List<RexNode> anyOf(List<? extends @Nullable List<RexNode>> proofs) {
    List<RexNode> ways = new ArrayList<>();
    for (List<RexNode> guards : proofs) {
      if (guards != null && guards.isEmpty()) {
        return guards;
      } else if (guards != null) {
        ways.add(Exprs.and(guards));
      }
    }
    return ways.isEmpty() ? null : List.of(Exprs.or(ways));
  }

  private List<Fact.Tested> about(RexNode value) {
    RexNode subject = FactFinder.bare(value, dialect);
    return facts.stream().filter(fact -> fact.subject().equals(subject)).toList();
  }

  private boolean isKnown(RexNode condition, Boolean truth) {
    return about(condition).stream()
        .anyMatch(
            fact ->
                fact.test() instanceof KeyTest.OneOf test
                    && test.isSingle()
                    && truth.equals(Exprs.valueOf(test.values().get(0))));
  }

  /** Whether a condition asks if something is NULL that cannot be. */
  private boolean isNotNull(RexNode condition) {
    boolean asks =
        condition instanceof Expr expr
            && (expr.operation() == Operation.Control.IS_NULL
                || (expr.operation() instanceof Operation.Compare compare
                    && compare.comparison() == Comparison.SAME
                    && Exprs.isNull(expr.operand(1))));
    return asks
        && about(((Expr) condition).operand(0)).stream().anyMatch(Fact.Tested::excludesNull);
  }

  /** Proves a comparison with constants by trying the fact's values in its subject's place. */
  private @Nullable List<RexNode> compared(Expr predicate, Fact.Tested fact) {
    Operation operation = predicate.operation();
    Ordering ordering =
        operation instanceof Operation.Compare compare
            ? compare.ordering()
            : ((Operation.InList) operation).ordering();
    List<RexNode> constants = predicate.getOperands().subList(1, predicate.getOperands().size());
    if (!fact.comparesBy(ordering) || !constants.stream().allMatch(Exprs::isConstant)) {
      return null;
    } else if (fact.test() instanceof KeyTest.OneOf test) {
      return tried(test.values(), operation, predicate);
    } else if (fact.test() instanceof KeyTest.Bound bound
        && operation instanceof Operation.Compare compare) {
      Comparison needed = neededOfBound(bound.comparison(), compare.comparison());
      return needed == null
          ? null
          : tried(List.of(bound.value()), new Operation.Compare(needed, ordering), predicate);
    }
    return null;
  }

  /** How a bound must compare with a constant if all that lies beyond it is to pass a test. */
  private static @Nullable Comparison neededOfBound(Comparison bound, Comparison test) {
    int beyond = bound.holds(1) ? 1 : -1;
    if (!test.holds(beyond)) {
      return null;
    }
    boolean strict = bound.holds(0) && !test.holds(0);
    return beyond > 0
        ? strict ? Comparison.GREATER : Comparison.AT_LEAST
        : strict ? Comparison.LESS : Comparison.AT_MOST;
  }

  private @Nullable List<RexNode> tried(List<RexNode> values, Operation operation, Expr predicate) {
    List<RexNode> guards = new ArrayList<>();
    for (RexNode value : values) {
      Class<?> given = Exprs.typeOf(value).valueClass();
      if (!Exprs.typeOf(predicate.operand(0)).valueClass().isAssignableFrom(given)) {
        return null;
      }
      List<RexNode> operands = new ArrayList<>(predicate.getOperands());
      operands.set(0, value);
      RexNode guard = Expr.of(operation, predicate.dataType(), operands);
      if (!Exprs.isConstant(value)) {
        guards.add(guard);
      } else if (!Boolean.TRUE.equals(Interpreter.valueOf(guard, session))) {
        return null;
      }
    }
    return guards;
  }
}
