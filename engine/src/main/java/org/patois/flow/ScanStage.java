package org.patois.flow;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.Picker;
import org.patois.batch.Scratch;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.storage.Chunk;
import org.patois.storage.Layout;
import org.patois.storage.Vector;

/** Reads a table, with a part for each chunk. */
final class ScanStage implements Stage {
  private final TableRead scan;
  private final RowOperators rows;

  /** The table's columns that are read, which are those of the first batches. */
  private final int[] read;

  private final List<RexNode> projections;
  private final Selector selector;
  private final Projector projector;

  ScanStage(TableRead scan, FlowCompiler compiler) {
    this.scan = scan;
    this.rows = compiler.rows;
    this.read = Exprs.columns(Plans.expressions(scan)).stream().toArray();
    UnaryOperator<RexNode> renumber =
        node -> Exprs.renumber(node, column -> Arrays.binarySearch(read, column));
    this.projections = Exprs.map(scan.projections, renumber);
    this.selector = new Selector(Exprs.map(scan.filters, renumber), read.length, compiler);
    this.projector = new Projector(projections, read.length, compiler);
  }

  @Override
  public Flow open(Run run, List<KeyFilter> filters) {
    List<Chunk> chunks = rows.stored(scan, run.frame()).parts();
    Source source =
        Source.of(
            Math.min(chunks.size(), run.mostChunks()),
            () -> {
              Scratch scratch = new Scratch();
              Picker picker = new Picker();
              return part -> live(chunks.get(part), scratch, picker);
            });
    return Flow.of(run, source)
        .then(
            selector.open(
                run, KeyFilter.move(filters, i -> KeyFilter.columnOf(projections.get(i)))))
        .then(projector.open(run));
  }

  private @Nullable Batch live(Chunk chunk, Scratch scratch, Picker picker) {
    Column[] columns = new Column[read.length];
    for (int i = 0; i < columns.length; i++) {
      // Past the chunk's columns comes the row's id.
      columns[i] = Column.of(read[i] < chunk.width() ? chunk.column(read[i]) : ids(chunk, scratch));
    }
    Batch batch = new Batch(columns, chunk.size());
    boolean[] deleted = chunk.deleted();
    if (deleted != null) {
      int[] slots = scratch.ints(chunk.size());
      int count = 0;
      for (int slot = 0; slot < chunk.size(); slot++) {
        slots[count] = slot;
        count += deleted[slot] ? 0 : 1;
      }
      batch = picker.keep(batch, slots, count);
    }
    return batch.size() == 0 ? null : batch;
  }

  private static Vector ids(Chunk chunk, Scratch scratch) {
    long[] ids = scratch.longs(chunk.size());
    for (int slot = 0; slot < chunk.size(); slot++) {
      ids[slot] = chunk.id(slot);
    }
    return Vector.of(Layout.LONG, ids, null, null);
  }
}
