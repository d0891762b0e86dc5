package org.patois.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.patois.plan.AggregateUse;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.LateralJoin;
import org.patois.plan.MatchJoin;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** Answers the sub-queries in expressions over some rows by joins to those rows. */
final class SubQueryJoins {
  private final AddedExprs added;
  private final Estimates estimates;
  private final WidenedRows rows;
  private final Map<RexNode, RexNode> answers = new HashMap<>();

  /** The one row of an aggregate without keys, and the conditions under which it is there. */
  private record OnlyRow(List<RexNode> columns, List<RexNode> conditions) {}

  SubQueryJoins(
      RelNode input, AddedExprs added, Estimates estimates, UnaryOperator<RelNode> unnest) {
    this.added = added;
    this.estimates = estimates;
    this.rows = new WidenedRows(input, added, unnest);
  }

  /** The input's columns, and after them those that the joins so far have added. */
  RelNode plan() {
    return rows.plan();
  }

  private Lifting lifting(InnerQuery query) {
    return new Lifting(query.slots(), added, estimates);
  }

  /** Keeps the rows that pass a condition. */
  void require(RexNode condition) {
    RexNode test = condition;
    boolean negated = false;
    while (Expr.operationOf(test) == Operation.Control.NOT) {
      test = ((Expr) test).operand(0);
      negated = !negated;
    }
    MatchJoin.Kind kind = negated ? MatchJoin.Kind.ANTI : MatchJoin.Kind.SEMI;
    RexNode left = InnerQuery.isCandidate(test) ? match((Expr) test, kind, !negated) : null;
    rows.filter(left != null ? left : truthOf(condition));
  }

  /** As {@link #valueOf}, but it may be false where the condition is NULL. */
  private RexNode truthOf(RexNode condition) {
    Operation operation = Expr.operationOf(condition);
    if (operation == Operation.Control.OR) {
      return ((Expr) condition).mapOperands(this::truthOf);
    }
    RexNode mark =
        InnerQuery.isCandidate(condition)
            ? match((Expr) condition, MatchJoin.Kind.MARK, true)
            : null;
    return mark != null ? mark : valueOf(condition);
  }

  /** An expression over the input's row, as one over that of {@link #plan}. */
  RexNode valueOf(RexNode value) {
    if (!Expr.has(value, Expr.Trait.SUB_QUERY)) {
      return value;
    } else if (!InnerQuery.isCandidate(value)) {
      return ((Expr) value).mapOperands(this::valueOf);
    }
    RexNode known = answers.get(value);
    if (known == null) {
      known =
          Exprs.relabel(
              Objects.requireNonNullElse(answer((Expr) value), value), Exprs.typeOf(value));
      answers.put(value, known);
    }
    return known;
  }

  private @Nullable RexNode answer(Expr call) {
    Operation.SubQuery query = (Operation.SubQuery) call.operation();
    boolean isScalar =
        query.reduction() == Operation.Reduction.SCALAR
            || query.reduction() == Operation.Reduction.FIRST;
    InnerQuery inner = InnerQuery.of(call);
    OnlyRow only = query.slots().isEmpty() ? null : onlyRow(inner.unlimited().plan(), inner);
    if (only == null) {
      return isScalar ? firstValue(call, inner) : match(call, MatchJoin.Kind.MARK, false);
    }
    RexNode value =
        isScalar ? only.columns.get(0) : added.allOf(equalities(call, probes(call), only.columns));
    RexNode otherwise = isScalar ? Exprs.constant(null, Exprs.typeOf(value)) : added.truth(false);
    return valueOf(
        only.conditions.isEmpty()
            ? value
            : AddedExprs.choose(Exprs.and(only.conditions), value, otherwise));
  }

  /** Null, with nothing joined, for any other plan. */
  private @Nullable OnlyRow onlyRow(RelNode node, InnerQuery query) {
    if (node instanceof Grouping grouping && grouping.keys.isEmpty()) {
      Lifted input = lifting(query).lift(grouping.input());
      List<RexNode> columns = input == null ? null : aggregates(input, grouping, query);
      return columns == null ? null : new OnlyRow(columns, new ArrayList<>());
    }
    OnlyRow input =
        node instanceof Project || node instanceof Filter ? onlyRow(node.getInput(0), query) : null;
    if (input == null) {
      return null;
    }
    List<RexNode> own =
        Exprs.map(Plans.expressions(node), value -> query.bind(value, input.columns));
    if (node instanceof Filter) {
      input.conditions.addAll(own);
    }
    return node instanceof Filter ? input : new OnlyRow(own, input.conditions);
  }

  /** Joins each outer row to its group, and gives the columns of a grouping that has no keys. */
  private @Nullable List<RexNode> aggregates(Lifted input, Grouping grouping, InnerQuery query) {
    Lifted groups = lifting(query).group(input, grouping);
    if (groups == null || !hasTie(groups, query)) {
      return null;
    }
    WidenedRows.Pairing pairing = rows.new Pairing(query, groups);
    pairing.join(JoinRelType.LEFT);
    RexNode padded = added.isNull(pairing.keys.get(0));
    List<RexNode> columns = new ArrayList<>(List.of(Exprs.internal(0)));
    for (AggregateUse use : ((Grouping) groups.plan()).aggregates) {
      columns.add(added.orEmpty(pairing.columns.get(columns.size()), padded, use, input.plan()));
    }
    return columns;
  }

  /** Without one a join compares every pair of rows, where the sub-query may have used an index. */
  private static boolean hasTie(Lifted lifted, InnerQuery query) {
    return lifted.conditions().stream()
        .anyMatch(condition -> Lifted.Tie.of(condition, query.slots()) != null);
  }

  private @Nullable RexNode firstValue(Expr call, InnerQuery query) {
    boolean mustBeAlone =
        ((Operation.SubQuery) call.operation()).reduction() == Operation.Reduction.SCALAR
            && query.limit() != 1;
    RelNode plan = query.unlimited().plan();
    List<AggregateUse> uses = new ArrayList<>(List.of(added.first(Plans.column(plan, 0))));
    if (mustBeAlone) {
      uses.add(added.countRows());
    }
    Lifted input = lifting(query).lift(plan);
    List<RexNode> columns =
        input == null
            ? null
            : aggregates(
                input, new Grouping(plan, List.of(), List.of(ImmutableBitSet.of()), uses), query);
    if (columns == null || !mustBeAlone) {
      return columns == null ? null : columns.get(1);
    }
    DataType count = Exprs.typeOf(columns.get(2));
    RexNode several =
        added.compare(
            Comparison.GREATER,
            count.ordering(Collation.DEFAULT),
            columns.get(2),
            Exprs.constant(1L, count));
    // The sub-query itself then raises the error.
    return AddedExprs.choose(several, call, columns.get(1));
  }

  private static List<RexNode> probes(Expr call) {
    return call.getOperands()
        .subList(0, ((Operation.SubQuery) call.operation()).orderings().size());
  }

  private List<RexNode> equalities(Expr call, List<RexNode> probes, List<RexNode> members) {
    List<RexNode> equalities = new ArrayList<>();
    for (Ordering ordering : ((Operation.SubQuery) call.operation()).orderings()) {
      int at = equalities.size();
      equalities.add(added.compare(Comparison.EQUAL, ordering, probes.get(at), members.get(at)));
    }
    return equalities;
  }

  /**
   * Joins for EXISTS or IN. Gives the answer for a mark, and else what the remaining rows must
   * still pass. Null, with nothing joined, if it cannot.
   *
   * @param nullIsFalse whether the caller does not tell the two apart
   */
  private @Nullable RexNode match(Expr call, MatchJoin.Kind kind, boolean nullIsFalse) {
    Operation.Reduction reduction = ((Operation.SubQuery) call.operation()).reduction();
    boolean exists = reduction == Operation.Reduction.EXISTS;
    InnerQuery query = exists ? InnerQuery.of(call).unlimited() : InnerQuery.of(call);
    Lifted lifted =
        exists || reduction == Operation.Reduction.IN ? lifting(query).lift(query.plan()) : null;
    if (lifted == null) {
      return null;
    }
    boolean twoValued = exists || nullIsFalse;
    boolean uncorrelated = query.slots().isEmpty();
    boolean hashesMembers = !exists && (twoValued || (uncorrelated && probes(call).size() == 1));
    if (!hasTie(lifted, query)
        && (!hashesMembers || lifted.columns().stream().anyMatch(lifting(query)::isCorrelated))) {
      return null;
    }
    List<RexNode> probes = Exprs.map(probes(call), probe -> rows.harmless(valueOf(probe)));
    if (twoValued) {
      return matchEqual(call, probes, rows.new Pairing(query, lifted), kind);
    } else if (kind == MatchJoin.Kind.ANTI && !uncorrelated) {
      return matchPossible(call, probes, rows.new Pairing(query, lifted), kind);
    }
    RexNode found = matchEqual(call, probes, rows.new Pairing(query, lifted), kind);
    RexNode possible =
        uncorrelated
            ? meetsNull(probes.get(0), query.plan())
            : matchPossible(call, probes, rows.new Pairing(query, lifted), kind);
    return kind == MatchJoin.Kind.ANTI
        ? Exprs.not(possible)
        : AddedExprs.choose(
            found,
            added.truth(true),
            AddedExprs.choose(possible, added.truth(null), added.truth(false)));
  }

  private RexNode matchEqual(
      Expr call, List<RexNode> probes, WidenedRows.Pairing pairing, MatchJoin.Kind kind) {
    pairing.conditions.addAll(equalities(call, probes, pairing.columns));
    return pairing.match(kind);
  }

  /** Looks for a member that differs from the probe in no column but by a NULL. */
  private RexNode matchPossible(
      Expr call, List<RexNode> probes, WidenedRows.Pairing pairing, MatchJoin.Kind kind) {
    List<RexNode> equalities = equalities(call, probes, pairing.columns);
    for (int i = 0; i < probes.size(); i++) {
      pairing.conditions.add(
          Exprs.or(
              List.of(
                  equalities.get(i),
                  added.isNull(probes.get(i)),
                  added.isNull(pairing.columns.get(i)))));
    }
    return pairing.match(kind);
  }

  /** Whether looking a value up among some members compares with a NULL. */
  private RexNode meetsNull(RexNode probe, RelNode members) {
    RelNode nulls = Plans.filter(members, List.of(added.isNull(Plans.column(members, 0))));
    return AddedExprs.choose(
        added.isNull(probe), added.exists(members), added.exists(Unnesting.tidy(nulls)));
  }

  /** Joins the right input of a LATERAL join, and gives its columns; null if it cannot. */
  @Nullable List<RexNode> lateral(LateralJoin join) {
    InnerQuery query = new InnerQuery(join.getInput(1), join.slots, join.values);
    OnlyRow only =
        join.condition.isAlwaysTrue() && !Plans.contains(query.plan(), SubQueryJoins::filtersGroups)
            ? onlyRow(query.plan(), query)
            : null;
    if (only != null) {
      return only.columns;
    }
    Lifted lifted = lifting(query).lift(query.plan());
    if (lifted == null
        || !hasTie(lifted, query)
        || (join.outer && !lifted.columns().stream().allMatch(RexInputRef.class::isInstance))) {
      return null;
    }
    WidenedRows.Pairing pairing = rows.new Pairing(query, lifted);
    List<RexNode> both = Plans.columns(join.input());
    both.addAll(pairing.columns);
    pairing.conditions.addAll(Exprs.conjuncts(Exprs.substitute(join.condition, both)));
    pairing.join(join.outer ? JoinRelType.LEFT : JoinRelType.INNER);
    return pairing.columns;
  }

  private static boolean filtersGroups(RelNode node) {
    return node instanceof Filter && Plans.contains(node, Grouping.class::isInstance);
  }
}
