package org.patois.standard.call;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.rel.type.RelDataType;
import org.jspecify.annotations.Nullable;
import org.patois.interop.CalciteValues;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** The conversion of a column's values, from one of a host's types to one of the dialect's. */
public record HostRead(RelDataType source, DataType type) {
  UnaryOperator<@Nullable Object> reader(Dialect dialect) {
    return new CalciteValues(dialect).reader(source, type);
  }

  /** Code that applies a {@link #reader} to a value, unless that is NULL. */
  static Expression code(Expression reader, Expression value) {
    return Boxes.unlessNull(
        List.of(value),
        Expressions.call(
            Expressions.convert_(reader, Function.class),
            "apply",
            Boxes.convert(value, Object.class)));
  }
}
