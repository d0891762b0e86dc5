package org.patois.standard.unnest;

import com.google.common.collect.Lists;
import com.google.common.math.LongMath;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.plan.AggregateUse;
import org.patois.plan.Comparison;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.LateralJoin;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.RowList;
import org.patois.plan.SetMatch;
import org.patois.plan.Slot;
import org.patois.plan.Sorting;
import org.patois.plan.Spool;
import org.patois.plan.TableRead;
import org.patois.plan.Windowing;
import org.patois.standard.call.Identity;
import org.patois.type.Ordering;

/**
 * Computes a correlated plan for all its outer values at once (Neumann and Kemper, "Unnesting
 * Arbitrary Queries", 2015). The distinct outer values, called the domain, are joined to the plan's
 * leaves and travel up as its first columns. An empty domain thus also keeps a plan that could fail
 * from running.
 */
final class DependentJoin {
  private final RelNode domain;
  private final List<Slot> slots;
  private final Intrinsics intrinsics;

  private DependentJoin(RelNode domain, List<Slot> slots, Intrinsics intrinsics) {
    this.domain = domain;
    this.slots = slots;
    this.intrinsics = intrinsics;
  }

  /** Without slots, the domain has one constant row, or none if the outer plan has none. */
  static DependentJoin over(
      RelNode outer, List<Slot> slots, List<RexNode> values, Intrinsics intrinsics) {
    RelNode all = Plans.project(outer, slots.isEmpty() ? List.of(intrinsics.truth()) : values);
    return new DependentJoin(new Deduplication(all, identityKeys(all)), slots, intrinsics);
  }

  /** Whether a plan reads no table, and so can simply go on from each outer row. */
  static boolean isRowByRow(RelNode plan) {
    boolean perRow = plan instanceof Project || plan instanceof Filter || plan instanceof Expansion;
    return perRow
        ? isRowByRow(plan.getInput(0)) && !Plans.has(plan, Expr.Trait.VOLATILE)
        : plan instanceof RowList list && list.isUnit();
  }

  /** The rows of a join with such a plan, before its condition. The left rows are the domain. */
  static RelNode rowByRow(LateralJoin join, Intrinsics intrinsics) {
    List<RexNode> columns = new ArrayList<>(join.values);
    columns.addAll(Plans.columns(join.input()));
    RelNode rows =
        new DependentJoin(Plans.project(join.input(), columns), join.slots, intrinsics)
            .append(join.getInput(1));
    return Plans.project(rows, Util.skip(Plans.columns(rows), join.values.size()));
  }

  private RelNode append(RelNode plan) {
    if (plan instanceof RowList) {
      return domain;
    }
    RelNode input = append(plan.getInput(0));
    return plan instanceof Project project
        ? Plans.project(input, lifted(project.getProjects()))
        : Plans.rebuild(plan, List.of(input), this::lift);
  }

  static boolean canJoin(
      RelNode outer, RelNode inner, List<Slot> slots, List<RexNode> values, Backend backend) {
    return values.stream().allMatch(Exprs::isHarmless)
        && backend.canRepeat(outer)
        && !PlanFacts.mayBeEndless(outer)
        && !Plans.has(inner, Expr.Trait.VOLATILE)
        && (slots.isEmpty() || !PlanFacts.mayBeEndless(inner))
        && canPush(inner, slots);
  }

  private static boolean canPush(RelNode plan, List<Slot> slots) {
    if (isSelfContained(plan, slots)) {
      return true;
    }
    boolean supported;
    if (plan instanceof Limit limit) {
      supported =
          limit.ties.isEmpty()
              && Plans.expressions(limit).stream().allMatch(Exprs::isConstant)
              && (slots.isEmpty() || !PlanFacts.mayBeEndless(limit.input()))
              && (limit.input() instanceof Sorting || !PlanFacts.isOrdered(limit.input()));
    } else if (plan instanceof Grouping grouping) {
      supported =
          grouping.sets.size() == 1
              && grouping.aggregates.stream().allMatch(PlanFacts::hasFixedDirectArguments);
    } else if (plan instanceof Windowing window) {
      supported =
          window.uses.stream()
              .flatMap(use -> Stream.of(use.frame().start(), use.frame().end()))
              .allMatch(bound -> bound.offset() == null || Exprs.isConstant(bound.offset()));
    } else if (plan instanceof RowList list) {
      supported = list.rows.size() <= PlanFacts.MOST_ARMS;
    } else {
      supported = !(plan instanceof Recursion || plan instanceof Spool);
    }
    return supported && plan.getInputs().stream().allMatch(input -> canPush(input, slots));
  }

  private static boolean reads(RelNode plan, List<Slot> slots) {
    return !Collections.disjoint(Plans.freeSlots(plan), slots);
  }

  /** Whether a plan needs no outer value, and does no harm where its rows are not wanted. */
  private static boolean isSelfContained(RelNode plan, List<Slot> slots) {
    boolean runsOnDemand = plan instanceof Recursion || plan instanceof Spool;
    return !reads(plan, slots) && (runsOnDemand || !Plans.has(plan, Expr.Trait.MAY_FAIL));
  }

  int width() {
    return Plans.width(domain);
  }

  List<Key> keys() {
    return identityKeys(domain);
  }

  private static List<Key> identityKeys(RelNode plan) {
    return Plans.columns(plan).stream()
        .map(column -> new Key(column, Identity.of(Exprs.typeOf(column)), false, false))
        .toList();
  }

  /** The conditions under which some values are those of the domain's columns, from an index on. */
  List<RexNode> matches(List<RexNode> values, int start) {
    List<RexNode> conditions = new ArrayList<>();
    List<Key> keys = keys();
    for (int i = 0; i < values.size(); i++) {
      Key key = keys.get(i);
      conditions.add(
          intrinsics.compare(
              Comparison.SAME, key.ordering(), values.get(i), Exprs.shift(key.value(), start)));
    }
    return conditions;
  }

  /** For each row of the domain, that row followed by each of the plan's. */
  RelNode push(RelNode plan) {
    if (isSelfContained(plan, slots)) {
      return intrinsics.cross(domain, plan);
    } else if (!slots.isEmpty() && !reads(plan, slots)) {
      return intrinsics.cross(domain, onlyIfWanted(plan));
    } else if (plan instanceof TableRead scan) {
      return push(PlanFacts.expanded(scan));
    } else if (plan instanceof RowList list) {
      return PlanFacts.asArms(list, domain, this::lifted);
    } else if (plan instanceof Join join) {
      return join(join);
    } else if (plan instanceof LateralJoin join) {
      return lateral(join);
    }
    List<RelNode> inputs = plan.getInputs().stream().map(this::push).toList();
    RelNode input = inputs.get(0);
    if (plan instanceof Project project) {
      return Plans.project(input, lifted(project.getProjects()));
    } else if (plan instanceof Grouping grouping) {
      return grouping(grouping, input);
    } else if (plan instanceof Limit limit && !slots.isEmpty()) {
      return limit(limit, input);
    } else if (plan instanceof Deduplication distinct) {
      return new Deduplication(input, liftedKeys(distinct.keys));
    } else if (plan instanceof SetMatch match) {
      return new SetMatch(input, inputs.get(1), match.intersect, match.all, liftedKeys(match.keys));
    } else if (plan instanceof Windowing window) {
      return new Windowing(
          input,
          liftedKeys(window.partition),
          Key.map(window.order, this::lift),
          window.uses.stream().map(use -> use.map(this::lift)).toList());
    }
    return Plans.rebuild(plan, inputs, this::lift);
  }

  /** A plan that reads no slot, computed once, and not at all if the domain is empty. */
  private RelNode onlyIfWanted(RelNode plan) {
    if (isSelfContained(plan, slots)) {
      return plan;
    }
    RelNode gated = over(domain, List.of(), List.of(), intrinsics).push(plan);
    return Plans.project(gated, Util.skip(Plans.columns(gated)));
  }

  private RexNode lift(RexNode value) {
    return bind(Exprs.shift(value, width()));
  }

  /** Replaces the slots by the first columns. A nested sub-query gets them as further operands. */
  private RexNode bind(RexNode node) {
    if (!(node instanceof Expr written) || !Expr.has(node, Expr.Trait.READS_CONTEXT)) {
      return node;
    } else if (written.operation() instanceof Operation.Variable variable) {
      int index = slots.indexOf(variable.slot());
      return index < 0 ? node : Exprs.relabel(Plans.column(domain, index), written.dataType());
    }
    Expr expr = written.mapOperands(this::bind);
    if (!(expr.operation() instanceof Operation.SubQuery query)) {
      return expr;
    }
    List<Slot> passed = new ArrayList<>(query.slots());
    List<RexNode> operands = new ArrayList<>(expr.getOperands());
    passOn(query.plan(), passed, operands);
    return Expr.of(
        new Operation.SubQuery(
            query.reduction(), query.plan(), passed, query.orderings(), query.repeatable()),
        expr.dataType(),
        operands);
  }

  private void passOn(RelNode nested, List<Slot> passed, List<RexNode> values) {
    for (Slot slot : Plans.freeSlots(nested)) {
      if (slots.contains(slot) && !passed.contains(slot)) {
        passed.add(slot);
        values.add(Plans.column(domain, slots.indexOf(slot)));
      }
    }
  }

  private List<RexNode> lifted(List<RexNode> values) {
    List<RexNode> all = Plans.columns(domain);
    all.addAll(Exprs.map(values, this::lift));
    return all;
  }

  private List<Key> liftedKeys(List<Key> own) {
    List<Key> all = new ArrayList<>(keys());
    all.addAll(Key.map(own, this::lift));
    return all;
  }

  private RelNode lateral(LateralJoin join) {
    List<Slot> passed = new ArrayList<>(join.slots);
    List<RexNode> values = Exprs.map(join.values, this::lift);
    RelNode right = join.getInput(1);
    passOn(right, passed, values);
    return new LateralJoin(
        push(join.input()), right, passed, values, lift(join.condition), join.outer);
  }

  private RelNode join(Join join) {
    JoinRelType type = join.getJoinType();
    RelNode left = push(join.getLeft());
    RexNode condition = lift(join.getCondition());
    if (!type.generatesNullsOnLeft() && !reads(join.getRight(), slots)) {
      return Plans.join(left, onlyIfWanted(join.getRight()), condition, type);
    }
    int middle = Plans.width(left);
    List<RexNode> conditions = matches(Plans.columns(domain), middle);
    conditions.add(
        Exprs.renumber(condition, column -> column < middle ? column : column + width()));
    RelNode joined = Plans.join(left, push(join.getRight()), Exprs.and(conditions), type);
    List<RexNode> columns = Plans.columns(joined);
    for (int i = 0; type.generatesNullsOnLeft() && i < width(); i++) {
      RexNode own = columns.get(i);
      columns.set(
          i, Expr.of(Operation.Control.COALESCE, Exprs.typeOf(own), own, columns.get(middle + i)));
    }
    columns.subList(middle, middle + width()).clear();
    return Plans.project(joined, columns);
  }

  private RelNode grouping(Grouping grouping, RelNode input) {
    List<Key> keys = liftedKeys(grouping.keys);
    List<ImmutableBitSet> sets = List.of(ImmutableBitSet.range(keys.size()));
    List<AggregateUse> uses = Lists.transform(grouping.aggregates, use -> use.map(this::lift));
    if (!grouping.keys.isEmpty()) {
      return new Grouping(input, keys, sets, uses);
    }
    // Without keys there is a result even for no rows. An outer join gives each value of the
    // domain a row, and the aggregates skip those that it made up.
    List<RexNode> marked = Plans.columns(input);
    marked.add(intrinsics.truth());
    RelNode padded =
        Plans.join(
            domain,
            Plans.project(input, marked),
            Exprs.and(matches(Plans.columns(domain), width())),
            JoinRelType.LEFT);
    RexNode real = Util.last(Plans.columns(padded));
    return new Grouping(
        padded,
        keys,
        sets,
        Lists.transform(uses, use -> onlyFor(real, use.map(value -> Exprs.shift(value, width())))));
  }

  private static AggregateUse onlyFor(RexNode real, AggregateUse use) {
    RexNode filter =
        use.filter() == null
            ? real
            : Expr.of(
                Operation.Control.CASE,
                Exprs.typeOf(real),
                real,
                use.filter(),
                Exprs.constant(false, Exprs.typeOf(real)));
    return new AggregateUse(
        use.call(), use.arguments(), filter, use.distinct(), use.order(), use.direct());
  }

  /** Numbers the rows of each value of the domain, and keeps the wanted numbers. */
  private RelNode limit(Limit limit, RelNode input) {
    List<Key> order = input instanceof Sorting sort ? sort.keys : List.of();
    RelNode rows = order.isEmpty() ? input : input.getInput(0);
    RelNode numbered =
        new Windowing(rows, keys(), order, List.of(intrinsics.ranking("row_number")));
    RexNode number = Util.last(Plans.columns(numbered));
    long skipped = count(limit.offset, 0);
    long last = LongMath.saturatedAdd(skipped, count(limit.count, Long.MAX_VALUE));
    RelNode kept =
        Plans.filter(
            numbered,
            List.of(
                intrinsics.compare(
                    Comparison.GREATER, Ordering.NATURAL, number, intrinsics.number(skipped)),
                intrinsics.compare(
                    Comparison.AT_MOST, Ordering.NATURAL, number, intrinsics.number(last))));
    boolean several = last - skipped > 1 && !order.isEmpty();
    return Plans.project(
        several ? Sorting.of(kept, List.of(new Key(number, Ordering.NATURAL, false, false))) : kept,
        Plans.columns(input));
  }

  private static long count(@Nullable RexNode count, long otherwise) {
    return count != null && Exprs.valueOf(count) instanceof Long given ? given : otherwise;
  }
}
