package org.patois.plan;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.syntax.WindowSpec;
import org.patois.type.DataType;

/** One call of a window function, or of an aggregate over a window. */
public record WindowUse(
    Operation.Invoke call, List<RexNode> arguments, @Nullable RexNode filter, Frame frame) {
  /**
   * One end of a frame.
   *
   * @param offset the checked offset, which does not depend on the row
   * @param threshold for RANGE, the value of the frame's measure at which this end lies, with
   *     SUBJECT standing for the offset; where it is NULL for a row with a measure, any row is in
   * @param reversed whether the threshold moves the other rows toward the current one instead,
   *     which rounds differently
   */
  public record Bound(
      WindowSpec.Edge edge,
      @Nullable RexNode offset,
      @Nullable RexNode threshold,
      boolean reversed) {
    public Bound(WindowSpec.Edge edge, @Nullable RexNode offset, @Nullable RexNode threshold) {
      this(edge, offset, threshold, false);
    }

    Bound map(UnaryOperator<RexNode> change) {
      return new Bound(
          edge, Exprs.mapNullable(offset, change), Exprs.mapNullable(threshold, change), reversed);
    }
  }

  /**
   * A frame.
   *
   * @param measure for RANGE with an offset, the sort key in the type of the thresholds
   */
  public record Frame(
      WindowSpec.Unit unit,
      Bound start,
      Bound end,
      WindowSpec.Exclusion exclusion,
      @Nullable Key measure) {}

  public DataType type() {
    return call.site().resultType();
  }

  public WindowUse map(UnaryOperator<RexNode> change) {
    Key measure =
        frame.measure == null ? null : frame.measure.with(change.apply(frame.measure.value()));
    return new WindowUse(
        call,
        Exprs.map(arguments, change),
        Exprs.mapNullable(filter, change),
        new Frame(
            frame.unit, frame.start.map(change), frame.end.map(change), frame.exclusion, measure));
  }

  @Override
  public String toString() {
    return call.routine().name()
        + arguments
        + " "
        + frame.unit
        + " "
        + frame.start.edge
        + " TO "
        + frame.end.edge;
  }
}
