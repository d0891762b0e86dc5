package org.patois.flow;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.Scratch;
import org.patois.codegen.Kernel;
import org.patois.eval.Frame;
import org.patois.plan.Exprs;

/**
 * Keeps the rows for which some conditions hold. Each sees only the rows that have passed so far.
 */
final class Selector {
  private final int width;
  private final Invariants invariants;
  private final FlowCompiler compiler;
  private final List<Function<Frame, RowTest>> tests = new ArrayList<>();

  /** How many of the tests are ranges that come before any other. */
  private int leadingRanges = -1;

  Selector(List<RexNode> conditions, int width, FlowCompiler compiler) {
    this.width = width;
    this.compiler = compiler;
    this.invariants = new Invariants(width, compiler);
    // Ranges go first, but not past a condition that can fail: that would hide its error.
    Map<Integer, Bounds> ranges = new LinkedHashMap<>();
    List<RexNode> others = new ArrayList<>();
    for (RexNode condition : conditions) {
      Bounds bounds = Bounds.of(condition, invariants, compiler);
      if (bounds != null) {
        Bounds known = ranges.putIfAbsent(bounds.column, bounds);
        if (known != null) {
          known.add(bounds);
        }
      }
      if (bounds == null || bounds.conditions.isEmpty()) {
        others.add(condition);
        if (!Exprs.isHarmless(condition)) {
          addAll(ranges, others);
        }
      }
    }
    addAll(ranges, others);
  }

  private void addAll(Map<Integer, Bounds> ranges, List<RexNode> others) {
    for (Bounds bounds : ranges.values()) {
      Function<Frame, RowTest> otherwise =
          bounds.conditions.isEmpty()
              ? frame -> (batch, rows) -> batch.size()
              : test(Exprs.and(bounds.conditions));
      tests.add(frame -> bounds.test(otherwise.apply(frame), frame.session()));
    }
    leadingRanges = leadingRanges < 0 ? tests.size() : leadingRanges;
    for (RexNode condition : others) {
      Function<Frame, RowTest> exact = test(condition);
      TextSieve sieve = TextSieve.of(condition, compiler.dialect);
      tests.add(sieve == null ? exact : exact.andThen(sieve::before));
    }
    ranges.clear();
    others.clear();
  }

  private Function<Frame, RowTest> test(RexNode condition) {
    RexNode lifted = invariants.lift(condition);
    Kernel kernel = compiler.generator.selection(lifted);
    int[] read = Exprs.columns(lifted).stream().toArray();
    ValueMemo memo = ValueMemo.of(lifted, invariants, compiler);
    return frame ->
        new RowTest() {
          private final ValueMemo.@Nullable Results results =
              memo == null ? null : memo.new Results(frame);
          private Kernel.@Nullable Runner runner;

          @Override
          public int select(Batch batch, Scratch rows) {
            Column known = results == null ? null : results.of(batch);
            if (known != null) {
              return known.selectTrue(batch.size(), rows.ints(batch.size()));
            }
            runner = runner == null ? kernel.new Runner(frame, rows) : runner;
            return runner.run(batch.fetch(read));
          }
        };
  }

  Step open(Run run, List<KeyFilter> filters) {
    Column[] constants = invariants.evaluate(run);
    List<KeyFilter> sorted =
        filters.stream().sorted(Comparator.comparingDouble(KeyFilter::share)).toList();
    return frame -> {
      List<RowTest> all = new ArrayList<>();
      tests.forEach(test -> all.add(test.apply(frame)));
      all.addAll(leadingRanges, Lists.transform(sorted, KeyFilter::test));
      UnaryOperator<Batch> keep = RowTest.all(all);
      return batch -> keep.apply(batch.with(constants)).columns(0, width);
    };
  }
}
