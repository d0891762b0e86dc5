package org.patois.planner.change;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.function.Function1;
import org.apache.calcite.rel.RelWriter;
import org.jspecify.annotations.Nullable;
import org.patois.execution.Rows;
import org.patois.plan.Operation;
import org.patois.standard.EnumerableStep;
import org.patois.standard.node.Feed;
import org.patois.type.DataType;

/** A change that computes all of its rows before it writes one, and gives their number. */
abstract class RowChange implements EnumerableStep.Action {
  final HostChange change;

  RowChange(HostChange change) {
    this.change = change;
  }

  /** How many columns the input has. */
  abstract int width();

  /** Writes all the rows, or none. */
  abstract void write(List<@Nullable Object[]> rows, DataContext context);

  @Override
  public final void explain(RelWriter writer) {
    writer.item("table", change.table().name()).item("operation", change.kind());
  }

  @Override
  public final Enumerable<@Nullable Object> run(
      DataContext context, Function1<DataContext, Enumerable<@Nullable Object>> input) {
    List<@Nullable Object[]> all = new ArrayList<>();
    try (Enumerator<@Nullable Object> source = input.apply(context).enumerator()) {
      Rows rows = Feed.rows(source, width());
      for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
        all.add(row);
      }
    }
    write(all, context);
    return Linq4j.singletonEnumerable((long) all.size());
  }

  /** What tells some values of the dialect from others, 1.0 from 1.00 too. */
  static List<String> identity(@Nullable Object[] values, List<DataType> types) {
    List<String> texts = new ArrayList<>();
    for (DataType type : types) {
      Object value = values[texts.size()];
      texts.add(
          value == null
              ? ""
              : value.getClass().getName() + " " + new Operation.Constant(value, type));
    }
    return texts;
  }
}
