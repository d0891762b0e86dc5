package org.patois.execution;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.concurrency.RowLock;
import org.patois.concurrency.TableLock;
import org.patois.eval.Frame;
import org.patois.plan.LockRows;
import org.patois.plan.Plans;
import org.patois.storage.Snapshot;
import org.patois.transaction.CurrentTable;
import org.patois.transaction.Workspace;

/** Runs a locking clause. A row is locked only when it is asked for, so LIMIT locks no more. */
final class LockOperator implements Operator {
  private final LockRows plan;
  private final List<LockRows.Locked> locked;
  private final Operator input;
  private final Supplier<Operator> again;
  private final int[] cells;

  LockOperator(LockRows plan, PlanCompiler compiler) {
    this.plan = plan;
    this.locked = Lists.newArrayList(Iterables.filter(plan.origins, LockRows.Locked.class));
    this.input = compiler.compile(plan.input());
    this.again = Suppliers.memoize(() -> compiler.compile(plan.getInput(1)));
    this.cells = compiler.cells.of(Lists.transform(plan.origins, LockRows.Origin::slot));
  }

  @Override
  public Rows open(Execution execution) {
    Workspace workspace = execution.workspace();
    workspace.requireWritable();
    Snapshot snapshot = execution.snapshot();
    List<CurrentTable> tables = new ArrayList<>(locked.size());
    for (LockRows.Locked origin : locked) {
      tables.add(
          workspace.open(
              snapshot.table((TableDefinition) origin.table()), TableLock.ROW_SHARE, snapshot));
    }
    Rows rows = input.open(execution);
    return () -> {
      for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
        @Nullable Object[] result = lock(row, tables, execution);
        if (result != null) {
          return Arrays.copyOf(result, Plans.width(plan));
        }
      }
      return null;
    };
  }

  /** The row as it is once its sources are locked; null if it is skipped, or is no more. */
  private @Nullable Object @Nullable [] lock(
      @Nullable Object[] row, List<CurrentTable> tables, Execution execution) {
    boolean changed = false;
    for (int i = 0; i < locked.size(); i++) {
      LockRows.Locked origin = locked.get(i);
      CurrentTable table = tables.get(i);
      long id = (Long) requireNonNull(row[origin.column()]);
      if (table.keepsSnapshot() && hasChanged(table, id, origin.mode(), execution)) {
        throw table.concurrentChange(id);
      } else if (!table.lock(id, origin.mode(), origin.waiting())) {
        return null;
      } else if (hasChanged(table, id, origin.mode(), execution)) {
        if (table.keepsSnapshot()) {
          throw table.concurrentChange(id);
        }
        changed = true;
      }
    }
    return changed ? recompute(row, tables, execution) : row;
  }

  /** FOR KEY SHARE cares for no other change than that of a key. */
  private static boolean hasChanged(CurrentTable table, long id, RowLock mode, Frame frame) {
    if (!table.hasMoved(id)) {
      return false;
    }
    @Nullable Object[] now = mode == RowLock.KEY_SHARE ? table.row(id) : null;
    return now == null || table.changesKey(requireNonNull(table.seen().rows().row(id)), now, frame);
  }

  private @Nullable Object @Nullable [] recompute(
      @Nullable Object[] row, List<CurrentTable> tables, Execution execution) {
    Iterator<CurrentTable> table = tables.iterator();
    for (int i = 0; i < cells.length; i++) {
      int first = plan.origins.get(i).column();
      List<@Nullable Object[]> source = new ArrayList<>(1);
      if (plan.origins.get(i) instanceof LockRows.Copied copied) {
        if (row[first + copied.width()] != null) {
          source.add(Arrays.copyOfRange(row, first, first + copied.width()));
        }
      } else {
        @Nullable Object[] now = table.next().row((Long) requireNonNull(row[first]));
        if (now == null) {
          return null;
        }
        source.add(Rows.concat(now, new Object[] {row[first]}));
      }
      execution.set(cells[i], new RowBuffer(source, null));
    }
    return again.get().open(execution).next();
  }
}
