package org.patois.standard.call;

import java.util.function.BooleanSupplier;
import org.apache.calcite.rex.RexNode;
import org.patois.type.DataType;

/**
 * An expression of a standard plan, with the dialect's type for it.
 *
 * @param hosted whether its values are still as a host's table gave them, and so must be converted
 *     before the dialect's functions see them
 * @param needsNoConversion whether hosted values serve as they are after all. It may ask a
 *     database, so it is asked only of a column that the plan computes with
 */
public record Value(RexNode rex, DataType type, boolean hosted, BooleanSupplier needsNoConversion) {
  public Value(RexNode rex, DataType type, boolean hosted) {
    this(rex, type, hosted, () -> false);
  }

  public Value(RexNode rex, DataType type) {
    this(rex, type, false);
  }

  /** The same values, from another expression. */
  public Value from(RexNode other) {
    return new Value(other, type, hosted, needsNoConversion);
  }
}
