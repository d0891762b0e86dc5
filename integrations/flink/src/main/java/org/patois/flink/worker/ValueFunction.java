package org.patois.flink.worker;

import static java.util.Objects.requireNonNull;

import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.ScalarFunction;
import org.apache.flink.table.types.inference.TypeInference;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Engine;
import org.patois.eval.Evaluator;

/** An expression of the dialect, as a scalar function that Flink may move as it likes. */
public final class ValueFunction extends ScalarFunction {
  private static final long serialVersionUID = 1L;

  private final Shipment<Evaluator> shipment;
  private transient @Nullable Task<Evaluator> task;

  public ValueFunction(Shipment<Evaluator> shipment) {
    this.shipment = shipment;
  }

  @Override
  public void open(FunctionContext context) {
    task = shipment.open(context);
  }

  public @Nullable Object eval(@Nullable Object... arguments) {
    Task<Evaluator> own = requireNonNull(task);
    return Engine.guarded(() -> own.write(0, own.code().evaluate(own.read(arguments), own.frame)));
  }

  /** Flink's literals do not hold every value, such as NaN, or text that is no UTF-8. */
  @Override
  public boolean supportsConstantFolding() {
    return false;
  }

  @Override
  public TypeInference getTypeInference(DataTypeFactory types) {
    return shipment.inference(shipment.outputTypes.get(0)).build();
  }
}
