package org.patois.execution;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.HostTable;
import org.patois.codegen.Generator;
import org.patois.eval.Cells;
import org.patois.eval.Evaluator;
import org.patois.eval.Interpreter;
import org.patois.interop.SourceQuery;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Limit;
import org.patois.plan.LockRows;
import org.patois.plan.MatchJoin;
import org.patois.plan.Modification;
import org.patois.plan.PlanNode;
import org.patois.plan.Recursion;
import org.patois.plan.RowList;
import org.patois.plan.SetMatch;
import org.patois.plan.Sorting;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;
import org.patois.plan.Windowing;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/** Compiles a plan into operators. */
public final class PlanCompiler {
  final Cells cells;
  final PlainPlans plainPlans;

  /** A filter and the search of an index may both hold a sub-query, which is compiled once. */
  final Map<RelNode, Operator> subQueries;

  final Codegen codegen;

  private final Interpreter interpreter;
  private final Generator generator;
  private final Flows flows;
  private final Place place;

  /** Where the node that is being compiled stands. */
  private enum Place {
    READ_WHOLE,
    MAY_STOP_EARLY,

    /** Within the row operators of a plan that a flow can take over as a whole. */
    ADAPTIVE
  }

  /** A compiler of plans that run on one thread. */
  public PlanCompiler(Dialect dialect, boolean alwaysGenerate) {
    this(dialect, alwaysGenerate ? Codegen.ALWAYS : Codegen.AUTO, 1);
  }

  public PlanCompiler(Dialect dialect, Codegen codegen, int threads) {
    this.cells = new Cells();
    this.plainPlans = new PlainPlans();
    this.subQueries = Collections.synchronizedMap(new IdentityHashMap<>());
    this.codegen = codegen;
    this.interpreter = new Interpreter(cells, query -> SubQueries.compile(query, this));
    this.generator = new Generator(dialect, interpreter);
    this.flows = new Flows(dialect, interpreter, threads, this);
    this.place = Place.READ_WHOLE;
  }

  private PlanCompiler(PlanCompiler same, Place place) {
    this.cells = same.cells;
    this.plainPlans = same.plainPlans;
    this.subQueries = same.subQueries;
    this.codegen = same.codegen;
    this.interpreter = same.interpreter;
    this.generator = same.generator;
    this.flows = same.flows;
    this.place = place;
  }

  public Evaluator evaluator(RexNode expression) {
    // Where a flow can take over, its kernels are the generated code.
    return codegen == Codegen.ALWAYS && place != Place.ADAPTIVE
        ? generator.evaluator(expression)
        : interpreter.compile(expression);
  }

  /** An expression that is interpreted until it has met enough rows to pay for compiling it. */
  public Evaluator warming(RexNode expression) {
    Evaluator cold = evaluator(expression);
    return Exprs.isTrivial(expression) || codegen == Codegen.NEVER
        ? cold
        : WarmingEvaluator.of(cold, () -> generator.evaluator(expression));
  }

  /** The Java of the kernels that a plan's flows would run for the tables' first rows. */
  public List<String> sources(RelNode plan, Execution execution) {
    return flows.sources(plan, execution);
  }

  Operator flow(RelNode plan) {
    return new FlowOperator(plan, flows);
  }

  Evaluator[] evaluators(List<? extends RexNode> expressions) {
    return expressions.stream().map(this::evaluator).toArray(Evaluator[]::new);
  }

  @Nullable Evaluator optional(@Nullable RexNode expression) {
    return expression == null ? null : evaluator(expression);
  }

  /** Compiles a plan that runs on its own, such as a sub-query's. */
  Operator compileAnew(RelNode plan, boolean mayStopEarly) {
    return new PlanCompiler(this, mayStopEarly ? Place.MAY_STOP_EARLY : Place.READ_WHOLE)
        .compile(plan);
  }

  /** Compiles the input of a LIMIT. */
  Operator compileLimited(RelNode input) {
    return place == Place.ADAPTIVE ? compile(input) : compileAnew(input, true);
  }

  public Operator compile(RelNode node) {
    Session.checkRunning();
    if (place == Place.ADAPTIVE || codegen == Codegen.NEVER || !flows.canTakeOver(node)) {
      return rowOperator(node);
    }
    Searchable rows = Searchable.of(new PlanCompiler(this, Place.ADAPTIVE).rowOperator(node));
    boolean mayStopEarly = place == Place.MAY_STOP_EARLY && Flows.streams(node);
    return new AdaptiveOperator(node, rows, mayStopEarly, this);
  }

  private Operator rowOperator(RelNode node) {
    if (CorrelatedScan.applies(node)) {
      return new CorrelatedScan((TableRead) node, this);
    } else if (node instanceof TableRead scan) {
      return scan.relation instanceof HostTable
          ? HostScans.compile(scan, this)
          : new ScanOperator(scan, this);
    } else if (node instanceof SourceQuery query) {
      return new SourceOperator(query, List.of(), this);
    } else if (node instanceof Filter filter && filter.getInput() instanceof SourceQuery query) {
      return new SourceOperator(query, Exprs.conjuncts(filter.getCondition()), this);
    } else if (node instanceof Project project) {
      Operator input = compile(project.getInput());
      Evaluator[] values = evaluators(project.getProjects());
      return Searchable.over(
          input,
          (rows, execution) -> rows.map(row -> Evaluator.evaluateAll(values, row, execution)));
    } else if (node instanceof Filter filter) {
      Operator input = compile(filter.getInput());
      Evaluator[] conditions = evaluators(Exprs.conjuncts(filter.getCondition()));
      return Searchable.over(
          input,
          (rows, execution) -> rows.filter(row -> Evaluator.allHold(conditions, row, execution)));
    } else if (node instanceof RowList list) {
      return rowList(list);
    } else if (node instanceof Join join) {
      return new JoinOperator(join, this);
    } else if (node instanceof MatchJoin) {
      // Only the plan of a flow has such a node.
      return flow(node);
    } else if (node instanceof Grouping grouping) {
      return new GroupOperator(grouping, this);
    } else if (node instanceof Windowing window) {
      return new WindowOperator(window, this);
    } else if (node instanceof LockRows lock) {
      return new LockOperator(lock, this);
    } else if (node instanceof Modification modification) {
      return new ModifyOperator(modification, this);
    } else if (node instanceof Sorting || node instanceof Limit) {
      return node instanceof Sorting sort
          ? OrderOperators.sort(sort, this)
          : OrderOperators.limit((Limit) node, this);
    } else if (node instanceof Append
        || node instanceof Deduplication
        || node instanceof SetMatch) {
      return SetOperators.compile((PlanNode) node, this);
    } else if (node instanceof Spool || node instanceof SpoolRead || node instanceof Recursion) {
      return WithOperators.compile((PlanNode) node, this);
    }
    return LateralOperators.compile((PlanNode) node, this);
  }

  /** Constants stay data, so that a long VALUES costs no evaluators. */
  private Operator rowList(RowList list) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (List<RexNode> row : list.rows) {
      rows.add(
          row.stream().allMatch(Exprs::isConstant)
              ? row.stream().map(Exprs::valueOf).toArray()
              : evaluators(row));
    }
    return execution ->
        Rows.of(rows)
            .map(
                row ->
                    row instanceof Evaluator[] values
                        ? Evaluator.evaluateAll(values, Evaluator.NO_ROW, execution)
                        : row);
  }
}
