package org.patois.flow;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.patois.aggregate.Accumulator;
import org.patois.aggregate.AggregateFunction;
import org.patois.aggregate.RowCounts;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.GroupRun;
import org.patois.batch.Numbering;
import org.patois.batch.Output;
import org.patois.batch.Scratch;
import org.patois.codegen.Generator;
import org.patois.codegen.Kernel;
import org.patois.error.SqlError;
import org.patois.eval.Frame;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.storage.Layout;
import org.patois.storage.Vector;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;

/** The aggregates of a grouping, compiled to kernels over its input's batches. */
final class Aggregates {
  final List<AggregateUse> uses = new ArrayList<>();

  /** What the input is to be followed by: the arguments of the DISTINCT aggregates. */
  final List<RexNode> distinctValues = new ArrayList<>();

  private final List<AggregateFunction> functions = new ArrayList<>();
  private final List<Distinct> distincts = new ArrayList<>();
  private final List<List<AggregateUse>> shares;
  private final List<Kernel> kernels = new ArrayList<>();
  private final Invariants invariants;

  /** The columns whose first occurrence in a group is the row that a DISTINCT aggregate takes. */
  private record Distinct(int from, List<Ordering> orderings) {}

  /** Thrown where speculative code has given up, and left its states in disorder. */
  static final class Misspeculated extends RuntimeException {
    private static final long serialVersionUID = 1;

    Misspeculated() {
      super(null, null, false, false);
    }
  }

  /**
   * A kernel's batch has the input's columns, the distinct values, the keys, a flag for each
   * DISTINCT aggregate and the invariants.
   */
  Aggregates(Grouping grouping, FlowCompiler compiler) {
    int input = Plans.width(grouping.input());
    List<AggregateUse> distinct =
        grouping.aggregates.stream().filter(use -> !use.distinct().isEmpty()).toList();
    int values = distinct.stream().mapToInt(use -> use.arguments().size() + 1).sum();
    int flags = input + values + grouping.keys.size();
    invariants = new Invariants(flags + distinct.size(), compiler);
    List<AggregateUse> plain = new ArrayList<>();
    for (AggregateUse use : grouping.aggregates) {
      uses.add(use);
      functions.add(new AggregateFunction(use.call()));
      plain.add(use.distinct().isEmpty() ? use.map(invariants::lift) : onFirsts(use, input, flags));
    }
    shares = plain.isEmpty() ? List.of() : Generator.split(plain, AggregateUse::expressions);
    for (List<AggregateUse> share : shares) {
      kernels.add(
          compiler.generator.aggregation(
              share, !grouping.keys.isEmpty(), kernels.size() == shares.size() - 1));
    }
  }

  /** The aggregate without DISTINCT, and filtered by its flag. */
  private AggregateUse onFirsts(AggregateUse use, int input, int flags) {
    RexNode filter = use.filter() == null ? Exprs.internal(true) : use.filter();
    int from = input + distinctValues.size();
    List<RexNode> arguments = new ArrayList<>();
    for (RexNode argument : use.arguments()) {
      DataType type = Exprs.typeOf(argument);
      arguments.add(new RexInputRef(input + distinctValues.size(), type));
      distinctValues.add(
          use.filter() == null
              ? argument
              : Expr.of(
                  Operation.Control.CASE, type, filter, argument, Exprs.constant(null, type)));
    }
    RexNode passes = new RexInputRef(input + distinctValues.size(), PseudoTypes.ANY);
    distinctValues.add(filter);
    RexNode first = new RexInputRef(flags + distincts.size(), PseudoTypes.ANY);
    List<Ordering> orderings = new ArrayList<>(Lists.transform(use.distinct(), Key::ordering));
    if (use.filter() != null) {
      orderings.add(Ordering.NATURAL);
    }
    distincts.add(new Distinct(from, orderings));
    return new AggregateUse(
        use.call(), arguments, Exprs.and(List.of(passes, first)), List.of(), List.of(), List.of());
  }

  /** Starts a run, in which the states are made. */
  Function<Frame, States> open(Run run, boolean speculative) {
    Column[] constants = invariants.evaluate(run);
    return frame -> new States(constants, speculative, frame);
  }

  /** The states of all aggregates for some groups. */
  final class States implements GroupRun.States<States> {
    private final Column[] constants;
    private final boolean speculative;
    private final RowCounts counts = new RowCounts();
    private final Scratch groups = new Scratch();
    private final Scratch scratch = new Scratch();
    private final List<Accumulator> accumulators = new ArrayList<>();
    private final List<Kernel.Runner> runners = new ArrayList<>();
    private final List<Numbering> seen = new ArrayList<>();
    private final List<Output> flags = new ArrayList<>();

    private States(Column[] constants, boolean speculative, Frame frame) {
      this.constants = constants;
      this.speculative = speculative;
      for (List<AggregateUse> share : shares) {
        List<Object> targets = new ArrayList<>(List.of(counts, groups));
        for (AggregateUse use : share) {
          AggregateFunction function = functions.get(accumulators.size());
          accumulators.add(new Accumulator(use, function, counts, frame.session()));
          targets.add(Util.last(accumulators));
        }
        runners.add(kernels.get(runners.size()).new Runner(frame, targets.toArray()));
      }
      for (Distinct distinct : distincts) {
        List<Ordering> orderings = new ArrayList<>(distinct.orderings);
        orderings.add(Ordering.NATURAL);
        seen.add(new Numbering(orderings, 0, false));
        flags.add(new Output());
      }
    }

    /** Where the group of each row is to be written before the rows are added. */
    Scratch groups() {
      return groups;
    }

    @Override
    public void extend(int groupCount) {
      counts.extend(groupCount);
    }

    void add(Batch given) {
      Batch batch = given;
      for (int i = 0; i < distincts.size(); i++) {
        batch = batch.with(firsts(given, distincts.get(i), seen.get(i), flags.get(i)));
      }
      batch = batch.with(constants);
      try {
        for (Kernel.Runner runner : runners) {
          runner.run(batch, speculative);
        }
      } catch (ArithmeticException | SqlError e) {
        if (e instanceof SqlError error) {
          error.rethrowIfFinal();
        }
        throw speculative ? new Misspeculated() : e;
      }
    }

    private Column firsts(Batch batch, Distinct distinct, Numbering known, Output output) {
      int size = batch.size();
      Column group = Column.of(Vector.of(Layout.INT, groups.ints(size), null, null));
      Batch values = batch.columns(distinct.from, distinct.from + distinct.orderings.size());
      int next = known.size();
      int[] numbers = known.number(values.with(group), scratch);
      boolean[] first = (boolean[]) output.values(Layout.BOOLEAN, size, null);
      for (int i = 0; i < size; i++) {
        first[i] = numbers[i] == next;
        next += first[i] ? 1 : 0;
      }
      return output.column();
    }

    @Override
    public void merge(States later, int first, int[] into, int count) {
      try {
        for (int i = 0; i < accumulators.size(); i++) {
          accumulators.get(i).merge(later.accumulators.get(i), first, into, count);
        }
      } catch (ArithmeticException e) {
        throw speculative ? new Misspeculated() : e;
      }
      long[] rows = counts.rows();
      for (int i = 0; i < count; i++) {
        if (into[i] >= 0) {
          rows[into[i]] += later.counts.rows()[first + i];
        }
      }
    }

    Column[] results(int first, int count) {
      return accumulators.stream()
          .map(accumulator -> Column.of(accumulator.results(first, count)))
          .toArray(Column[]::new);
    }
  }
}
