package org.patois.host;

import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.jdbc.JdbcToEnumerableConverter;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.MethodCallExpression;
import org.apache.calcite.linq4j.tree.Shuttle;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.runtime.SqlFunctions;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Result;

/**
 * The root of a plan of Calcite's whose times must not be cut to milliseconds, as Calcite's code
 * cuts them on reading. Times that come straight from a JDBC source stay whole. Those that Calcite
 * goes on to handle are refused if they are too fine for it.
 */
final class WholeTimes extends SingleRel implements EnumerableRel {

  WholeTimes(EnumerableRel plan) {
    super(plan.getCluster(), plan.getTraitSet(), plan);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer preference) {
    Result result = implementor.visitChild(this, 0, (EnumerableRel) input, preference);
    return new Result(result.block.accept(new Readings()), result.physType, result.format);
  }

  /** Replaces the calls that turn a JDBC time into Calcite's number. */
  private final class Readings extends Shuttle {
    @Override
    public Expression visit(
        MethodCallExpression call, @Nullable Expression target, List<Expression> arguments) {
      Expression whole = JdbcTimes.whole(call);
      if (whole != null) {
        return input instanceof JdbcToEnumerableConverter
            ? whole
            : Expressions.call(JdbcTimes.class, "toNumber", whole);
      } else if (call.method.getDeclaringClass() != SqlFunctions.class || arguments.isEmpty()) {
        return super.visit(call, target, arguments);
      }
      List<Expression> checked = new ArrayList<>(arguments);
      if (arguments.get(0).getType() == Timestamp.class) {
        checked.set(0, Expressions.call(JdbcTimes.class, "requireMillis", arguments.get(0)));
      }
      return super.visit(call, target, checked);
    }
  }
}
