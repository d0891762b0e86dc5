package org.patois.flow;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;

/** A scan that only gives the columns which another one's filters and projections read. */
public final class BareScan {
  public final TableRead scan;
  private final List<RexNode> columns = new ArrayList<>();

  public BareScan(TableRead whole) {
    for (RexNode value : Plans.expressions(whole)) {
      Exprs.visit(
          value,
          part -> {
            if (part instanceof RexInputRef && !columns.contains(part)) {
              columns.add(part);
            }
          });
    }
    scan = whole.with(List.of(), columns);
  }

  /** One of those expressions, over this scan's rows. */
  public RexNode restate(RexNode value) {
    return Exprs.replace(
        value,
        part ->
            part instanceof RexInputRef
                ? new RexInputRef(columns.indexOf(part), part.getType())
                : null);
  }
}
