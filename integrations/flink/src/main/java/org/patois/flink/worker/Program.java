package org.patois.flink.worker;

import com.google.common.collect.Lists;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.execution.Expander;
import org.patois.execution.PlanCompiler;
import org.patois.execution.Rows;
import org.patois.flink.value.Carrier;

/**
 * What one function does: bound expressions over some inputs, whose results go into some outputs.
 *
 * @param <T> what the work is compiled to
 */
public record Program<T>(List<Carrier> inputs, Work<T> work, List<Carrier> outputs) {
  /** Something to compile. Threads share the result. */
  public interface Work<T> {
    T compile(PlanCompiler compiler);
  }

  /** Gives any number of rows for one row. */
  public interface RowMaker {
    Rows rows(@Nullable Object[] row, Frame frame);
  }

  /** One value. */
  public record Formula(RexNode value) implements Work<Evaluator> {
    @Override
    public Evaluator compile(PlanCompiler compiler) {
      return compiler.warming(value);
    }
  }

  /** A row of values, if each of the conditions holds in turn. */
  public record Computation(List<RexNode> conditions, List<RexNode> values)
      implements Work<RowMaker> {
    @Override
    public RowMaker compile(PlanCompiler compiler) {
      Evaluator[] tests = evaluators(conditions, compiler);
      Evaluator[] results = evaluators(values, compiler);
      return (row, frame) ->
          Evaluator.allHold(tests, row, frame)
              ? Rows.of(Collections.singleton(Evaluator.evaluateAll(results, row, frame)))
              : Rows.NONE;
    }
  }

  /** Rows that the statement spells out. */
  public record Listing(List<List<RexNode>> rows) implements Work<RowMaker> {
    @Override
    public RowMaker compile(PlanCompiler compiler) {
      List<Evaluator[]> all = rows.stream().map(row -> evaluators(row, compiler)).toList();
      return (row, frame) ->
          Rows.of(Lists.transform(all, values -> Evaluator.evaluateAll(values, row, frame)));
    }
  }

  /** The values of set-returning calls side by side, and their count. */
  public record Expanding(List<RexNode> calls) implements Work<RowMaker> {
    @Override
    public RowMaker compile(PlanCompiler compiler) {
      Expander expander = new Expander(calls, compiler);
      return (row, frame) ->
          expander.expand(row, frame).map(all -> Arrays.copyOfRange(all, row.length, all.length));
    }
  }

  static Evaluator[] evaluators(List<RexNode> expressions, PlanCompiler compiler) {
    return expressions.stream().map(compiler::warming).toArray(Evaluator[]::new);
  }
}
