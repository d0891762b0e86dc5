package org.patois.flink.plan;

import java.util.regex.Pattern;
import org.apache.calcite.rex.RexNode;
import org.patois.error.SqlError;
import org.patois.function.Routine;
import org.patois.function.Volatility;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;

/** Says, before a job starts, what Flink cannot run exactly. */
final class Refusals {
  /** A built-in function that is volatile and none of these works on a connection's state. */
  private static final Pattern SELF_CONTAINED =
      Pattern.compile(".*(random|uuid|sample|shuffle|clock|timeofday|sleep).*");

  private Refusals() {}

  static SqlError of(String what) {
    return SqlError.unsupported(what + ", on Flink,");
  }

  static SqlError inStreaming(String what) {
    return SqlError.unsupported(what + " in Flink's streaming mode");
  }

  static void check(RexNode expression) {
    Exprs.visit(
        expression,
        part -> {
          Operation operation = Expr.operationOf(part);
          if (operation instanceof Operation.SubQuery || operation instanceof Operation.Variable) {
            throw of("a sub-query that no join can stand for");
          } else if (operation instanceof Operation.Invoke call
              && needsConnection(call.routine())) {
            throw of("the function " + call.routine().name() + ", which needs a connection");
          }
        });
  }

  private static boolean needsConnection(Routine routine) {
    return routine.builtIn()
        && routine.volatility() == Volatility.VOLATILE
        && !SELF_CONTAINED.matcher(routine.name()).matches();
  }
}
