package org.patois.execution;

import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rex.RexNode;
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
    if (scan.relation instanceof SourceTable table) {
      return everyRow(table, needed, scan, compiler);
    }
    Operator input = ((ReadableTable) scan.relation).reader(scan.filters, needed);
    Evaluator[] filters = compiler.evaluators(scan.filters);
    return projected(
        execution ->
            input.open(execution).filter(row -> Evaluator.allHold(filters, row, execution)),
        compiler.evaluators(scan.projections));
  }

  private static Operator everyRow(
      SourceTable table, BitSet needed, TableRead scan, PlanCompiler compiler) {
    SourceQuery query =
        new SourceQuery(
            scan.getCluster(),
            table,
            List.of(),
            needed.stream().mapToObj(table::column).toList(),
            SourceQuery.Shape.PLAIN);
    UnaryOperator<RexNode> overQuery =
        node -> Exprs.renumber(node, column -> needed.get(0, column).cardinality());
    return projected(
        new SourceOperator(query, Exprs.map(scan.filters, overQuery), compiler),
        compiler.evaluators(Exprs.map(scan.projections, overQuery)));
  }

  private static Operator projected(Operator input, Evaluator[] values) {
    return execution ->
        input.open(execution).map(row -> Evaluator.evaluateAll(values, row, execution));
  }
}
