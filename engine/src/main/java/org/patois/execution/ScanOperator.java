package org.patois.execution;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.eval.Evaluator;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.TableRead;
import org.patois.storage.Chunk;
import org.patois.storage.RowStore;
import org.patois.storage.TableData;

/** Reads a table, filters its rows and computes the projections. */
final class ScanOperator implements Searchable {
  private final TableRead scan;
  private final Evaluator[] filters;
  private final Evaluator[] projections;
  private final IndexSearch search;

  /** The columns that the filters read, and the others that the projections read. */
  private final int[] tested;

  private final int[] projected;
  private final int[] stored;
  private final int width;
  private final boolean hasSubQuery;

  ScanOperator(TableRead scan, PlanCompiler compiler) {
    this.scan = scan;
    this.filters = compiler.evaluators(scan.filters);
    this.projections = compiler.evaluators(scan.projections);
    this.search = new IndexSearch(scan.paths, compiler);
    this.hasSubQuery = Expr.anyHas(scan.filters, Expr.Trait.SUB_QUERY);
    BitSet first = Exprs.columns(scan.filters);
    BitSet then = Exprs.columns(scan.projections);
    then.andNot(first);
    this.tested = first.stream().toArray();
    this.projected = then.stream().toArray();
    this.width = scan.relation.columnTypes().size();
    this.stored =
        Arrays.stream(Ints.concat(tested, projected)).filter(column -> column < width).toArray();
  }

  static RowStore rows(TableRead scan, Execution execution) {
    return execution.table((TableDefinition) scan.relation).scanOrder();
  }

  @Override
  public Reading read(Execution execution, Wanted wanted) {
    TableData table = execution.snapshot().table((TableDefinition) scan.relation);
    int count = table.rows().count();
    for (int i = 0; i < scan.pickers.size(); i++) {
      Wanted batch = wanted.under(scan.pickers.get(i));
      if (batch != null) {
        return new Reading(
            batch.ids.size(),
            count,
            () -> {
              wanted.charge(batch.ids.size());
              return fetch(table.rows(), batch.ids.size(), () -> batch.ids.reader(), execution);
            });
      }
    }
    // An empty table gives no cause to run a sub-query.
    IndexSearch.Found found =
        count == 0 && hasSubQuery ? null : search.find(table, wanted, execution);
    boolean scans = found == null || !found.beatsScan();
    long size = found == null || scans ? count : found.size;
    return new Reading(
        size,
        count,
        () -> {
          wanted.charge(size);
          if (found == null) {
            return scan(rows(scan, execution), execution);
          }
          found.noteRead(execution);
          return scans
              ? scan(table.scanOrder(), execution)
              : fetch(table.rows(), size, () -> found.ids(execution), execution);
        });
  }

  private Rows scan(RowStore rows, Execution execution) {
    boolean gradually = execution.paysAsItGoes();
    execution.charge(gradually ? 0 : rows.count());
    Iterator<Chunk> chunks = rows.chunks().iterator();
    @Nullable Object[] buffer = new Object[width + 1];
    return new Rows() {
      private @Nullable Chunk chunk;
      private int slot;

      @Override
      public @Nullable Object @Nullable [] next() {
        while (true) {
          slot++;
          while (chunk == null || slot >= chunk.size()) {
            if (!chunks.hasNext()) {
              return null;
            }
            chunk = chunks.next();
            slot = 0;
            execution.charge(gradually ? chunk.size() : 0);
          }
          execution.session().checkCancelled();
          if (!chunk.isDeleted(slot)) {
            load(chunk, tested);
            if (Evaluator.allHold(filters, buffer, execution)) {
              load(chunk, projected);
              return Evaluator.evaluateAll(projections, buffer, execution);
            }
          }
        }
      }

      private void load(Chunk from, int[] columns) {
        for (int column : columns) {
          buffer[column] =
              column < from.width() ? from.column(column).get(slot) : (Object) from.id(slot);
        }
      }
    };
  }

  private Rows fetch(RowStore rows, long size, Supplier<LongSupplier> search, Execution execution) {
    boolean gradually = execution.paysAsItGoes();
    execution.charge(gradually ? 0 : size);
    LongSupplier ids = search.get();
    @Nullable Object[] buffer = new Object[width + 1];
    return new Rows() {
      /** The last place takes what the prefetch gives. */
      private final long[] batch = new long[Reading.FEW + 1];

      private int count = Reading.FEW;
      private int next = count;

      @Override
      public @Nullable Object @Nullable [] next() {
        while (next < count || refill()) {
          execution.session().checkCancelled();
          long id = batch[next++];
          rows.read(id, tested, buffer);
          if (Evaluator.allHold(filters, buffer, execution)) {
            rows.read(id, projected, buffer);
            return Evaluator.evaluateAll(projections, buffer, execution);
          }
        }
        return null;
      }

      private boolean refill() {
        if (count < Reading.FEW) {
          return false;
        }
        next = 0;
        for (count = 0; count < Reading.FEW; count++) {
          batch[count] = ids.getAsLong();
          if (batch[count] < 0) {
            break;
          }
        }
        execution.charge(gradually ? count : 0);
        batch[Reading.FEW] = rows.prefetch(batch, count, stored);
        return count > 0;
      }
    };
  }
}
