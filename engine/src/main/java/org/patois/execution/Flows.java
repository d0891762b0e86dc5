package org.patois.execution;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.codegen.Generator;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.eval.Interpreter;
import org.patois.flow.FlowCompiler;
import org.patois.flow.FlowPlan;
import org.patois.flow.RowOperators;
import org.patois.plan.Append;
import org.patois.plan.Expr;
import org.patois.plan.Grouping;
import org.patois.plan.KeyedRead;
import org.patois.plan.Plans;
import org.patois.plan.Slot;
import org.patois.plan.Sorting;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;
import org.patois.plan.Windowing;
import org.patois.rules.Estimates;
import org.patois.storage.RowStore;
import org.patois.storage.TableStatistics;
import org.patois.typing.Dialect;

/** The border between the row operators of one statement and its flows. */
final class Flows implements RowOperators {
  private final Dialect dialect;
  private final Interpreter interpreter;
  private final int threads;
  private final PlanCompiler compiler;

  Flows(Dialect dialect, Interpreter interpreter, int threads, PlanCompiler compiler) {
    this.dialect = dialect;
    this.interpreter = interpreter;
    this.threads = threads;
    this.compiler = compiler;
  }

  /**
   * Whether a flow could run a plan. One that is run again for each row of an outer query must have
   * no join, since only the row operators keep a hash table from run to run.
   */
  boolean canTakeOver(RelNode plan) {
    return FlowCompiler.hasStage(plan)
        && readsStoredRows(plan)
        && compiler.plainPlans.includeWithSeries(plan)
        && !(joins(plan) && Plans.freeSlots(plan).stream().anyMatch(slot -> item(slot) == null));
  }

  private boolean readsStoredRows(RelNode plan) {
    return plan instanceof TableRead
        || (plan instanceof SpoolRead read && item(read.slot) != null)
        || Iterables.any(plan.getInputs(), this::readsStoredRows);
  }

  /** A sub-query may become a join. */
  private static boolean joins(RelNode plan) {
    return plan instanceof KeyedRead
        || CorrelatedScan.applies(plan)
        || (plan.getInputs().size() > 1 && !(plan instanceof Append))
        || Iterables.any(plan.getInputs(), Flows::joins)
        || Expr.anyHas(Plans.expressions(plan), Expr.Trait.SUB_QUERY);
  }

  /** Whether a plan gives its first row before it has read all of its first table. */
  static boolean streams(RelNode plan) {
    return !(plan instanceof Grouping || plan instanceof Sorting || plan instanceof Windowing)
        && (plan.getInputs().isEmpty() || streams(plan.getInput(0)));
  }

  FlowPlan compile(RelNode plan, Execution execution) {
    return compile(plan, new Generator(dialect, interpreter), execution);
  }

  private FlowPlan compile(RelNode plan, Generator generator, Execution execution) {
    Estimates estimates =
        new Estimates(TableStatistics.of(execution.snapshot()), execution.session());
    return FlowCompiler.compile(plan, generator, this, estimates, threads);
  }

  List<String> sources(RelNode plan, Execution execution) {
    List<String> sources = new ArrayList<>();
    if (!canTakeOver(plan)) {
      compiler.plainPlans.enter(plan);
      plan.getInputs().forEach(input -> sources.addAll(sources(input, execution)));
    } else if (Plans.freeSlots(plan).isEmpty()) {
      try {
        compile(plan, new Generator(dialect, interpreter, sources::add), execution)
            .rehearse(execution);
      } catch (SqlError e) {
        // The kernels up to the one that failed are still worth showing.
        e.rethrowIfFinal();
      }
    }
    return sources;
  }

  @Override
  public Evaluator interpreted(RexNode expression) {
    return interpreter.compile(expression);
  }

  @Override
  public Function<Frame, Supplier<@Nullable Object @Nullable []>> operator(RelNode node) {
    Operator operator = compiler.compile(node);
    return frame -> operator.open((Execution) frame)::next;
  }

  @Override
  public RowStore stored(TableRead scan, Frame frame) {
    return ScanOperator.rows(scan, (Execution) frame);
  }

  @Override
  public @Nullable RelNode item(Slot slot) {
    return compiler.plainPlans.item(slot);
  }

  @Override
  public int cell(Object owner) {
    return compiler.cells.of(owner);
  }
}
