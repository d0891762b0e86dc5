package org.patois.flink.worker;

import static java.util.Objects.requireNonNull;

import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.functions.AggregateFunction;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.inference.TypeStrategies;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Engine;

/** An aggregate of the dialect, with its FILTER, DISTINCT and ORDER BY, as one of Flink's. */
public final class FoldFunction extends AggregateFunction<Object, Partial> {
  private static final long serialVersionUID = 1L;

  private final Shipment<Fold> shipment;
  private transient @Nullable Task<Fold> task;

  public FoldFunction(Shipment<Fold> shipment) {
    this.shipment = shipment;
  }

  @Override
  public void open(FunctionContext context) {
    task = shipment.open(context);
  }

  @Override
  public Partial createAccumulator() {
    return new Partial();
  }

  public void accumulate(Partial partial, @Nullable Object... arguments) {
    add(partial, arguments, 1);
  }

  public void retract(Partial partial, @Nullable Object... arguments) {
    add(partial, arguments, -1);
  }

  private void add(Partial partial, @Nullable Object[] arguments, int count) {
    Task<Fold> own = requireNonNull(task);
    try {
      own.code().add(partial.state(own), own.read(arguments), count, own);
    } catch (RuntimeException | StackOverflowError e) {
      throw Engine.translate(e);
    }
  }

  public void merge(Partial partial, Iterable<Partial> others) {
    Task<Fold> own = requireNonNull(task);
    try {
      for (Partial other : others) {
        own.code().merge(partial.state(own), other.state(own), own.frame.session());
      }
    } catch (RuntimeException | StackOverflowError e) {
      throw Engine.translate(e);
    }
  }

  @Override
  public @Nullable Object getValue(Partial partial) {
    Task<Fold> own = requireNonNull(task);
    return Engine.guarded(() -> own.write(0, own.code().finish(partial.state(own), own)));
  }

  @Override
  public TypeInference getTypeInference(DataTypeFactory types) {
    return shipment
        .inference(shipment.outputTypes.get(0))
        .accumulatorTypeStrategy(
            TypeStrategies.explicit(DataTypes.RAW(Partial.class, new PartialSerializer())))
        .build();
  }
}
