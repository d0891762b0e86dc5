package org.patois.flow;

import com.google.common.collect.AbstractIterator;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.eval.Frame;

/**
 * Reads a source in order. With threads it reads ever longer waves of parts ahead. No thread works
 * between two calls, so a reader may be dropped at any time.
 */
final class OrderedReader<T> extends AbstractIterator<T> {
  private static final int MOST_PARTS_FOR_A_THREAD = 16;

  /** A part of a join can have any number of rows. Those beyond are read when they are reached. */
  private static final int MOST_BATCHES_AHEAD = 4;

  private final Run run;
  private final Source source;
  private final Function<Batch, T> now;
  private final @Nullable Function<Batch, T> ahead;
  private final Queue<Source.Reader> idle = new ConcurrentLinkedQueue<>();
  private final Queue<Part> wave = new ArrayDeque<>();
  private int started;

  /** What has been read of a part, and the reader if it has not reached the end. */
  private final class Part {
    private final int number;
    private final Queue<T> results = new ArrayDeque<>();
    private Source.@Nullable Reader reader;

    Part(int number) {
      this.number = number;
    }

    void open(Frame frame) {
      Source.Reader free = idle.poll();
      reader = free != null ? free : source.readers().apply(frame);
      reader.seek().accept(number);
    }

    /** Reads one more batch, and says whether there was one. */
    boolean read(Function<Batch, T> make) {
      Batch batch = reader == null ? null : reader.batches().next();
      if (batch == null && reader != null) {
        idle.add(reader);
        reader = null;
      }
      return batch != null && results.add(make.apply(batch));
    }
  }

  OrderedReader(
      Run run, Source source, Function<Batch, T> now, @Nullable Function<Batch, T> ahead) {
    this.run = run;
    this.source = source;
    this.now = now;
    this.ahead = ahead;
  }

  @Override
  protected @Nullable T computeNext() {
    while (!wave.isEmpty() || started < source.parts()) {
      Part first = wave.peek();
      if (first == null) {
        startWave();
      } else if (!first.results.isEmpty() || first.read(now)) {
        return first.results.remove();
      } else {
        wave.remove();
      }
    }
    return endOfData();
  }

  private void startWave() {
    int most = Math.min(source.parts() - started, MOST_PARTS_FOR_A_THREAD * run.threads());
    int count = Math.min(started, most);
    Function<Batch, T> make = ahead;
    if (make == null || run.threads() == 1 || count < Shares.LEAST) {
      Part part = new Part(started++);
      // A reader may pass to another thread later, and so needs a frame of its own.
      part.open(run.threads() == 1 ? run.frame() : run.frame().copy());
      wave.add(part);
      return;
    }
    IntStream.range(started, started + count).forEach(number -> wave.add(new Part(number)));
    started += count;
    Queue<Part> waiting = new ConcurrentLinkedQueue<>(wave);
    Workers.run(
        run,
        count,
        waiting::clear,
        frame -> {
          for (Part part = waiting.poll(); part != null; part = waiting.poll()) {
            part.open(frame.copy());
            for (int i = 0; i < MOST_BATCHES_AHEAD && part.read(make); i++) {
              frame.session().checkCancelled();
            }
          }
        });
  }
}
