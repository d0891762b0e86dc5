package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.core.Join;
import org.jspecify.annotations.Nullable;
import org.patois.codegen.JoinTable;
import org.patois.codegen.Kernel;
import org.patois.codegen.Sink;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.plan.JoinKeys;
import org.patois.plan.Plans;
import org.patois.storage.Chunk;
import org.patois.storage.RowStore;

/** Runs an aggregate, with the scan and hash joins below it, as one generated loop. */
final class FusedAggregate {
  private final Kernel kernel;
  private final List<BuildSide> joins = new ArrayList<>();
  private final int keyCount;
  private boolean speculates = true;

  private record BuildSide(Operator rows, Keys keys, int width) {
    JoinTable build(Execution execution) {
      JoinTable table = new JoinTable(width, keys.keys.size());
      rows.open(execution)
          .forEach(
              row -> {
                @Nullable Object[] values = keys.values(row, execution);
                if (!Arrays.asList(values).contains(null)) {
                  table.add(row, keys.keys, values);
                }
              });
      return table.freeze();
    }
  }

  FusedAggregate(Kernel kernel, PlanCompiler compiler) {
    this.kernel = kernel;
    this.keyCount = requireNonNull(kernel.loop().grouping()).keys.size();
    for (Join join : kernel.loop().joins()) {
      joins.add(
          new BuildSide(
              compiler.compile(join.getRight()),
              new Keys(JoinKeys.of(join).right(), compiler),
              Plans.width(join.getRight())));
    }
  }

  private List<JoinTable> build(Execution execution) {
    return joins.stream().map(join -> join.build(execution)).toList();
  }

  String source(Chunk chunk, Execution execution) {
    return kernel.source(chunk, build(execution));
  }

  /**
   * The groups, each made of its keys by a function. Returns null on any error: the loop evaluates
   * some things earlier than the operators would, so only they can tell whether it is one.
   */
  @Nullable List<@Nullable Object[]> groups(
      RowStore rows, UnaryOperator<@Nullable Object[]> newGroup, Execution execution) {
    try {
      List<JoinTable> tables = build(execution);
      Sink sink = new Sink(keyCount, tables, newGroup);
      if (keyCount == 0) {
        sink.add(Evaluator.NO_ROW);
      }
      for (Chunk chunk : rows.chunks()) {
        kernel.run(chunk, sink, execution, speculates);
      }
      return sink.rows();
    } catch (ArithmeticException | SqlError e) {
      if (e instanceof SqlError error) {
        error.rethrowIfFinal();
      }
      boolean again = speculates;
      speculates = false;
      return again ? groups(rows, newGroup, execution) : null;
    }
  }
}
