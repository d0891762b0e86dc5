package org.patois.flow;

import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.Copies;
import org.patois.eval.Frame;

/**
 * A pipeline that is ready to run: sources, with the steps that their batches go through. A source
 * is made only when those before it have been read.
 */
final class Flow {
  private final Run run;
  private final List<Supplier<Flow>> parts;
  private final @Nullable Source source;

  private Flow(Run run, List<Supplier<Flow>> parts, @Nullable Source source) {
    this.run = run;
    this.parts = parts;
    this.source = source;
  }

  static Flow of(Run run, Source source) {
    return new Flow(run, List.of(), source);
  }

  /** The rows of some flows in turn. */
  static Flow ofAll(Run run, List<Supplier<Flow>> parts) {
    return new Flow(run, parts, null);
  }

  static Flow empty(Run run) {
    return ofAll(run, List.of());
  }

  private Iterable<Source> sources() {
    return source != null
        ? List.of(source)
        : Iterables.concat(Iterables.transform(parts, part -> part.get().sources()));
  }

  /** Adds a step that may give several batches for one. */
  Flow through(BiFunction<Batches, Frame, Batches> step) {
    return source != null
        ? of(run, source.through(step))
        : ofAll(run, Lists.transform(parts, part -> () -> part.get().through(step)));
  }

  Flow then(Step step) {
    return through(
        (input, frame) -> {
          UnaryOperator<Batch> change = step.start(frame);
          return () -> {
            for (Batch batch = input.next(); batch != null; batch = input.next()) {
              Batch result = change.apply(batch);
              if (result.size() > 0) {
                return result;
              }
            }
            return null;
          };
        });
  }

  /**
   * Feeds the rows to some states, on all threads. Each state gets consecutive rows, and the states
   * are returned in the order of their rows.
   */
  <S> List<S> fold(Function<Frame, S> fresh, BiConsumer<S, Batch> add) {
    List<S> states = new ArrayList<>();
    for (Source each : sources()) {
      if (run.threads() == 1 || each.parts() < Shares.LEAST) {
        if (states.isEmpty()) {
          states.add(fresh.apply(run.frame()));
        }
        Source.Reader reader = each.readers().apply(run.frame());
        for (int part = 0; part < each.parts(); part++) {
          drain(reader, part, Util.last(states), add);
        }
      } else {
        states.addAll(foldSideBySide(each, fresh, add));
      }
    }
    return states.isEmpty() ? List.of(fresh.apply(run.frame())) : states;
  }

  private <S> Collection<S> foldSideBySide(
      Source each, Function<Frame, S> fresh, BiConsumer<S, Batch> add) {
    Shares shares = new Shares(each.parts());
    Map<Integer, S> states = new ConcurrentSkipListMap<>();
    Workers.run(
        run,
        each.parts() / Shares.LEAST + 1,
        shares::abandon,
        frame -> {
          Source.Reader reader = each.readers().apply(frame);
          for (Shares.Share share = shares.take(); share != null; share = shares.take()) {
            S state = fresh.apply(frame);
            states.put(share.first, state);
            for (int part = share.next(); part >= 0; part = share.next()) {
              drain(reader, part, state, add);
            }
          }
        });
    return states.values();
  }

  private static <S> void drain(Source.Reader reader, int part, S state, BiConsumer<S, Batch> add) {
    reader.seek().accept(part);
    for (Batch batch = reader.batches().next(); batch != null; batch = reader.batches().next()) {
      add.accept(state, batch);
    }
  }

  /** Copies of all the batches. */
  List<Batch> copies() {
    List<Batch> all = new ArrayList<>();
    fold(frame -> new Copies(), Copies::add).forEach(copies -> all.addAll(copies.batches()));
    return all;
  }

  /**
   * Something made of each batch, in order and only as far as it is asked for.
   *
   * @param now makes it of a batch that is used before the next is read
   * @param ahead makes it of a batch that another thread has read ahead; null to read none ahead
   */
  <T> Iterator<T> inOrder(Function<Batch, T> now, @Nullable Function<Batch, T> ahead) {
    return Iterators.concat(
        Iterators.transform(
            sources().iterator(), each -> new OrderedReader<>(run, each, now, ahead)));
  }
}
