package org.patois.sqlite.validate;

import java.util.Set;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWith;
import org.patois.catalog.Column;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.intrinsic.CountRule;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.RowList;
import org.patois.syntax.Placeholder;
import org.patois.syntax.Select;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.definition.StoredExpressions;
import org.patois.validate.expression.ExpressionBinder;
import org.patois.validate.query.FromBinder;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Source;

/** SQLite's limits on what a table keeps: see the manual's "Deterministic SQL Functions". */
final class SqliteStoredExpressions extends StoredExpressions {
  /** What SQLite does not call deterministic, although it is not volatile. */
  private static final Set<String> UNSTEADY =
      Set.of(
          "current_date",
          "current_time",
          "current_timestamp",
          "sqlite_version",
          "sqlite_source_id");

  private static final Set<String> TIMES =
      Set.of("date", "time", "datetime", "julianday", "unixepoch", "strftime", "timediff");

  SqliteStoredExpressions(Binding binding) {
    super(binding);
  }

  /** Such an expression may read a column only by its bare name, and not the rowid. */
  @Override
  protected ExpressionBinder overColumns(TableDefinition table, SqlNode expression, Clause clause) {
    SqlNode dotted =
        Binding.find(expression, node -> node instanceof SqlIdentifier name && !name.isSimple());
    if (dotted != null) {
      throw Binding.at(
          dotted,
          SqlState.SYNTAX_ERROR.error(
              "the \".\" operator prohibited in %s",
              clause == Clause.COMPUTED ? "generated columns" : clause.description));
    }
    Range range = new Range(table.name(), FromBinder.attributes(table.columns(), binding.typing));
    return binding
        .root()
        .over(Source.of(RowList.unit(binding.cluster), range), clause)
        .expressions();
  }

  /** A name in double quotes is not taken for a string here. */
  @Override
  protected Typed defaultValue(SqlNode expression, Column column) {
    if (Binding.find(
            expression,
            node ->
                node instanceof Select
                    || node instanceof SqlWith
                    || node instanceof Placeholder
                    || (node instanceof SqlIdentifier && node.getParserPosition().isQuoted()))
        != null) {
      throw Binding.at(expression, binding.error(Problem.COLUMN_IN_DEFAULT, column.name()));
    }
    return super.defaultValue(expression, column);
  }

  @Override
  protected boolean isUnsteady(Routine routine, Expr call) {
    return UNSTEADY.contains(routine.name());
  }

  @Override
  protected String predicateName() {
    return "partial index WHERE clauses";
  }

  /**
   * SQLite accepts a date function that is given the clock or the zone, and fails when it is
   * called.
   */
  @Override
  protected RexNode guarded(RexNode value, String place) {
    return Exprs.replace(
        value,
        part -> {
          if (!(part instanceof Expr call
              && call.operation() instanceof Operation.Invoke invoke
              && TIMES.contains(invoke.routine().name())
              && readsClock(call, invoke.routine().name()))) {
            return null;
          }
          CountRule refusal =
              count -> {
                throw SqlState.INVALID_OBJECT_DEFINITION.error(
                    "non-deterministic use of %s() in %s", invoke.routine().name(), place);
              };
          RexNode failure =
              binding.typing.intrinsic(
                  "$require",
                  binding.typing.bigint(),
                  binding.typing.truth(true),
                  Exprs.internal(refusal));
          return Expr.of(
              Operation.Control.CASE,
              call.dataType(),
              Expr.of(Operation.Control.IS_NULL, binding.typing.bool(), failure),
              call,
              call);
        });
  }

  private static boolean readsClock(Expr call, String name) {
    return call.getOperands().size() == (name.equals("strftime") ? 1 : 0)
        || call.getOperands().stream()
            .anyMatch(
                operand ->
                    Exprs.valueOf(operand) instanceof String word
                        && word.matches("(?i)now|localtime|utc"));
  }
}
