package org.patois.validate;

import java.util.List;
import java.util.function.ToIntFunction;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlNode;
import org.patois.plan.Expr;
import org.patois.typing.Typed;

/**
 * A validated query.
 *
 * @param matchers for each SELECT in it, finds the column that a term of a compound's ORDER BY
 *     means, or -1
 * @param unstarred how many of the last columns {@code *} does not reach
 */
record Query(
    RelNode plan, List<Output> columns, List<ToIntFunction<SqlNode>> matchers, int unstarred) {
  Query(RelNode plan, List<Output> columns, List<ToIntFunction<SqlNode>> matchers) {
    this(plan, columns, matchers, 0);
  }

  /**
   * A result column.
   *
   * @param name what an outer query calls it
   * @param label what the client sees
   * @param written the expression behind it, before it was given a type
   */
  record Output(String name, String label, Typed column, Typed written) {
    Output(String name, Typed column, Typed written) {
      this(name, name, column, written);
    }

    /** The column; or a literal in it, which the query's consumer may still type. */
    Typed value() {
      return written.isUntyped() && !Expr.has(written.rex(), Expr.Trait.READS_ROW)
          ? written
          : column;
    }
  }

  Query with(RelNode other) {
    return new Query(other, columns, matchers, unstarred);
  }

  List<Typed> values() {
    return columns.stream().map(Output::column).toList();
  }

  List<String> names() {
    return columns.stream().map(Output::name).toList();
  }
}
