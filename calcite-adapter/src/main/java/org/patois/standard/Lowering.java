package org.patois.standard;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.jspecify.annotations.Nullable;
import org.patois.plan.AggregateUse;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.LateralJoin;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Relation;
import org.patois.plan.RowList;
import org.patois.plan.SetMatch;
import org.patois.plan.Sorting;
import org.patois.plan.TableRead;
import org.patois.plan.Windowing;
import org.patois.rules.Optimizer;
import org.patois.session.Session;
import org.patois.standard.call.Operators;
import org.patois.standard.call.Value;
import org.patois.standard.unnest.Backend;
import org.patois.standard.unnest.Unnesting;
import org.patois.typing.Dialect;

/** Takes one validated query to Calcite's logical nodes. */
public final class Lowering {
  final Dialect dialect;
  final Session session;
  final RelOptCluster cluster;
  final Operators operators;
  final Border border;
  final Scalars scalars;
  final Keys keys;

  /** The nodes of which only the first rows count. */
  private final Set<RelNode> cutShort = Sets.newIdentityHashSet();

  /** The expansion below the node at hand, if nothing reads the column that counts its rows. */
  private @Nullable RelNode uncounted;

  /** How many filters and joins are above the node at hand. */
  private int testers;

  public Lowering(
      Dialect dialect, Session session, RelOptCluster cluster, Operators operators, Border border) {
    this.dialect = dialect;
    this.session = session;
    this.cluster = cluster;
    this.operators = operators;
    this.border = border;
    this.scalars = new Scalars(dialect, operators, border);
    this.keys = new Keys(operators);
  }

  /**
   * The plan of a query. Columns of a host's tables that it only passes on are still the host's.
   */
  public Lowered query(RelNode validated) {
    Optimizer optimizer = new Optimizer(dialect, session, false, false);
    RelNode plan =
        optimizer.pushDown(
            Unnesting.subQueries(optimizer.optimize(validated), dialect, Backend.STOCK));
    // Lateral joins come second, so that their right inputs see only the rows that pass the
    // filters.
    if (Plans.contains(plan, LateralJoin.class::isInstance)) {
      plan = optimizer.pushDown(Unnesting.lateralJoins(plan, dialect, Backend.STOCK));
    }
    return lower(plan);
  }

  /** A plan whose fields are exactly the columns, as the dialect's functions take them. */
  public Lowered inOwnValues(Lowered plan) {
    return plan.project(plan.columns().stream().map(scalars::own).toList());
  }

  /** Whether Calcite has an exact equal of each aggregate. */
  public static boolean areStandard(List<AggregateUse> aggregates) {
    return aggregates.stream().allMatch(use -> AggregateCalls.hasStandardForm(use));
  }

  /** Whether a condition compares columns and parameters, with a standard operator. */
  public static boolean isPlainComparison(RexNode condition) {
    return condition instanceof Expr test
        && test.operation() instanceof Operation.Compare compare
        && StandardForms.compares(compare.comparison(), compare.ordering(), test.getOperands())
        && test.getOperands().stream()
            .map(StandardForms::bare)
            .allMatch(
                operand ->
                    operand instanceof RexInputRef
                        || Expr.operationOf(operand) instanceof Operation.Parameter);
  }

  public Value own(Value value) {
    return scalars.own(value);
  }

  Lowered lower(RelNode node) {
    Session.checkRunning();
    Relation read = border.ownRead(node);
    if (read != null) {
      return new OwnOperators(this).lower(TableRead.whole(node.getCluster(), read, false), false);
    }
    int tests = node instanceof Filter || node instanceof Join || node instanceof SetMatch ? 1 : 0;
    testers += tests;
    RelNode outer = uncounted;
    if (node instanceof Project || node instanceof Grouping) {
      uncounted = RowSets.uncountedBelow(node);
    }
    try {
      Lowered standard = standard(node);
      if (standard != null && testers > tests && Keys.mergesValues(node)) {
        return standard.sort(RelCollations.EMPTY, 0, null);
      }
      return standard != null ? standard : new OwnOperators(this).lower(node, testers > 0);
    } finally {
      testers -= tests;
      uncounted = outer;
    }
  }

  /** Null where stock Calcite has no exact equal of the node. */
  private @Nullable Lowered standard(RelNode node) {
    if (node instanceof TableRead scan) {
      return new Leaves(this).scan(scan);
    } else if (!Plans.subQueries(node).isEmpty()
        // Calcite's generated code may evaluate an expression twice for one row.
        || Expr.anyHas(Plans.expressions(node), Expr.Trait.VOLATILE)) {
      return null;
    } else if (cutShort.contains(node)
        && (node instanceof Deduplication || node instanceof Windowing)) {
      // Calcite hashes the rows, and so would give other ones first than the engines do.
      return null;
    } else if (node instanceof Project project) {
      return project(lower(project.getInput()), project.getProjects());
    } else if (node instanceof Filter filter) {
      return filter(lower(filter.getInput()), Exprs.conjuncts(filter.getCondition()));
    } else if (node instanceof Join join) {
      return new Joins(this).lower(join);
    } else if (node instanceof RowList list) {
      return new Leaves(this).values(list);
    } else if (node instanceof Expansion expansion) {
      return new RowSets(this).expansion(expansion, expansion != uncounted);
    } else if (node instanceof Grouping grouping) {
      return new Aggregates(this).grouping(grouping);
    } else if (node instanceof Deduplication distinct) {
      return new Aggregates(this).deduplication(distinct);
    } else if (node instanceof Sorting sort) {
      return new Sorts(this).sort(sort, 0, null);
    } else if (node instanceof Limit limit) {
      return new Sorts(this).limit(limit);
    } else if (node instanceof Windowing window) {
      return new Windows(this).lower(window);
    } else if (node instanceof Append append) {
      return new SetOperations(this)
          .union(append.getInputs().stream().map(this::lower).toList(), Plans.types(append));
    }
    return node instanceof SetMatch match ? new SetOperations(this).match(match) : null;
  }

  /** Notes, before a plan is lowered, that the order of its rows decides which of them are kept. */
  void keepsFirstRowsOf(RelNode plan) {
    RelNode source = plan;
    while (source instanceof Project || source instanceof Filter) {
      source = source.getInput(0);
    }
    cutShort.add(source);
  }

  Lowered project(Lowered input, List<RexNode> values) {
    Lowered rows = readyFor(values, input);
    return rows.project(scalars.lower(values, rows.columns()));
  }

  /**
   * The input of some expressions. If one can fail, a rule must not take it to rows that the input
   * drops: within a filter from above, or into one side of a join.
   */
  Lowered readyFor(List<RexNode> values, Lowered input) {
    return Expr.anyHas(values, Expr.Trait.MAY_FAIL) && (testers > 0 || input.isOverJoin())
        ? input.fenced()
        : input;
  }

  /** A condition that can fail is tested last, and only where the earlier ones hold. */
  Lowered filter(Lowered input, List<RexNode> conditions) {
    List<RexNode> harmless =
        scalars.conditions(conditions.stream().filter(Exprs::isHarmless).toList(), input.columns());
    // An adapter takes a filter only if it understands all of it. Without a fence, Volcano would
    // find one merged filter cheaper than two.
    Map<Boolean, List<RexNode>> ours =
        harmless.stream().collect(Collectors.partitioningBy(Lowering::hasOwnCall));
    Lowered standard = input.filter(requireNonNull(ours.get(false)));
    List<RexNode> own = requireNonNull(ours.get(true));
    Lowered rows =
        (border.feedsAdapter() && !own.isEmpty() ? standard.fenced() : standard).filter(own);
    List<RexNode> risky = conditions.stream().filter(test -> !Exprs.isHarmless(test)).toList();
    return risky.isEmpty()
        ? rows
        : rows.fenced().filter(scalars.conditions(List.of(inTurn(risky)), rows.columns()));
  }

  /** One condition that stops at the first of some that does not hold. AND goes on after NULL. */
  public static RexNode inTurn(List<RexNode> conditions) {
    return conditions.size() == 1
        ? conditions.get(0)
        : Exprs.and(
            Exprs.map(
                conditions, test -> Expr.of(Operation.Control.IS_TRUE, Exprs.typeOf(test), test)));
  }

  private static boolean hasOwnCall(RexNode condition) {
    return Exprs.contains(
        condition,
        part ->
            part instanceof RexCall call && call.getOperator() instanceof SqlUserDefinedFunction);
  }
}
