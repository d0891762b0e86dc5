package org.patois.flow;

import com.google.common.collect.Iterators;
import java.util.Iterator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.eval.Frame;

/** A plan, compiled for batches. */
public final class FlowPlan {
  private final Stage top;
  private final int threads;

  FlowPlan(Stage top, int threads) {
    this.top = top;
    this.threads = threads;
  }

  /**
   * The rows. A flow evaluates some things that the row operators would not have reached, so only
   * those can tell whether an error here is the statement's.
   */
  public Iterator<@Nullable Object[]> rows(Frame frame) {
    Function<Batch, Iterator<@Nullable Object[]>> rows = batch -> batch.rows().iterator();
    return Iterators.concat(
        top.open(new Run(frame, threads, Integer.MAX_VALUE)).inOrder(rows, rows));
  }

  /** Runs over the first chunk of each table, so that the kernels are written. */
  public void rehearse(Frame frame) {
    top.open(new Run(frame, 1, 1)).fold(own -> own, (own, batch) -> {});
  }
}
