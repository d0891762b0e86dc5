package org.patois.standard.stored;

import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.DialectCall;

/**
 * A field of a host's plan, as our loop computes it.
 *
 * @param value a dialect's expression
 * @param type Calcite's type for that value
 * @param converted whether Calcite holds the value as another object than we do
 * @param wrappers the calls that then take it, in turn, to the field: they make a key or a result
 * @param idleCalls how many calls have left the value as it was. Without this a planner would hold
 *     a projection equal to its own input, and merge the two for ever
 */
record Output(
    RexNode value, RelDataType type, boolean converted, List<DialectCall> wrappers, int idleCalls) {
  /** A value that means to us what it means to Calcite. */
  static Output standard(RexNode value, RelDataType type) {
    SqlTypeName carrier = Carriers.of(Exprs.typeOf(value));
    return new Output(
        value, type, carrier != type.getSqlTypeName() || carrier == SqlTypeName.ANY, List.of(), 0);
  }

  /** A value that Calcite only carries. */
  static Output own(RexNode value, RelDataType type) {
    return new Output(value, type, false, List.of(), 0);
  }

  /** The expression, if it gives the very objects of the field. */
  @Nullable RexNode exactly() {
    return converted || !wrappers.isEmpty() ? null : value;
  }

  Output from(RexNode other) {
    return new Output(other, type, converted, wrappers, idleCalls);
  }

  Output wrapped(List<DialectCall> others) {
    return new Output(value, type, converted, others, idleCalls);
  }

  /** This field, as the result of a call of one other. */
  Output after(Output operand) {
    return value.equals(operand.value)
        ? new Output(value, type, converted, wrappers, operand.idleCalls + 1)
        : this;
  }

  @Override
  public String toString() {
    String text = value.toString();
    for (DialectCall wrapper : wrappers) {
      text = wrapper.definition.stem() + "(" + text + ")";
    }
    return text;
  }
}
