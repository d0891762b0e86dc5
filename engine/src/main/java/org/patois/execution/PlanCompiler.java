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
import org.patois.codegen.Kernel;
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
import org.patois.plan.Modification;
import org.patois.plan.PlanNode;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.RowList;
import org.patois.plan.SetMatch;
import org.patois.plan.Sorting;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;
import org.patois.plan.Windowing;
import org.patois.session.Session;
import org.patois.storage.Chunk;
import org.patois.storage.RowStore;
import org.patois.typing.Dialect;

/** Compiles a plan into operators. */
public final class PlanCompiler {
  final Cells cells = new Cells();
  private final Interpreter interpreter =
      new Interpreter(cells, query -> SubQueries.compile(query, this));

  final Generator generator;
  final PlainPlans plainPlans = new PlainPlans();

  /** A filter and the search of an index may both hold a sub-query, which is compiled once. */
  final Map<RelNode, Operator> subQueries = Collections.synchronizedMap(new IdentityHashMap<>());

  /** Whether even small work is compiled. */
  final boolean alwaysGenerate;

  public PlanCompiler(Dialect dialect, boolean alwaysGenerate) {
    this.generator = new Generator(dialect, interpreter);
    this.alwaysGenerate = alwaysGenerate;
  }

  public Evaluator evaluator(RexNode expression) {
    return alwaysGenerate ? generator.evaluator(expression) : interpreter.compile(expression);
  }

  /** An expression that is interpreted until it has met enough rows to pay for compiling it. */
  public Evaluator warming(RexNode expression) {
    Evaluator cold = evaluator(expression);
    return Exprs.isTrivial(expression)
        ? cold
        : WarmingEvaluator.of(cold, () -> generator.evaluator(expression));
  }

  /** The Java of each loop in a plan, as it would be written for the table's first rows. */
  public List<String> sources(RelNode node, Execution execution) {
    Kernel kernel =
        node instanceof Grouping || node instanceof TableRead ? generator.kernel(node) : null;
    List<String> sources = new ArrayList<>();
    List<RelNode> rest = node.getInputs();
    RowStore rows = kernel == null ? null : ScanOperator.rows(kernel.loop().scan(), execution);
    if (kernel != null && rows != null && rows.count() > 0 && Plans.freeSlots(node).isEmpty()) {
      Chunk first = rows.chunks().iterator().next();
      sources.add(
          node instanceof Grouping
              ? new FusedAggregate(kernel, this).source(first, execution)
              : kernel.source(first, List.of()));
      rest = kernel.loop().joins().stream().map(Join::getRight).toList();
    }
    rest.forEach(input -> sources.addAll(sources(input, execution)));
    return sources;
  }

  Evaluator[] evaluators(List<? extends RexNode> expressions) {
    return expressions.stream().map(this::evaluator).toArray(Evaluator[]::new);
  }

  @Nullable Evaluator optional(@Nullable RexNode expression) {
    return expression == null ? null : evaluator(expression);
  }

  public Operator compile(RelNode node) {
    Session.checkRunning();
    if (node instanceof TableRead scan) {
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
