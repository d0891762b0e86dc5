package org.patois.standard.call;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.patois.function.CallSite;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.function.SqlAggregate;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/** Builds calls of annotated methods and classes that are in no dialect's library. */
public final class Declarations {
  private Declarations() {}

  /** A call of a class's method, which has no overload. */
  public static RexNode call(
      Class<?> holder, String name, List<RexNode> arguments, DataType result) {
    Method method =
        Arrays.stream(holder.getMethods())
            .filter(candidate -> candidate.getName().equals(name))
            .findFirst()
            .orElseThrow();
    SqlFunction declared = method.getAnnotation(SqlFunction.class);
    Routine routine = routine(declared.value()[0], method, declared.strict(), declared.safe());
    return Expr.of(invoke(routine, arguments, result), result, arguments);
  }

  public static Operation.Invoke aggregate(
      Class<?> state, List<RexNode> arguments, DataType result) {
    SqlAggregate declared = state.getAnnotation(SqlAggregate.class);
    return invoke(routine(declared.value()[0], state, declared.strict(), false), arguments, result);
  }

  private static Routine routine(
      String signature, AnnotatedElement code, boolean strict, boolean safe) {
    Signature parsed = Signature.parse(signature, type -> PseudoTypes.ANY);
    return new Routine(parsed, code, strict, Volatility.IMMUTABLE, safe, "", true);
  }

  public static Operation.Invoke invoke(Routine routine, List<RexNode> arguments, DataType type) {
    CallSite site = new CallSite(routine.name(), Exprs.types(arguments), type, Collation.DEFAULT);
    return new Operation.Invoke(routine, site, false);
  }
}
