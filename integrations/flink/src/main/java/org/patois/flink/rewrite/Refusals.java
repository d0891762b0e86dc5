package org.patois.flink.rewrite;

import com.google.common.base.Throwables;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.calcite.rex.RexNode;
import org.patois.error.SqlError;
import org.patois.function.Routine;
import org.patois.function.Volatility;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;

/** Says, before a job starts, what Flink cannot run exactly. */
public final class Refusals {
  /** A built-in function that is volatile and none of these works on a connection's state. */
  private static final Pattern SELF_CONTAINED =
      Pattern.compile(".*(random|uuid|sample|shuffle|clock|timeofday|sleep).*");

  private Refusals() {}

  public static SqlError of(String what) {
    return SqlError.unsupported(what + ", on Flink,");
  }

  public static SqlError inStreaming(String what) {
    return SqlError.unsupported(what + " in Flink's streaming mode");
  }

  /** Runs Flink's planner, which reports its limits and its own faults in many ways. */
  public static <T> T whereFlinkFails(Supplier<T> planning) {
    try {
      return planning.get();
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      String reason = Throwables.getRootCause(e).toString().lines().findFirst().orElse("");
      SqlError refusal =
          SqlError.unsupported("a statement that Flink cannot plan (" + reason + ")");
      refusal.addSuppressed(e);
      throw refusal;
    }
  }

  public static void check(RexNode expression) {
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
