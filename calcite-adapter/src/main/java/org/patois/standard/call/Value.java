package org.patois.standard.call;

import org.apache.calcite.rex.RexNode;
import org.patois.type.DataType;

/**
 * An expression of a standard plan, with the dialect's type for it.
 *
 * @param hosted whether its values are still as a host's table gave them, and so must be converted
 *     before the dialect's functions see them
 */
public record Value(RexNode rex, DataType type, boolean hosted) {
  public Value(RexNode rex, DataType type) {
    this(rex, type, false);
  }

  /** The same values, from another expression. */
  public Value from(RexNode other) {
    return new Value(other, type, hosted);
  }
}
