package org.patois.cockroachdb.validate;

import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.postgresql.validate.PostgresIntrospection;
import org.patois.syntax.FunctionCall;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.expression.CallRules;
import org.patois.validate.expression.PredicateBinder;
import org.patois.validate.scope.Scope;

/** CockroachDB's calls and aggregates. */
public class CockroachCalls implements CallRules {
  @Override
  public @Nullable Typed special(FunctionCall call, Scope scope) {
    return new Introspection(scope).call(call);
  }

  @Override
  public void checkMissingStar(FunctionCall call) {
    throw SqlState.UNDEFINED_FUNCTION.error("unknown signature: %s()", call.name());
  }

  @Override
  public SqlError setInAggregate(Binding binding) {
    return binding.error(Problem.MISPLACED_SET, "aggregate");
  }

  private static final class Introspection extends PostgresIntrospection {
    Introspection(Scope scope) {
      super(scope);
    }

    @Override
    protected RexNode typeOf(Typed value) {

      // CockroachDB asks the value, and a NULL has no type.
      Typed settled = typing.settle(value);
      return Expr.of(
          Operation.Control.CASE,
          typing.text(),
          new PredicateBinder(scope).isNull(settled.rex()),
          Exprs.constant("unknown", typing.text()),
          Exprs.constant(typing.nameOf(settled.type()), typing.text()));
    }

    @Override
    protected RexNode collationFor(Typed value) {
      return collationOf(typing.settle(value), false);
    }
  }
}
