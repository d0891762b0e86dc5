package org.patois.execution;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.plan.IndexWalk;

/**
 * Runs an input on ever larger batches of one table's rows, which an {@link IndexWalk} picks.
 * Before each batch it tries whether the whole input costs no more than the batches have.
 */
final class WalkedInput {
  private final IndexWalk walk;
  private final List<ProbeRanges> probes;
  private final Searchable input;

  WalkedInput(IndexWalk walk, Operator input, PlanCompiler compiler) {
    this.walk = walk;
    this.probes = walk.probes().stream().map(probe -> new ProbeRanges(probe, compiler)).toList();
    this.input = Searchable.of(input);
  }

  /** Takes the size of the first batch. */
  Run start(long count, Execution execution) {
    return new Run(Math.max(1, Math.min(count, Reading.UNKNOWN)), execution);
  }

  /** One walk. */
  final class Run {
    private final Execution execution;
    private long count;
    private long rowsRead;
    private @Nullable WalkCursor cursor;
    private boolean whole;

    private Run(long count, Execution execution) {
      this.count = count;
      this.execution = execution;
    }

    /** Whether the last result was of the whole input, with the rows of all earlier batches. */
    boolean wasWhole() {
      return whole;
    }

    /** What a reader, which must read to the end, makes of the next rows; null if none are left. */
    <T> @Nullable T next(Function<Rows, T> reader) {
      while (!whole) {
        long limit = Math.max(Reading.FEW, 2 * count);
        long budget = Math.max(limit, Reading.SCAN_ADVANTAGE * rowsRead);
        Reading all = input.read(execution, Wanted.within(budget));
        T result =
            rowsRead > 0 || all.size() <= budget
                ? Wanted.attempt(() -> reader.apply(all.open()))
                : null;
        if (result == null && cursor == null && all.size() < Reading.UNKNOWN) {
          cursor = open();
        }
        if (result != null || cursor == null) {
          whole = true;
          return result != null ? result : reader.apply(input.open(execution));
        }
        RowIds ids = cursor.next(count, limit);
        count *= 2;
        if (ids == null) {
          rowsRead = Math.max(rowsRead, limit);
        } else if (ids.size() == 0) {
          break;
        } else {
          Wanted batch = Wanted.picked(walk.slot(), ids);
          result = reader.apply(input.read(execution, batch).open());
          rowsRead += Math.max(ids.size(), batch.rowsRead());
          return result;
        }
      }
      return null;
    }

    private @Nullable WalkCursor open() {
      try {
        return WalkCursor.start(walk, probes, execution);
      } catch (SqlError e) {
        e.rethrowIfFinal();
        return null;
      }
    }
  }
}
