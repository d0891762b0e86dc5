package org.patois.flow;

import com.google.common.math.LongMath;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rex.RexNode;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.plan.Sorting;

/** How many of a sort's first rows anyone reads. */
public final class TopCount {
  private final List<Evaluator> parts;

  public TopCount(Sorting sort, Function<RexNode, Evaluator> compiler) {
    parts = sort.top.stream().map(compiler).toList();
  }

  public boolean isAbsent() {
    return parts.isEmpty();
  }

  /** The greatest long stands for all rows. */
  public long evaluate(Frame frame) {
    long wanted = isAbsent() ? Long.MAX_VALUE : 0;
    for (Evaluator part : parts) {
      Object count = part.evaluate(Evaluator.NO_ROW, frame);
      wanted = LongMath.saturatedAdd(wanted, count == null ? Long.MAX_VALUE : (Long) count);
    }
    return wanted;
  }
}
