package org.patois.plan;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.patois.concurrency.LockWait;
import org.patois.concurrency.RowLock;

/**
 * Locks the stored rows from which each row of its first input was made. That input ends with
 * columns that tell its sources, and these are dropped. If a locked row has changed meanwhile, the
 * second input computes the row again, or none, from one row of each source in a slot.
 */
public final class LockRows extends PlanNode {
  /** A source of the rows. */
  public sealed interface Origin {
    Slot slot();

    /** Its first column in the input. */
    int column();
  }

  /** A table whose rows are locked. Its column is the row's id. */
  public record Locked(Slot slot, int column, Relation table, RowLock mode, LockWait waiting)
      implements Origin {}

  /** Any other source. Its columns are its row, and then a value that is NULL if it has none. */
  public record Copied(Slot slot, int column, int width) implements Origin {}

  public final List<Origin> origins;

  public LockRows(RelNode rows, RelNode again, List<Origin> origins) {
    super(
        rows.getCluster(),
        List.of(rows, again),
        Plans.types(rows).subList(0, origins.get(0).column()));
    this.origins = List.copyOf(origins);
  }

  /** Whether a plan, or any of its sub-queries, locks rows. */
  public static boolean isIn(RelNode plan) {
    return Plans.contains(plan, LockRows.class::isInstance);
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new LockRows(inputs.get(0), inputs.get(1), origins);
  }

  @Override
  protected void describe(RelWriter writer) {
    for (Locked locked : Iterables.filter(origins, Locked.class)) {
      writer.item(
          locked.table.name(),
          locked.waiting == LockWait.WAIT ? locked.mode : locked.mode + " " + locked.waiting);
    }
  }
}
