package org.patois.flow;

import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.plan.Slot;
import org.patois.plan.TableRead;
import org.patois.storage.RowStore;

/** What flows need of the row operators. A frame here is always that of the statement's thread. */
public interface RowOperators {
  /** An expression that is computed once or a few times. */
  Evaluator interpreted(RexNode expression);

  /** The rows of a node that has no stage, or null at their end. Its inputs may be flows again. */
  Function<Frame, Supplier<@Nullable Object @Nullable []>> operator(RelNode node);

  /** The rows of a scan's table, in the order of a scan. */
  RowStore stored(TableRead scan, Frame frame);

  /** The plan of a WITH item; null for the rows of a recursion. */
  @Nullable RelNode item(Slot slot);

  /**
   * The cell of a frame that belongs to an object. That of a WITH item's slot is new in each run.
   */
  int cell(Object owner);
}
