package org.patois.flow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.Output;
import org.patois.codegen.Generator;
import org.patois.codegen.Kernel;
import org.patois.eval.Frame;
import org.patois.plan.Plans;

/** Computes columns. One that is only passed on costs nothing. */
final class Projector {
  /** Each has a kernel of its own to fall back on. */
  private static final int MOST_MEMOS = 16;

  private final Invariants invariants;

  /** For each result, the column or invariant that it is; -1 if it is computed. */
  private final int[] results;

  private final List<Computation> computations = new ArrayList<>();

  /** Some of the results. The memo, if there is one, is tried first. */
  private record Computation(List<Integer> results, Kernel kernel, @Nullable ValueMemo memo) {}

  Projector(List<? extends RexNode> values, int width, FlowCompiler compiler) {
    invariants = new Invariants(width, compiler);
    results = new int[values.size()];
    Map<Integer, RexNode> fused = new LinkedHashMap<>();
    for (int i = 0; i < results.length; i++) {
      RexNode value = values.get(i);
      results[i] =
          Invariants.isInvariant(value) ? invariants.add(value) : KeyFilter.columnOf(value);
      if (results[i] < 0) {
        RexNode lifted = invariants.lift(value);
        ValueMemo memo =
            computations.size() < MOST_MEMOS ? ValueMemo.of(lifted, invariants, compiler) : null;
        if (memo == null) {
          fused.put(i, lifted);
        } else {
          computations.add(
              new Computation(List.of(i), compiler.generator.projection(List.of(lifted)), memo));
        }
      }
    }
    for (List<Integer> some :
        Generator.split(List.copyOf(fused.keySet()), i -> List.of(fused.get(i)))) {
      Kernel kernel =
          compiler.generator.projection(
              some.stream().map(i -> requireNonNull(fused.get(i))).toList());
      computations.add(new Computation(some, kernel, null));
    }
  }

  /** One that keeps the columns of a plan, and appends some values. */
  static Projector appending(RelNode input, List<RexNode> values, FlowCompiler compiler) {
    List<RexNode> all = Plans.columns(input);
    all.addAll(values);
    return new Projector(all, Plans.width(input), compiler);
  }

  Step open(Run run) {
    Column[] constants = invariants.evaluate(run);
    return frame -> {
      List<BiConsumer<Batch, Column[]>> writers =
          computations.stream().map(computation -> writer(computation, frame)).toList();
      return given -> {
        Batch batch = given.with(constants);
        Column[] columns = new Column[results.length];
        for (int i = 0; i < columns.length; i++) {
          if (results[i] >= 0) {
            columns[i] = batch.column(results[i]);
          }
        }
        writers.forEach(writer -> writer.accept(batch, columns));
        return new Batch(columns, batch.size());
      };
    };
  }

  private static BiConsumer<Batch, Column[]> writer(Computation computation, Frame frame) {
    Output[] outputs = new Output[computation.results.size()];
    Arrays.setAll(outputs, i -> new Output());
    Kernel.Runner kernel = computation.kernel.new Runner(frame, (Object[]) outputs);
    ValueMemo.Results memo = computation.memo == null ? null : computation.memo.new Results(frame);
    return (batch, columns) -> {
      Column known = memo == null ? null : memo.of(batch);
      if (known == null) {
        kernel.run(batch);
      }
      for (int i = 0; i < outputs.length; i++) {
        columns[computation.results.get(i)] = known != null ? known : outputs[i].column();
      }
    };
  }
}
