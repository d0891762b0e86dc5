package org.patois.execution;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.interop.SourceLink;
import org.patois.interop.SourceQuery;
import org.patois.interop.Unreadable;
import org.patois.plan.Exprs;

/** Streams the rows of a query from a JDBC source, and tests the conditions that stay here. */
final class SourceOperator implements Operator {
  private final SourceQuery query;
  private final Evaluator[] conditions;
  private final List<BitSet> columnsTested;

  /** One connection serves all of a statement's reads of a source, so that they see one state. */
  private record Link(SourceLink link) implements Execution.Resource {
    @Override
    public void close() {
      link.close();
    }
  }

  SourceOperator(SourceQuery query, List<RexNode> conditions, PlanCompiler compiler) {
    this.query = query;
    this.conditions = compiler.evaluators(conditions);
    this.columnsTested = conditions.stream().map(Exprs::columns).toList();
  }

  @Override
  public Rows open(Execution execution) {
    return Rows.later(() -> read(execution)).filter(row -> isWanted(row, execution));
  }

  private Rows read(Execution execution) {
    Link shared =
        execution.resource(
            query.table.source,
            () -> new Link(SourceLink.toSnapshot(query.table.source, execution.session())));
    return shared.link().stream(query, this)::get;
  }

  /** A value that we cannot read is an error, unless a condition on other columns drops its row. */
  private boolean isWanted(@Nullable Object[] row, Execution execution) {
    Unreadable misfit = null;
    for (int i = 0; misfit == null && i < row.length; i++) {
      misfit = row[i] instanceof Unreadable found ? found : null;
    }
    if (misfit == null) {
      return Evaluator.allHold(conditions, row, execution);
    }
    @Nullable Object[] readable =
        Arrays.stream(row).map(value -> value instanceof Unreadable ? null : value).toArray();
    for (int i = 0; i < conditions.length; i++) {
      if (columnsTested.get(i).stream().noneMatch(column -> row[column] instanceof Unreadable)
          && !conditions[i].holds(readable, execution)) {
        return false;
      }
    }
    throw misfit.error();
  }
}
