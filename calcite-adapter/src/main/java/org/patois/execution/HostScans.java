package org.patois.execution;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.interop.SourceQuery;
import org.patois.interop.SourceTable;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;

/** Scans of tables that are not ours. */
final class HostScans {
  private HostScans() {}

  static Operator compile(TableRead scan, PlanCompiler compiler) {
    BitSet needed = Exprs.columns(Plans.expressions(scan));
    Operator input =
        scan.relation instanceof SourceTable table
            ? everyRow(table, needed, scan)
            : ((ReadableTable) scan.relation).reader(scan.filters, needed);
    Evaluator[] filters = compiler.evaluators(scan.filters);
    Evaluator[] projections = compiler.evaluators(scan.projections);
    return execution ->
        input
            .open(execution)
            .filter(row -> Evaluator.allHold(filters, row, execution))
            .map(row -> Evaluator.evaluateAll(projections, row, execution));
  }

  private static Operator everyRow(SourceTable table, BitSet needed, TableRead scan) {
    int[] columns = needed.stream().toArray();
    Operator query =
        new SourceOperator(
            new SourceQuery(
                scan.getCluster(),
                table,
                List.of(),
                needed.stream().mapToObj(table::column).toList(),
                SourceQuery.Shape.PLAIN));
    return execution ->
        query
            .open(execution)
            .map(
                values -> {
                  @Nullable Object[] row = new Object[needed.length()];
                  for (int i = 0; i < columns.length; i++) {
                    row[columns[i]] = values[i];
                  }
                  return row;
                });
  }
}
