package org.patois.execution;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.codegen.Kernel;
import org.patois.codegen.Sink;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.plan.Exprs;
import org.patois.plan.TableRead;
import org.patois.storage.Chunk;
import org.patois.storage.ChunkList;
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

  static ChunkList rows(TableRead scan, Execution execution) {
    return execution.snapshot().table((TableDefinition) scan.relation).scanOrder();
  }

  @Override
  public Rows open(Execution execution) {
    TableData table = execution.snapshot().table((TableDefinition) scan.relation);
    if (scan.lookup == null) {
      ChunkList rows = table.scanOrder();
      Kernel loop = warmth.isHot(rows.size()) ? kernel.get().orElse(null) : null;
      return loop == null ? read(rows, 0, rows.size(), execution) : fused(loop, rows, execution);
    }
    @Nullable Object[] key = Evaluator.evaluateAll(lookup, Evaluator.NO_ROW, execution);
    int position =
        Arrays.asList(key).contains(null)
            ? -1
            : table.index(scan.lookup.index()).find(key, table.rows(), execution);
    return position < 0 ? Rows.NONE : read(table.rows(), position, position + 1, execution);
  }

  private Rows fused(Kernel loop, ChunkList rows, Execution execution) {
    return Rows.concatenate(
        IntStream.range(0, rows.chunkCount()).iterator(),
        index -> {
          int start = index * Chunk.CAPACITY;
          Sink sink = new Sink(0, List.of(), UnaryOperator.identity());
          try {
            loop.run(rows.chunk(index), start, sink, execution, true);
            return Rows.of(sink.rows());
          } catch (ArithmeticException | SqlError e) {
            // Row by row, an overflow takes the general way and an error comes only if it is
            // reached.
            return read(rows, start, start + rows.chunk(index).size(), execution);
          }
        });
  }

  private Rows read(ChunkList rows, int start, int end, Execution execution) {
    @Nullable Object[] buffer = new Object[width + 1];
    return new Rows() {
      private int position = start - 1;

      @Override
      public @Nullable Object @Nullable [] next() {
        while (++position < end) {
          execution.session().checkCancelled();
          if (rows.isLive(position)) {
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
          buffer[column] = column < rows.width() ? rows.get(position, column) : (Object) position;
        }
      }
    };
  }
}
