package org.patois.flow;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.codegen.Generator;
import org.patois.error.SqlState;
import org.patois.eval.Frame;
import org.patois.plan.AggregateUse;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.MatchJoin;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.SetMatch;
import org.patois.plan.Slot;
import org.patois.plan.Sorting;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;
import org.patois.plan.WindowUse;
import org.patois.plan.Windowing;
import org.patois.rules.Estimates;
import org.patois.rules.Unnesting;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/** Compiles plans that end, and have no effects, into stages. */
public final class FlowCompiler {
  /** Each condition costs a compilation. */
  private static final int MOST_CONDITIONS = 64;

  /** A longer one is left to the row operators, which hold none of it and may stop early. */
  private static final int MOST_BATCHES_OF_A_SERIES = 256;

  final Dialect dialect;
  final Generator generator;
  final RowOperators rows;

  private final Map<Slot, Stage> items = new HashMap<>();

  /**
   * Null once the plan is compiled, since it holds a snapshot that a kept plan must not keep alive.
   */
  private @Nullable Estimates estimates;

  /** Whether all that has been compiled may run on several threads. */
  private boolean parallel = true;

  /** The rows of a WITH item, for one run of the query that has it. */
  private record Kept(@Nullable Object run, List<Batch> copies) {}

  private FlowCompiler(Generator generator, RowOperators rows, Estimates estimates) {
    this.dialect = generator.dialect();
    this.generator = generator;
    this.rows = rows;
    this.estimates = estimates;
  }

  /** Takes the most threads that a run may use. */
  public static FlowPlan compile(
      RelNode plan, Generator generator, RowOperators rows, Estimates estimates, int threads) {
    FlowCompiler compiler = new FlowCompiler(generator, rows, estimates);
    Stage top = compiler.unnested(plan);
    compiler.estimates = null;
    return new FlowPlan(top, compiler.parallel ? threads : 1);
  }

  private Stage unnested(RelNode plan) {
    return stage(Unnesting.apply(plan, estimates(), dialect));
  }

  /** Whether a node has a stage of its own, and is not only its row operator in disguise. */
  public static boolean hasStage(RelNode node) {
    if (node instanceof Grouping grouping) {
      return grouping.keys.stream().allMatch(key -> Generator.fits(key.value()))
          && grouping.aggregates.stream()
              .allMatch(
                  use -> use.order().isEmpty() && use.direct().isEmpty() && Generator.fits(use));
    }
    return (node instanceof TableRead
            || node instanceof Project
            || node instanceof Filter
            || node instanceof Join
            || node instanceof Sorting
            || node instanceof Windowing
            || node instanceof Append
            || node instanceof Deduplication
            || node instanceof SetMatch)
        && Plans.expressions(node).stream().allMatch(Generator::fits)
        && conditionCount(node) <= MOST_CONDITIONS;
  }

  private static int conditionCount(RelNode node) {
    if (node instanceof TableRead scan) {
      return scan.filters.size();
    }
    return node instanceof Filter || node instanceof Join
        ? Exprs.conjuncts(Plans.expressions(node).get(0)).size()
        : 0;
  }

  Stage stage(RelNode node) {
    Session.checkRunning();
    RelNode item = node instanceof SpoolRead read ? rows.item(read.slot) : null;
    if (item != null) {
      return item(((SpoolRead) node).slot, item);
    } else if (!hasStage(node) && !(node instanceof MatchJoin)) {
      return fromRows(node);
    }
    parallel &= isParallel(node);
    if (node instanceof TableRead scan) {
      return new ScanStage(scan, this);
    } else if (node instanceof Project project) {
      return project(project);
    } else if (node instanceof Filter filter) {
      Stage input = stage(filter.getInput());
      Selector selector =
          new Selector(Exprs.conjuncts(filter.getCondition()), Plans.width(node), this);
      return (run, filters) -> input.open(run, filters).then(selector.open(run, List.of()));
    } else if (node instanceof Join join) {
      return new JoinStage(join, this);
    } else if (node instanceof MatchJoin join) {
      return new MatchStage(join, this);
    } else if (node instanceof Grouping grouping) {
      return new GroupStage(FilterFusion.apply(DistinctFirst.apply(grouping), estimates()), this);
    } else if (node instanceof Sorting sort) {
      return new SortStage(sort, this);
    } else if (node instanceof Windowing window) {
      return new WindowStage(window, this);
    } else if (node instanceof Append append) {
      return SetStages.append(append, this);
    }
    return node instanceof SetMatch match
        ? SetStages.match(match, this)
        : SetStages.distinct((Deduplication) node, this);
  }

  private Stage project(Project project) {
    Stage input = stage(project.getInput());
    List<RexNode> values = project.getProjects();
    Projector projector = new Projector(values, Plans.width(project.getInput()), this);
    return (run, filters) ->
        input
            .open(run, KeyFilter.move(filters, i -> KeyFilter.columnOf(values.get(i))))
            .then(projector.open(run));
  }

  private Stage item(Slot slot, RelNode item) {
    Stage known = items.get(slot);
    if (known == null) {
      Stage input = unnested(item);
      int runCell = rows.cell(slot);
      int cell = rows.cell(item);
      known =
          (run, filters) -> {
            Object current = run.frame().get(runCell);
            if (!(run.frame().get(cell) instanceof Kept earlier && earlier.run == current)) {
              run.frame().set(cell, new Kept(current, input.open(run).copies()));
            }
            List<Batch> copies = ((Kept) requireNonNull(run.frame().get(cell))).copies;
            return Flow.of(run, Source.of(copies))
                .then(frame -> RowTest.all(filters.stream().map(KeyFilter::test).toList()));
          };
      items.put(slot, known);
    }
    return known;
  }

  /** Row operators need the statement's own frame, so its thread reads them first. */
  private Stage fromRows(RelNode node) {
    Function<Frame, Supplier<@Nullable Object @Nullable []>> operator = rows.operator(node);
    int width = Plans.width(node);
    return (run, filters) -> {
      Supplier<@Nullable Object @Nullable []> next = operator.apply(run.frame());
      List<Batch> batches = new ArrayList<>();
      Iterators.partition(
              Stream.generate(next).takeWhile(Objects::nonNull).iterator(), Batch.CAPACITY)
          .forEachRemaining(
              some -> {
                if (node instanceof Expansion && batches.size() == MOST_BATCHES_OF_A_SERIES) {
                  throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("too many rows to hold in memory");
                }
                batches.add(Batch.ofRows(some, width));
              });
      return Flow.of(run, Source.of(batches));
    };
  }

  /** Invariants are computed by the statement's thread, and a sub-query can run on no other. */
  private static boolean isParallel(RelNode node) {
    Stream<Operation.Invoke> calls =
        node instanceof Grouping grouping
            ? grouping.aggregates.stream().map(AggregateUse::call)
            : node instanceof Windowing window
                ? window.uses.stream().map(WindowUse::call)
                : Stream.empty();
    boolean lifts = !(node instanceof Windowing);
    return calls.allMatch(call -> call.routine().isParallel())
        && Plans.expressions(node).stream()
            .allMatch(value -> isParallel(value, lifts && !Generator.isInterpreted(value)));
  }

  private static boolean isParallel(RexNode node, boolean lifts) {
    if (!(node instanceof Expr expr) || (lifts && Invariants.isInvariant(node))) {
      return true;
    }
    return !(expr.operation() instanceof Operation.SubQuery)
        && !(expr.operation() instanceof Operation.Invoke call && !call.routine().isParallel())
        && expr.getOperands().stream().allMatch(operand -> isParallel(operand, lifts));
  }

  private Estimates estimates() {
    return requireNonNull(estimates);
  }

  double rows(RelNode node) {
    return estimates().rows(node);
  }

  /** The size of the largest table or other source that a plan reads. */
  long largestSource(RelNode node) {
    if (node instanceof TableRead scan) {
      return estimates().tableRows(scan);
    }
    return node.getInputs().stream()
        .mapToLong(this::largestSource)
        .max()
        .orElseGet(() -> (long) rows(node));
  }

  /** Whether a join's right side hashes or groups more than a number of rows. */
  boolean isWorthThinning(RelNode node, double few) {
    boolean passesOn =
        node instanceof Project || node instanceof Filter || node instanceof Grouping;
    return rows(node) > few || (passesOn && isWorthThinning(node.getInput(0), few));
  }
}
