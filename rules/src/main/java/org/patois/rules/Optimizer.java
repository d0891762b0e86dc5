package org.patois.rules;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.tools.Program;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Modification;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Spool;
import org.patois.profile.Switch;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/**
 * The fixed program of rules. It applies them directly, because a HepPlanner does not reach the
 * plans of sub-queries, and its graph doubles the cost for a small query.
 */
public final class Optimizer implements Program {
  private final Dialect dialect;
  private final Session session;
  private final FoldConstantsRule firstFold;
  private final List<DialectRule<?>> pushdown = new ArrayList<>();

  /** Those, and what only our own operators gain by. */
  private final List<DialectRule<?>> ownPushdown = new ArrayList<>();

  private final boolean enabled;
  private final List<DialectRule<?>> toSources;

  /**
   * Creates a program.
   *
   * @param enabled if false, only what the dialect itself requires is done: an engine does not
   *     evaluate unused columns, and may raise the errors of constants in advance
   * @param usesSources whether JDBC sources are given what they can compute
   */
  public Optimizer(Dialect dialect, Session session, boolean enabled, boolean usesSources) {
    this.toSources = usesSources ? DialectRules.toSources(session) : List.of();
    this.firstFold = new FoldConstantsRule(session, dialect.profile().has(Switch.FOLDING_RAISES));
    this.enabled = enabled;
    this.dialect = dialect;
    this.session = session;
    pushdown.add(new FoldConstantsRule(session, false));
    pushdown.add(new LikeRule(dialect));
    pushdown.addAll(DialectRules.PUSHDOWN);
    ownPushdown.add(new OuterJoinRule(dialect));
    ownPushdown.addAll(pushdown);
  }

  @Override
  public RelNode run(
      RelOptPlanner planner,
      RelNode plan,
      RelTraitSet traits,
      List<RelOptMaterialization> materializations,
      List<RelOptLattice> lattices) {
    return optimize(plan);
  }

  /** Folds the constants of an expression that stands alone. */
  public RexNode optimize(RexNode expression) {
    return firstFold.fold(expression);
  }

  /** Folds constants, and leaves those that fail as they are. */
  public RexNode foldQuietly(RexNode expression) {
    return new FoldConstantsRule(session, false).fold(expression);
  }

  /** Without statistics, joins keep the written order wherever that builds no cross product. */
  public RelNode optimize(RelNode validated) {
    return optimize(validated, null);
  }

  public RelNode optimize(RelNode validated, @Nullable Costing costing) {
    Pass pass = new Pass(enabled ? costing : null);
    return pass.finish(pass.share(pass.prepare(validated)));
  }

  /** The work on one statement. A sub-query that appears twice stays one sub-query throughout. */
  private final class Pass {
    private final @Nullable Costing costing;
    private final Map<RelNode, RelNode> prepared = new IdentityHashMap<>(2);
    private final Map<RelNode, RelNode> finished = new IdentityHashMap<>(2);
    private boolean hasItems;
    private int groupings;

    Pass(@Nullable Costing costing) {
      this.costing = costing;
    }

    /** Does all that needs no statistics. */
    RelNode prepare(RelNode validated) {
      RelNode plan = ColumnPruner.prune(once(validated, DialectRules.INLINE_SPOOL::applyTo));
      plan = once(plan, firstFold::applyTo);
      plan =
          once(
              plan,
              node -> {
                hasItems |= node instanceof Spool;
                groupings += node instanceof Grouping ? 1 : 0;
                return Plans.mapSubQueries(node, this::prepare, prepared);
              });
      return isFinal(plan) ? plan : moveDown(plan, ownPushdown);
    }

    private boolean isFinal(RelNode plan) {
      return !enabled || (plan instanceof Modification change && change.input() instanceof RowList);
    }

    RelNode share(RelNode plan) {
      return (hasItems || groupings > 1) && costing != null
          ? costing.share(plan, Optimizer.this::moveDownAgain)
          : plan;
    }

    RelNode finish(RelNode moved) {
      RelNode plan =
          prepared.isEmpty()
              ? moved
              : once(moved, node -> Plans.mapSubQueries(node, this::finish, finished));
      if (isFinal(plan)) {
        return plan;
      }
      UnaryOperator<RelNode> access = ordered -> fixAccess(ordered, toSources);
      return costing == null
          ? access.apply(plan)
          : costing.orderJoins(plan, Optimizer.this::moveDownAgain, access);
    }
  }

  /** Moves filters and projections down, and leaves the ways of reading to another planner. */
  public RelNode pushDown(RelNode plan) {
    List<DialectRule<?>> rules = new ArrayList<>(pushdown);
    rules.add(new InSetRule());
    return ColumnPruner.prune(moveDown(plan, rules));
  }

  /**
   * As {@link #pushDown}, and then fixes the ways of reading. No constant raises an error early.
   */
  public RelNode chooseAccess(RelNode plan) {
    return fixAccess(moveDown(plan, ownPushdown), List.of());
  }

  private static RelNode moveDown(RelNode plan, List<DialectRule<?>> rules) {
    Set<RelNode> settled = Sets.newIdentityHashSet();
    return settle(JoinOrderRule.applyThroughout(settle(plan, rules, settled)), rules, settled);
  }

  /** Leaves the order of joins alone. */
  private RelNode moveDownAgain(RelNode plan) {
    return toFixpoint(plan, ownPushdown);
  }

  private RelNode fixAccess(RelNode plan, List<DialectRule<?>> sourceRules) {
    RelNode fixed = ColumnPruner.prune(toFixpoint(plan, DialectRules.ACCESS));
    return IndexPlanner.apply(
        sourceRules.isEmpty() ? fixed : toFixpoint(fixed, sourceRules), dialect, session);
  }

  /** The plan with its parameters as constants, which only then can reach a host's tables. */
  public static RelNode withValues(RelNode plan, @Nullable Object[] parameters) {
    return withValues(plan, parameters, new IdentityHashMap<>());
  }

  private static RelNode withValues(
      RelNode plan, @Nullable Object[] parameters, Map<RelNode, RelNode> done) {
    RelNode known = done.get(plan);
    if (known == null) {
      Function<RexNode, @Nullable RexNode> value =
          part ->
              Expr.operationOf(part) instanceof Operation.Parameter parameter
                  ? Exprs.constant(parameters[parameter.index()], Exprs.typeOf(part))
                  : null;
      known =
          once(
              plan,
              node ->
                  Plans.mapExpressions(
                      node,
                      expression ->
                          Exprs.mapSubQueries(
                              Exprs.replace(expression, value),
                              inner -> withValues(inner, parameters, done))));
      done.put(plan, known);
    }
    return known;
  }

  /** Applies a rewrite to each node, inputs first. */
  private static RelNode once(RelNode plan, Function<RelNode, @Nullable RelNode> rewrite) {
    Session.checkRunning();
    RelNode node = Plans.mapInputs(plan, input -> once(input, rewrite));
    return Objects.requireNonNullElse(rewrite.apply(node), node);
  }

  static RelNode toFixpoint(RelNode plan, List<DialectRule<?>> rules) {
    return settle(plan, rules, Sets.newIdentityHashSet());
  }

  private static RelNode settle(RelNode plan, List<DialectRule<?>> rules, Set<RelNode> settled) {
    RelNode node = plan;
    while (!settled.contains(node)) {
      node = Plans.mapInputs(node, input -> settle(input, rules, settled));
      Session.checkRunning();
      RelNode rewritten = null;
      for (int i = 0; rewritten == null && i < rules.size(); i++) {
        rewritten = rules.get(i).applyTo(node);
      }
      if (rewritten == null) {
        settled.add(node);
      } else {
        node = rewritten;
      }
    }
    return node;
  }
}
