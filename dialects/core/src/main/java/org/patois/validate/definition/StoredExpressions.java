package org.patois.validate.definition;

import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.patois.catalog.Column;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.RowList;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.expression.ExpressionBinder;
import org.patois.validate.query.FromBinder;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** Validates the expressions that a table keeps: defaults, generated columns, checks and keys. */
public class StoredExpressions {
  protected final Binding binding;

  protected StoredExpressions(Binding binding) {
    this.binding = binding;
  }

  final Scope over(TableDefinition table, Clause clause) {
    return binding
        .root()
        .over(
            Source.of(
                RowList.unit(binding.cluster),
                FromBinder.range(table, table.name(), binding.typing)),
            clause);
  }

  /** The binder for a generated column or the key of an index. */
  protected ExpressionBinder overColumns(TableDefinition table, SqlNode expression, Clause clause) {
    return over(table, clause).expressions();
  }

  protected Typed defaultValue(SqlNode expression, Column column) {
    SqlError notConstant = binding.error(Problem.COLUMN_IN_DEFAULT, column.name());
    try {
      return binding.root().over(Clause.DEFAULT).expressions().value(expression, column.type());
    } catch (SqlError e) {
      throw e.is(SqlState.UNDEFINED_COLUMN) || e.is(SqlState.UNDEFINED_TABLE)
          ? Binding.at(expression, notConstant)
          : e;
    }
  }

  /** Refuses, in a generated column or an index, what may change while its row stays the same. */
  final void requireImmutable(RexNode value, String place) {
    if (Expr.has(value, Expr.Trait.VOLATILE)
        || Exprs.contains(
            value,
            part ->
                Expr.operationOf(part) instanceof Operation.Invoke call
                    && isUnsteady(call.routine(), (Expr) part))) {
      throw binding.error(Problem.NOT_IMMUTABLE, place);
    }
  }

  /** Whether a call that is not volatile may yet give another value in a later statement. */
  protected boolean isUnsteady(Routine routine, Expr call) {
    return false;
  }

  /** An expression as it is kept, with any checks that have to wait until it runs. */
  protected RexNode guarded(RexNode value, String place) {
    return value;
  }

  /** What errors call the WHERE of an index. */
  protected String predicateName() {
    return "index predicate";
  }
}
