package org.patois.flow;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.Columns;
import org.patois.batch.Scratch;
import org.patois.eval.Frame;

/** Rows in numbered parts, which different threads may read. */
record Source(int parts, Function<Frame, Reader> readers) {
  /** One thread's way through the parts. It moves to another only at the end of one. */
  record Reader(IntConsumer seek, Batches batches) {}

  /** Parts of one batch each, or of none where the function gives null. */
  static Source of(int parts, Supplier<IntFunction<@Nullable Batch>> readers) {
    return new Source(
        parts,
        frame -> {
          IntFunction<@Nullable Batch> reader = readers.get();
          int[] pending = {-1};
          return new Reader(
              part -> pending[0] = part,
              () -> {
                int part = pending[0];
                pending[0] = -1;
                frame.session().checkCancelled();
                return part < 0 ? null : reader.apply(part);
              });
        });
  }

  /** Takes copies, none of which is empty. */
  static Source of(List<Batch> batches) {
    return of(batches.size(), () -> batches::get);
  }

  static Source of(Columns rows) {
    return of(
        rows.parts(),
        () -> {
          Scratch scratch = new Scratch();
          return part -> rows.part(part, scratch);
        });
  }

  /** Some rows, in the order of a list of them. */
  static Source of(Columns rows, int[] listed, int count) {
    return of(
        (count + Batch.CAPACITY - 1) / Batch.CAPACITY,
        () -> {
          Scratch scratch = new Scratch();
          return part -> {
            int size = Math.min(Batch.CAPACITY, count - part * Batch.CAPACITY);
            System.arraycopy(listed, part * Batch.CAPACITY, scratch.ints(size), 0, size);
            return rows.at(scratch.ints(size), size, false);
          };
        });
  }

  Source through(BiFunction<Batches, Frame, Batches> step) {
    return new Source(
        parts,
        frame -> {
          Reader input = readers.apply(frame);
          return new Reader(input.seek, step.apply(input.batches, frame));
        });
  }
}
