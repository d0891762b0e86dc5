package org.patois.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.eval.Interpreter;
import org.patois.function.Routine;
import org.patois.function.Volatility;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.session.Session;

/** Evaluates what is constant, and drops the branches that constants rule out. */
final class FoldConstantsRule extends DialectRule<RelNode> {
  private final Session session;
  private final boolean raises;

  /** If it raises, a constant that fails fails the statement, as in PostgreSQL's planner. */
  FoldConstantsRule(Session session, boolean raises) {
    super(RelNode.class, "FoldConstants");
    this.session = session;
    this.raises = raises;
  }

  @Override
  @Nullable RelNode rewrite(RelNode node) {
    RelNode folded = Plans.mapExpressions(node, expression -> fold(expression, raises));
    return folded == node ? null : folded;
  }

  RexNode fold(RexNode expression) {
    return fold(expression, raises);
  }

  private RexNode fold(RexNode node, boolean raising) {
    if (!(node instanceof Expr written) || Exprs.isConstant(node)) {
      return node;
    }
    Operation operation = written.operation();
    if (operation == Operation.Control.AND || operation == Operation.Control.OR) {
      return junction(written, operation == Operation.Control.OR, raising);
    } else if (operation == Operation.Control.CASE || operation == Operation.Control.COALESCE) {
      return choice(written, raising);
    } else if (operation == Operation.Control.LET) {
      return let(written, raising);
    }
    Expr expr =
        written.mapOperands(
            operand -> fold(operand, raising && operation != Operation.Control.TRY));
    if (operation instanceof Operation.Invoke call) {
      // The engine does not fold what depends on the session, nor anything above it.
      return invocation(expr, call, raising && !Expr.has(written, Expr.Trait.READS_CONTEXT));
    } else if (operation instanceof Operation.Compare compare
        && compare.comparison() != Comparison.SAME
        && expr.getOperands().stream().anyMatch(Exprs::isNull)) {
      return nullFor(expr);
    }
    boolean loop =
        operation == Operation.Control.ANY
            || operation == Operation.Control.ALL
            || operation == Operation.Control.MAP
            || operation == Operation.Control.TRY;
    boolean constant =
        loop
            ? isClosed(expr)
            : !expr.getOperands().isEmpty()
                && !(operation instanceof Operation.SubQuery)
                && expr.getOperands().stream().allMatch(Exprs::isConstant);
    return constant ? evaluate(expr, raising) : expr;
  }

  private static boolean isClosed(RexNode node) {
    return Stream.of(
            Expr.Trait.READS_ROW,
            Expr.Trait.READS_CONTEXT,
            Expr.Trait.OPEN_SUBJECT,
            Expr.Trait.OPEN_ELEMENT,
            Expr.Trait.VOLATILE)
        .noneMatch(trait -> Expr.has(node, trait));
  }

  private RexNode invocation(Expr expr, Operation.Invoke call, boolean raising) {
    Routine routine = call.routine();
    if (routine.signature().returnsSet() || routine.volatility() == Volatility.VOLATILE) {
      return expr;
    } else if (expr.getOperands().stream().allMatch(Exprs::isConstant)) {
      return evaluate(expr, raising && routine.volatility() == Volatility.IMMUTABLE);
    }
    boolean isNull =
        routine.strict()
            && !routine.signature().variadic()
            && expr.getOperands().stream().anyMatch(Exprs::isNull);
    return isNull ? nullFor(expr) : expr;
  }

  /** Only an engine that folds when it plans lets a NULL hide the errors of the other operands. */
  private RexNode nullFor(Expr expr) {
    return !Expr.has(expr, Expr.Trait.VOLATILE)
            && (raises || !Expr.anyHas(expr.getOperands(), Expr.Trait.MAY_FAIL))
        ? Exprs.constant(null, expr.dataType())
        : expr;
  }

  /** A plan is kept only while the settings stay, but it outlives the clock and the counters. */
  private RexNode evaluate(Expr expr, boolean raising) {
    long observed = session.observations();
    try {
      Object value = Interpreter.valueOf(expr, session);
      return session.observations() == observed ? Exprs.constant(value, expr.dataType()) : expr;
    } catch (SqlError e) {
      if (raising || e.is(SqlState.QUERY_CANCELED)) {
        throw e;
      }
      return expr;
    }
  }

  private RexNode junction(Expr expr, boolean deciding, boolean raising) {
    List<RexNode> kept = new ArrayList<>();
    for (RexNode operand : expr.getOperands()) {
      RexNode folded = fold(operand, raising);
      if (!(Exprs.valueOf(folded) instanceof Boolean truth)) {
        kept.add(folded);
      } else if (truth == deciding) {
        return folded;
      }
    }
    if (kept.stream().allMatch(Exprs::isNull)) {
      return Exprs.constant(kept.isEmpty() ? (Object) !deciding : null, expr.dataType());
    }
    return kept.size() == 1 ? kept.get(0) : with(expr, kept);
  }

  private static RexNode with(Expr expr, List<RexNode> operands) {
    return operands.equals(expr.getOperands())
        ? expr
        : Expr.of(expr.operation(), expr.dataType(), operands);
  }

  /** CASE and COALESCE. What a constant rules out is not folded, so it cannot raise. */
  private RexNode choice(Expr expr, boolean raising) {
    boolean paired = expr.operation() == Operation.Control.CASE;
    List<RexNode> operands = expr.getOperands();
    List<RexNode> kept = new ArrayList<>();
    RexNode last = Util.last(operands);
    for (int i = 0; i < operands.size() - 1; i += paired ? 2 : 1) {
      RexNode test = fold(operands.get(i), raising);
      if (!Exprs.isConstant(test)) {
        kept.addAll(paired ? List.of(test, fold(operands.get(i + 1), raising)) : List.of(test));
      } else if (paired ? test.isAlwaysTrue() : !Exprs.isNull(test)) {
        last = paired ? operands.get(i + 1) : test;
        break;
      }
    }
    kept.add(fold(last, raising));
    return kept.size() == 1 ? Exprs.relabel(kept.get(0), expr.dataType()) : with(expr, kept);
  }

  private RexNode let(Expr expr, boolean raising) {
    RexNode value = fold(expr.operand(0), raising);
    return Exprs.isTrivial(value)
        ? fold(Exprs.bindSubject(expr.operand(1), value), raising)
        : with(expr, List.of(value, fold(expr.operand(1), raising)));
  }
}
