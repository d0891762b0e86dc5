package org.patois.flink.worker;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.io.Serializable;
import java.util.UUID;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.inference.InputTypeStrategies;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.inference.TypeStrategies;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.utils.DataTypeUtils;
import org.patois.execution.PlanCompiler;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.Wire;
import org.patois.typing.Dialect;

/**
 * A program on its way to the workers.
 *
 * @param <T> what its work is compiled to
 */
public final class Shipment<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The tasks of one worker share a compiled program for as long as any of them runs. Another job
   * has other classes.
   */
  private static final Cache<UUID, Compiled<?>> COMPILED =
      CacheBuilder.newBuilder().weakValues().build();

  private final UUID id = UUID.randomUUID();
  private final Origin origin;
  private final byte[] bytes;
  private final ImmutableList<LogicalType> inputTypes;
  final ImmutableList<LogicalType> outputTypes;

  record Compiled<T>(ClassLoader loader, Dialect dialect, Program<T> program, T code) {}

  /** Takes a program, and the bytes that {@link Wire#packGraph} made of it. */
  public Shipment(Origin origin, Program<T> program, byte[] bytes) {
    this.origin = origin;
    this.bytes = bytes;
    this.inputTypes = ImmutableList.copyOf(Lists.transform(program.inputs(), Carrier::flinkType));
    this.outputTypes = ImmutableList.copyOf(Lists.transform(program.outputs(), Carrier::flinkType));
  }

  /** Tells Flink the types, and to hand over its values as they lie in its rows. */
  TypeInference.Builder inference(LogicalType result) {
    return TypeInference.newBuilder()
        .inputTypeStrategy(
            InputTypeStrategies.explicitSequence(
                inputTypes.stream()
                    .map(DataTypeUtils::toInternalDataType)
                    .toArray(DataType[]::new)))
        .outputTypeStrategy(TypeStrategies.explicit(DataTypeUtils.toInternalDataType(result)));
  }

  @SuppressWarnings("unchecked")
  Task<T> open(FunctionContext context) {
    ClassLoader loader = context.getUserCodeClassLoader();
    Compiled<T> compiled =
        (Compiled<T>)
            COMPILED
                .asMap()
                .compute(
                    id,
                    (key, known) ->
                        known != null && known.loader == loader ? known : compile(loader));
    return new Task<>(compiled, origin.newSession(compiled.dialect));
  }

  @SuppressWarnings("unchecked")
  private Compiled<T> compile(ClassLoader loader) {
    Dialect dialect = origin.patois().dialect();
    Wire wire = new Wire(dialect, origin.newSession(dialect), loader);
    Program<T> program = (Program<T>) wire.unpackGraph(bytes);
    return new Compiled<>(
        loader, dialect, program, program.work().compile(new PlanCompiler(dialect, false)));
  }
}
