package org.patois.standard.unnest;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.patois.function.CallSite;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.function.SqlAggregate;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.WindowUse;
import org.patois.syntax.WindowSpec;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;
import org.patois.typing.Dialect;

/** Builds the few expressions that unnesting adds to a plan. */
final class Intrinsics {
  private final DataType bool;
  private final Operation.Invoke rowNumber;

  Intrinsics(Dialect dialect) {
    Routine routine = dialect.routines("row_number").get(0);
    this.bool = dialect.library().type("bool");
    this.rowNumber = invoke(routine, List.of(), routine.signature().result());
  }

  RexNode truth() {
    return Exprs.constant(true, bool);
  }

  RexNode number(long value) {
    return Exprs.constant(value, rowNumber.site().resultType());
  }

  RexNode isNull(RexNode value) {
    return Expr.of(Operation.Control.IS_NULL, bool, value);
  }

  RexNode notTrue(RexNode condition) {
    return Exprs.not(Expr.of(Operation.Control.IS_TRUE, bool, condition));
  }

  RexNode compare(Comparison comparison, Ordering ordering, RexNode left, RexNode right) {
    return Expr.of(new Operation.Compare(comparison, ordering), bool, left, right);
  }

  RelNode cross(RelNode left, RelNode right) {
    return Plans.join(left, right, truth(), JoinRelType.INNER);
  }

  WindowUse rowNumber() {
    return new WindowUse(
        rowNumber,
        List.of(),
        null,
        new WindowUse.Frame(
            WindowSpec.Unit.ROWS,
            new WindowUse.Bound(WindowSpec.Edge.UNBOUNDED_PRECEDING, null, null),
            new WindowUse.Bound(WindowSpec.Edge.CURRENT_ROW, null, null),
            WindowSpec.Exclusion.NONE,
            null));
  }

  /** A call of a function in {@link Reductions}. */
  static RexNode call(String name, List<RexNode> arguments, DataType result) {
    Method method =
        Arrays.stream(Reductions.class.getMethods())
            .filter(candidate -> candidate.getName().equals(name))
            .findFirst()
            .orElseThrow();
    SqlFunction declared = method.getAnnotation(SqlFunction.class);
    Routine routine = routine(declared.value()[0], method, declared.strict(), declared.safe());
    return Expr.of(invoke(routine, arguments, result), result, arguments);
  }

  /** A call of an aggregate in {@link Reductions}. */
  static Operation.Invoke aggregate(Class<?> state, List<RexNode> arguments, DataType result) {
    SqlAggregate declared = state.getAnnotation(SqlAggregate.class);
    return invoke(routine(declared.value()[0], state, declared.strict(), false), arguments, result);
  }

  private static Routine routine(
      String signature, AnnotatedElement code, boolean strict, boolean safe) {
    Signature parsed = Signature.parse(signature, type -> PseudoTypes.ANY);
    return new Routine(parsed, code, strict, Volatility.IMMUTABLE, safe, "", true);
  }

  private static Operation.Invoke invoke(Routine routine, List<RexNode> arguments, DataType type) {
    CallSite site = new CallSite(routine.name(), Exprs.types(arguments), type, Collation.DEFAULT);
    return new Operation.Invoke(routine, site, false);
  }
}
