package org.patois.execution;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.codegen.Kernel;
import org.patois.codegen.Sink;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.plan.Exprs;
import org.patois.plan.TableRead;
import org.patois.storage.Chunk;
import org.patois.storage.IndexCursor;
import org.patois.storage.KeyRange;
import org.patois.storage.RowStore;
import org.patois.storage.TableData;

/** Reads a table, filters its rows and computes the projections. */
final class ScanOperator implements Operator {
  private final TableRead scan;
  private final Evaluator[] filters;
  private final Evaluator[] projections;
  private final Evaluator[] lookup;

  /** The columns that the filters read, and the others that the projections read. */
  private final int[] tested;

  private final int[] projected;
  private final int width;
  private final Warmth warmth;
  private final Supplier<Optional<Kernel>> kernel;

  ScanOperator(TableRead scan, PlanCompiler compiler) {
    this.scan = scan;
    this.filters = compiler.evaluators(scan.filters);
    this.projections = compiler.evaluators(scan.projections);
    this.lookup = compiler.evaluators(scan.lookup == null ? List.of() : scan.lookup.values());
    BitSet first = Exprs.columns(scan.filters);
    BitSet then = Exprs.columns(scan.projections);
    then.andNot(first);
    this.tested = first.stream().toArray();
    this.projected = then.stream().toArray();
    this.width = scan.relation.columnTypes().size();
    this.warmth = new Warmth(compiler.alwaysGenerate);
    this.kernel = Suppliers.memoize(() -> Optional.ofNullable(compiler.generator.kernel(scan)));
  }

  static RowStore rows(TableRead scan, Execution execution) {
    return execution.table((TableDefinition) scan.relation).scanOrder();
  }

  @Override
  public Rows open(Execution execution) {
    if (scan.lookup == null) {
      RowStore rows = rows(scan, execution);
      Kernel loop = warmth.isHot(rows.count()) ? kernel.get().orElse(null) : null;
      return Rows.concatenate(
          rows.chunks().iterator(),
          chunk -> loop == null ? read(chunk, execution) : fused(loop, chunk, execution));
    }
    @Nullable Object[] key = Evaluator.evaluateAll(lookup, Evaluator.NO_ROW, execution);
    if (Arrays.asList(key).contains(null)) {
      return Rows.NONE;
    }
    KeyRange range = KeyRange.of(key);
    TableData table = execution.table((TableDefinition) scan.relation, scan.lookup.index(), range);
    IndexCursor cursor = table.index(scan.lookup.index()).cursor(range, false);
    @Nullable Object[] buffer = new Object[width + 1];
    return () -> {
      for (long id = cursor.next(); id >= 0; id = cursor.next()) {
        table.rows().read(id, tested, buffer);
        if (Evaluator.allHold(filters, buffer, execution)) {
          table.rows().read(id, projected, buffer);
          return Evaluator.evaluateAll(projections, buffer, execution);
        }
      }
      return null;
    };
  }

  private Rows fused(Kernel loop, Chunk chunk, Execution execution) {
    Sink sink = new Sink(0, List.of(), UnaryOperator.identity());
    try {
      loop.run(chunk, sink, execution, true);
      return Rows.of(sink.rows());
    } catch (ArithmeticException | SqlError e) {
      // Row by row, an overflow takes the general way and an error comes only if it is reached.
      return read(chunk, execution);
    }
  }

  private Rows read(Chunk chunk, Execution execution) {
    @Nullable Object[] buffer = new Object[width + 1];
    return new Rows() {
      private int slot = -1;

      @Override
      public @Nullable Object @Nullable [] next() {
        while (++slot < chunk.size()) {
          execution.session().checkCancelled();
          if (!chunk.isDeleted(slot)) {
            load(tested);
            if (Evaluator.allHold(filters, buffer, execution)) {
              load(projected);
              return Evaluator.evaluateAll(projections, buffer, execution);
            }
          }
        }
        return null;
      }

      private void load(int[] columns) {
        for (int column : columns) {
          buffer[column] =
              column < chunk.width() ? chunk.column(column).get(slot) : (Object) chunk.id(slot);
        }
      }
    };
  }
}
