package org.patois.planner;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.patois.host.CalciteTable;
import org.patois.host.HostPipeline;
import org.patois.interop.Interop;
import org.patois.interop.SourceTable;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.rules.Optimizer;
import org.patois.typing.Dialect;

/**
 * A source's column that may hold any class of value has no standard operators, so no join of it
 * could reach the adapter. Where the values that it holds now are all of the adapter's type, it can
 * have that type.
 */
final class DynamicColumns {
  private DynamicColumns() {}

  /**
   * Leaves the tables of a join to the adapter, if all the columns that it reads fit. Says whether
   * it did.
   */
  static boolean narrow(Dialect dialect, HostPipeline pipeline, RelNode plan) {
    List<TableRead> scans = new ArrayList<>();
    if (Interop.of(dialect) instanceof Interop.Dynamic
        && Plans.contains(plan, DynamicColumns::isAudited)) {
      Plans.visit(
          new Optimizer(dialect, pipeline.session, false, false).optimize(plan),
          node -> {
            if (isAudited(node)) {
              scans.add((TableRead) node);
            }
          });
    }
    if (scans.size() < 2 || !scans.stream().allMatch(scan -> fits(scan, pipeline))) {
      return false;
    }
    scans.forEach(
        scan ->
            pipeline.schema.leaveToAdapter(
                requireNonNull(pipeline.schema.adapterOf(scan.relation))));
    return true;
  }

  private static boolean isAudited(RelNode node) {
    return node instanceof TableRead scan
        && scan.relation instanceof SourceTable table
        && table.auditsColumns();
  }

  private static boolean fits(TableRead scan, HostPipeline pipeline) {
    SourceTable table = (SourceTable) scan.relation;
    CalciteTable adapter = pipeline.schema.adapterOf(table);
    return adapter != null
        && adapter.isFoundByItsPath()
        && adapter.hasColumnsOf(table)
        && Exprs.columns(Plans.expressions(scan)).stream()
            .allMatch(
                column ->
                    table.fitsAdapter(
                        pipeline.session,
                        column,
                        adapter.rowType.getFieldList().get(column).getType()));
  }
}
