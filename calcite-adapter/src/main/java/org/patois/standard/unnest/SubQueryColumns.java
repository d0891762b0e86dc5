package org.patois.standard.unnest;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Comparison;
import org.patois.plan.Deduplication;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Sorting;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** Widens a plan by one left join for each sub-query, whose result then is a column. */
final class SubQueryColumns {
  /** Each level of nesting copies the one within it, so this bounds the growth. */
  private static final int LARGEST_SUBJECT = 200;

  private static final int MOST_NESTED = 3;

  private final RelNode input;
  private final Unnesting unnesting;
  private final Intrinsics intrinsics;
  private final Map<List<Object>, RexNode> known = new HashMap<>();
  private RelNode wider;
  private boolean failed;

  /**
   * The rows for which a part of an expression is evaluated.
   *
   * @param conditions each is tested only where the earlier ones hold
   * @param partial whether there are further conditions, which cannot be written down
   */
  private record Guard(List<RexNode> conditions, boolean partial) {
    Guard and(RexNode condition) {
      return isOpen(condition)
          ? new Guard(conditions, true)
          : new Guard(
              ImmutableList.<RexNode>builder().addAll(conditions).add(condition).build(), partial);
    }
  }

  SubQueryColumns(RelNode input, Unnesting unnesting, Intrinsics intrinsics) {
    // A join need not keep the order of rows, so the joins go below a sort.
    this.wider = input instanceof Sorting sort ? sort.input() : input;
    this.failed = !(input instanceof Sorting) && unnesting.backend.needsOrder(input);
    this.input = input;
    this.unnesting = unnesting;
    this.intrinsics = intrinsics;
  }

  /** The input with the new columns; null if some sub-query has no exact form as a join. */
  @Nullable RelNode plan() {
    if (failed) {
      return null;
    }
    return input instanceof Sorting sort ? Sorting.of(wider, sort.keys) : wider;
  }

  /** An expression over the wider plan. A conditional one is not evaluated for every row. */
  RexNode replace(RexNode value, boolean conditional) {
    return replace(value, new Guard(List.of(), conditional));
  }

  /** As {@link #replace}, for a condition that drops rows, which lets IN be an inner join. */
  RexNode replaceCondition(RexNode condition) {
    if (Expr.operationOf(condition) instanceof Operation.SubQuery query
        && query.reduction() == Operation.Reduction.IN
        && ((Expr) condition).getOperands().size() == 1
        && Exprs.isHarmless(((Expr) condition).operand(0))
        && !Exprs.isNull(((Expr) condition).operand(0))
        && !Plans.has(query.plan(), Expr.Trait.MAY_FAIL)
        && !Plans.has(query.plan(), Expr.Trait.VOLATILE)) {
      Ordering ordering = query.orderings().get(0);
      RexNode member = Plans.column(query.plan(), 0);
      RelNode members =
          new Deduplication(
              PlanFacts.unordered(query.plan()), List.of(new Key(member, ordering, false, false)));
      RexNode equal =
          intrinsics.compare(
              Comparison.EQUAL,
              ordering,
              ((Expr) condition).operand(0),
              Exprs.shift(member, Plans.width(wider)));
      wider = Plans.join(wider, unnesting.unnest(members), equal, JoinRelType.INNER);
      return intrinsics.truth();
    }
    return replace(condition, false);
  }

  private RexNode replace(RexNode node, Guard guard) {
    if (failed || !Expr.has(node, Expr.Trait.SUB_QUERY)) {
      return node;
    }
    Expr expr = (Expr) node;
    Operation operation = expr.operation();
    if (operation == Operation.Control.LET) {
      return let(expr, guard);
    }
    List<RexNode> operands = new ArrayList<>();
    Guard reached = operation == Operation.Control.TRY ? new Guard(List.of(), true) : guard;
    for (RexNode operand : expr.getOperands()) {
      boolean isResult = operation == Operation.Control.CASE && operands.size() % 2 == 1;
      operands.add(replace(operand, isResult ? reached.and(Util.last(operands)) : reached));
      if (isResult) {
        reached = reached.and(intrinsics.notTrue(operands.get(operands.size() - 2)));
      } else if (operation instanceof Operation.Control control) {
        reached = after(control, Util.last(operands), reached);
      }
    }
    if (operation instanceof Operation.SubQuery query && !failed) {
      List<Object> use = List.of(query, operands, guard);
      if (!known.containsKey(use)) {
        known.put(use, join(query, expr.dataType(), operands, guard));
      }
      return requireNonNull(known.get(use));
    }
    return Expr.of(operation, expr.dataType(), operands);
  }

  /** A sub-query in the body, and its guard, need the subject spelled out at each use. */
  private RexNode let(Expr let, Guard guard) {
    RexNode subject = replace(let.operand(0), guard);
    RexNode body = let.operand(1);
    if (!Expr.has(body, Expr.Trait.SUB_QUERY)) {
      return Expr.of(let.operation(), let.dataType(), subject, body);
    }
    failed |= subject.nodeCount() > LARGEST_SUBJECT;
    return failed ? let : replace(Exprs.bindSubject(body, subject), guard);
  }

  /** The guard of the operand that follows one. */
  private Guard after(Operation.Control control, RexNode operand, Guard guard) {
    return switch (control) {
      case AND -> guard.and(intrinsics.notTrue(Exprs.not(operand)));
      case OR -> guard.and(intrinsics.notTrue(operand));
      case COALESCE -> guard.and(intrinsics.isNull(operand));
      case ANY, ALL, MAP -> new Guard(guard.conditions, true);
      default -> guard;
    };
  }

  private static boolean isOpen(RexNode node) {
    return Expr.has(node, Expr.Trait.OPEN_ELEMENT) || Expr.has(node, Expr.Trait.OPEN_SUBJECT);
  }

  private RexNode join(
      Operation.SubQuery query, DataType type, List<RexNode> operands, Guard guard) {
    List<RexNode> probes = operands.subList(0, query.orderings().size());
    List<RexNode> values =
        Exprs.map(
            operands.subList(probes.size(), operands.size()),
            value -> guard.partial || isOpen(value) ? value : computed(value, guard));
    Reducer reducer = new Reducer(query, type, intrinsics);
    RelNode plan = reducer.rows();
    // A sub-query that cannot fail may run for more rows than need it.
    boolean mayFail = Plans.has(plan, Expr.Trait.MAY_FAIL);
    List<RexNode> conditions = mayFail ? guard.conditions : List.of();
    RelNode outer = Plans.filter(narrowest(conditions, values), conditions);
    boolean alwaysRuns = outer instanceof RowList list && !list.rows.isEmpty();
    boolean independent = values.isEmpty() && (!mayFail || alwaysRuns);
    failed =
        (mayFail && guard.partial)
            || values.stream().anyMatch(SubQueryColumns::isOpen)
            || Plans.has(plan, Expr.Trait.VOLATILE)
            || (!independent
                && !DependentJoin.canJoin(outer, plan, query.slots(), values, unnesting.backend));
    if (failed) {
      return Exprs.constant(null, type);
    }
    DependentJoin dependent =
        independent ? null : DependentJoin.over(outer, query.slots(), values, intrinsics);
    RelNode rows = dependent == null ? plan : dependent.push(plan);
    List<Key> keys = dependent == null ? List.of() : dependent.keys();
    Function<RelNode, List<RexNode>> matches =
        left -> dependent == null ? List.of() : dependent.matches(values, Plans.width(left));
    if (probes.size() == 1
        && isWorthCopying(plan, unnesting.backend)
        && !isOpen(probes.get(0))
        && !Exprs.isNull(probes.get(0))
        && (!guard.partial || Exprs.isHarmless(probes.get(0)))) {
      return Exprs.relabel(
          membership(computed(probes.get(0), guard), query.orderings().get(0), rows, keys, matches),
          type);
    }
    leftJoin(reducer.reduce(rows, keys), matches.apply(wider));
    return reducer.value(last(0), probes);
  }

  private void leftJoin(RelNode right, List<RexNode> conditions) {
    wider =
        Plans.join(
            wider,
            unnesting.unnest(right),
            conditions.isEmpty() ? intrinsics.truth() : Exprs.and(conditions),
            JoinRelType.LEFT);
  }

  private RexNode last(int skipped) {
    return Plans.column(wider, Plans.width(wider) - 1 - skipped);
  }

  /**
   * Each level of IN within IN would double the plan. The joins would also drop a sort, and its
   * errors with it.
   */
  static boolean isWorthCopying(RelNode plan, Backend backend) {
    int[] nested = {0};
    Plans.visit(plan, node -> nested[0] += Plans.subQueries(node).size());
    return nested[0] <= MOST_NESTED
        && backend.canRepeat(plan)
        && !Plans.contains(
            plan, node -> node instanceof Sorting && Plans.has(node, Expr.Trait.MAY_FAIL));
  }

  /** A value that may be read for any row: one that can fail becomes a column, under its guard. */
  private RexNode computed(RexNode value, Guard guard) {
    if (Exprs.isHarmless(value)) {
      return value;
    }
    DataType type = Exprs.typeOf(value);
    RexNode guarded = value;
    for (RexNode condition : Lists.reverse(guard.conditions)) {
      guarded =
          Expr.of(Operation.Control.CASE, type, condition, guarded, Exprs.constant(null, type));
    }
    List<RexNode> columns = Plans.columns(wider);
    columns.add(guarded);
    wider = Plans.project(wider, columns);
    return last(0);
  }

  /**
   * IN, by two joins that any database can run: one finds an equal row, and the other tells whether
   * there is any row, and any NULL.
   */
  private RexNode membership(
      RexNode probe,
      Ordering ordering,
      RelNode rows,
      List<Key> keys,
      Function<RelNode, List<RexNode>> matches) {
    RexNode member = Plans.column(rows, keys.size());
    leftJoin(
        new Grouping(
            rows,
            keys,
            List.of(ImmutableBitSet.range(keys.size())),
            List.of(intrinsics.count(List.of()), intrinsics.count(List.of(member)))),
        matches.apply(wider));
    RexNode hasRow =
        intrinsics.compare(Comparison.GREATER, Ordering.NATURAL, last(1), intrinsics.number(0));
    RexNode hasNull = intrinsics.compare(Comparison.GREATER, Ordering.NATURAL, last(1), last(0));

    List<Key> distinct = new ArrayList<>(keys);
    distinct.add(new Key(member, ordering, false, false));
    List<RexNode> equal = new ArrayList<>(matches.apply(wider));
    equal.add(
        intrinsics.compare(
            Comparison.EQUAL, ordering, probe, Exprs.shift(member, Plans.width(wider))));
    leftJoin(new Deduplication(Plans.project(rows, Key.values(distinct)), distinct), equal);

    DataType bool = Exprs.typeOf(hasRow);
    RexNode unknown =
        Exprs.and(List.of(hasRow, Exprs.or(List.of(intrinsics.isNull(probe), hasNull))));
    return Expr.of(
        Operation.Control.CASE,
        bool,
        Exprs.not(intrinsics.isNull(last(0))),
        intrinsics.truth(),
        unknown,
        Exprs.constant(null, bool),
        Exprs.constant(false, bool));
  }

  /** The plan to copy for some expressions: without the earlier joins, if they read none. */
  private RelNode narrowest(List<RexNode> conditions, List<RexNode> values) {
    int read = Math.max(Exprs.columns(conditions).length(), Exprs.columns(values).length());
    if (read > Plans.width(input)) {
      return wider;
    }
    return input instanceof Sorting sort ? sort.input() : input;
  }
}
