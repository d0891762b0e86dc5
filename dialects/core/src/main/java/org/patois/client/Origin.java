package org.patois.client;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.TableDefinition;
import org.patois.plan.Deduplication;
import org.patois.plan.Grouping;
import org.patois.plan.LateralJoin;
import org.patois.plan.Limit;
import org.patois.plan.Modification;
import org.patois.plan.Plans;
import org.patois.plan.Relation;
import org.patois.plan.Sorting;
import org.patois.plan.TableRead;
import org.patois.plan.Windowing;

/** The stored column that a result column shows unchanged. */
public record Origin(TableDefinition table, int position) {
  public Column column() {
    return table.columns().get(position);
  }

  /** Follows a column of a plan down to its table; null if it is computed on the way. */
  public static @Nullable Origin of(RelNode plan, int index) {
    Read read = trace(plan, index);
    return read != null && read.relation instanceof TableDefinition table
        ? new Origin(table, read.position)
        : null;
  }

  /** A column of any table, a host's too. */
  public record Read(Relation relation, int position) {}

  /** As {@link #of}, for any table. */
  public static @Nullable Read trace(RelNode plan, int index) {
    if (plan instanceof TableRead read) {
      return of(read.relation, reference(read.projections.get(index)));
    } else if (plan instanceof Modification change) {
      return of(change.table, index);
    } else if (plan instanceof Project project) {
      return below(plan, project.getProjects().get(index));
    } else if (plan instanceof Grouping grouping) {
      RexNode carried = grouping.carried(index);
      return carried == null ? null : below(plan, carried);
    } else if (plan instanceof Join || plan instanceof LateralJoin) {
      int left = Plans.width(plan.getInput(0));
      return index < left ? trace(plan.getInput(0), index) : within(plan.getInput(1), index - left);
    }
    boolean passes =
        plan instanceof Filter
            || plan instanceof Sorting
            || plan instanceof Limit
            || plan instanceof Deduplication
            || plan instanceof Windowing;
    return passes ? within(plan.getInput(0), index) : null;
  }

  private static @Nullable Read of(Relation relation, int position) {
    return position >= 0 && position < relation.columnTypes().size()
        ? new Read(relation, position)
        : null;
  }

  private static @Nullable Read below(RelNode plan, RexNode value) {
    return within(plan.getInput(0), reference(value));
  }

  private static @Nullable Read within(RelNode plan, int index) {
    return index >= 0 && index < Plans.width(plan) ? trace(plan, index) : null;
  }

  private static int reference(RexNode value) {
    return value instanceof RexInputRef column ? column.getIndex() : -1;
  }
}
