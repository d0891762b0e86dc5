package org.patois.flow;

import java.util.function.UnaryOperator;
import org.patois.batch.Batch;
import org.patois.eval.Frame;

/** Turns each batch into another, which may be empty. */
interface Step {
  /** The function for one thread. */
  UnaryOperator<Batch> start(Frame frame);
}
