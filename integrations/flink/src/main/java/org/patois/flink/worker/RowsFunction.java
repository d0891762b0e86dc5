package org.patois.flink.worker;

import static java.util.Objects.requireNonNull;

import java.util.stream.Stream;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.TableFunction;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.logical.BooleanType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Engine;
import org.patois.execution.Rows;

/**
 * A table function, which Flink calls once for each row, just where the query has it. So it also
 * serves for expressions that can fail or are volatile. Its rows end in a filler, as none may be
 * empty.
 */
public final class RowsFunction extends TableFunction<RowData> {
  private static final long serialVersionUID = 1L;

  private final Shipment<Program.RowMaker> shipment;
  private final boolean deterministic;
  private transient @Nullable Task<Program.RowMaker> task;

  public RowsFunction(Shipment<Program.RowMaker> shipment, boolean deterministic) {
    this.shipment = shipment;
    this.deterministic = deterministic;
  }

  @Override
  public void open(FunctionContext context) {
    task = shipment.open(context);
  }

  public void eval(@Nullable Object... arguments) {
    Task<Program.RowMaker> own = requireNonNull(task);
    Rows rows = Engine.guarded(() -> own.code().rows(own.read(arguments), own.frame));
    // Collecting runs Flink's later operators, whose failures are not ours to translate.
    for (RowData row = next(rows, own); row != null; row = next(rows, own)) {
      collect(row);
    }
  }

  private static @Nullable RowData next(Rows rows, Task<?> task) {
    return Engine.<@Nullable RowData>guarded(
        () -> {
          @Nullable Object[] values = rows.next();
          if (values == null) {
            return null;
          }
          GenericRowData row = new GenericRowData(values.length + 1);
          for (int i = 0; i < values.length; i++) {
            row.setField(i, task.write(i, values[i]));
          }
          return row;
        });
  }

  @Override
  public boolean isDeterministic() {
    return deterministic;
  }

  @Override
  public TypeInference getTypeInference(DataTypeFactory types) {
    LogicalType[] fields =
        Stream.concat(shipment.outputTypes.stream(), Stream.of(new BooleanType()))
            .toArray(LogicalType[]::new);
    return shipment.inference(RowType.of(fields)).build();
  }
}
