package org.patois.standard.node;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.function.Function0;
import org.apache.calcite.rex.RexNode;
import org.patois.catalog.Column;
import org.patois.eval.Evaluator;
import org.patois.execution.Operator;
import org.patois.execution.ReadableTable;
import org.patois.execution.Rows;
import org.patois.type.DataType;

/**
 * A leaf of a fragment, whose rows come from an enumerable input. A run finds that input among its
 * parameters, after those of the statement.
 *
 * @param isOrdered whether a sort has given the rows an order that the fragment may rely on
 */
public record Feed(int parameter, List<DataType> columnTypes, boolean isOrdered)
    implements ReadableTable {
  @Override
  public String name() {
    return "input";
  }

  @Override
  public List<Column> columns() {
    return List.of();
  }

  @Override
  public Operator reader(List<RexNode> filters, BitSet needed) {
    return execution ->
        Rows.later(
            () -> {
              Function0<?> input = (Function0<?>) requireNonNull(execution.parameter(parameter));
              Enumerator<?> rows = ((Enumerable<?>) input.apply()).enumerator();
              execution.replace(input, rows::close);
              return rows(rows, columnTypes.size());
            });
  }

  /** Calcite gives a row of one column as its value, and a row of none has a filler. */
  public static Rows rows(Enumerator<?> rows, int width) {
    return () -> {
      if (!rows.moveNext()) {
        return null;
      }
      Object row = rows.current();
      return width > 1 ? (Object[]) row : width == 1 ? new Object[] {row} : Evaluator.NO_ROW;
    };
  }
}
