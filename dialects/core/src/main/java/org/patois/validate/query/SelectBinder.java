package org.patois.validate.query;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Deduplication;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.plan.Sorting;
import org.patois.syntax.Select;
import org.patois.syntax.SortKey;
import org.patois.syntax.WindowSpec;
import org.patois.type.DataType;
import org.patois.typing.ResultUse;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.expression.WindowBinder;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Level;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** Validates one SELECT, with the ORDER BY and LIMIT that apply to it. */
final class SelectBinder {
  private final Scope outer;
  private final Binding binding;
  private final Typing typing;
  private final Select select;
  private final List<@Nullable DataType> desired;
  private final Level level;

  /** The result columns, then whatever else is sorted by. Each stage rewrites them. */
  private final List<RexNode> values = new ArrayList<>();

  SelectBinder(Scope outer, Select select, List<@Nullable DataType> desired) {
    this.desired = desired;
    this.outer = outer;
    this.binding = outer.binding;
    this.typing = binding.typing;
    this.select = select;
    this.level = new Level(select);
  }

  Query bind(@Nullable SqlOrderBy tail, ResultUse use) {
    Scope scope = outer.over(source(), level, Clause.SELECT);
    select.getWindowList().forEach(window -> new WindowBinder(scope).declare((WindowSpec) window));
    SelectList list = new SelectList(scope, select.items(), desired);
    if (allows(use, list, tail)) {
      list.handOver(use);
    }
    values.addAll(list.values());
    boolean aggregatesInList = !level.aggregates().isEmpty();
    RelNode plan =
        Plans.filter(
            scope.frame().source().plan(),
            FromBinder.conditions(scope.in(Clause.WHERE), select.getWhere()));
    int beforeHaving = level.aggregates().size();
    SqlNode havingClause = select.getHaving();
    RexNode having =
        havingClause == null
            ? null
            : scope.in(Clause.HAVING).expressions().condition(havingClause, "HAVING");
    int inHaving = level.aggregates().size() - beforeHaving;
    List<Key> order =
        order(scope, list, tail == null ? List.of() : tail.orderList, aggregatesInList);
    // Bare columns follow the last min() or max(), and for that HAVING counts as after ORDER BY.
    level.moveAggregatesLast(beforeHaving, inHaving);
    List<Key> distinctOn = distinctOn(scope, list, order);
    if (select.getGroup() == null && !aggregatesInList) {
      binding.rules.selects().checkLateAggregates(having != null, level, binding);
    }
    return finish(
        groupsAndWindows(plan, scope, list, having, order), scope, list, order, distinctOn, tail);
  }

  /** Whether the results reach their reader directly, without being stored or sorted first. */
  private boolean allows(ResultUse use, SelectList list, @Nullable SqlOrderBy tail) {
    if (use == ResultUse.COPIED
        || select.getGroup() != null
        || Expr.anyHas(list.values(), Expr.Trait.WINDOW)) {
      return false;
    }
    boolean oneRow = !level.aggregates().isEmpty() || select.getFrom() == null;
    return use == ResultUse.INLINED
        ? !oneRow && !select.isDistinct() && tail == null
        : oneRow || tail == null || tail.orderList.isEmpty();
  }

  private Source source() {
    SqlNode from = select.getFrom();
    return from == null ? Source.unit(binding.cluster) : new FromBinder(outer, level).bind(from);
  }

  private List<Key> order(
      Scope scope, SelectList list, List<SqlNode> terms, boolean aggregatesInList) {
    int before = level.aggregates().size();
    List<Key> order = new ArrayList<>();
    for (SqlNode term : terms) {
      SortKey key = SortKey.of(term);
      Typed value = list.term(scope.in(Clause.ORDER_BY), key.value(), "ORDER BY", order.size());
      typing.checkSortable(value);
      if (select.isDistinct()
          && !binding.has(Habit.DISTINCT_SORTS_BY_ANY_VALUE)
          && list.items().stream()
              .noneMatch(
                  item ->
                      item.value().rex().equals(value.rex())
                          && item.value().collation().equals(value.collation()))) {
        throw Binding.at(
            term,
            SqlState.INVALID_COLUMN_REFERENCE.error(
                "for SELECT DISTINCT, ORDER BY expressions must appear in select list"));
      }
      order.add(sortKey(value, key.descending, key.nullsFirst));
    }
    boolean withoutTables = select.getFrom() == null;
    if (binding.has(Habit.ONE_ROW_SKIPS_SORT_KEYS)
        && select.getGroup() == null
        && (withoutTables || aggregatesInList)) {

      order.clear();
      values.subList(list.items().size(), values.size()).clear();
      if (withoutTables) {
        level.forgetAggregatesFrom(before);
      }
    }
    return order;
  }

  private RelNode groupsAndWindows(
      RelNode input, Scope scope, SelectList list, @Nullable RexNode having, List<Key> order) {
    int needed = values.size();
    values.addAll(new WindowBinder(scope).declaredKeys());
    if (level.isRecursive() && !level.aggregates().isEmpty()) {
      throw binding.error(Problem.RECURSION_AGGREGATES);
    }
    GroupBinder groups =
        select.getGroup() != null || having != null || !level.aggregates().isEmpty()
            ? new GroupBinder(scope, select, list)
            : null;
    RelNode plan = groups == null ? input : groups.plan(input, values, having, order);
    List<RexNode> keys = Exprs.map(Key.values(order), key -> Exprs.substitute(key, values));
    keys.addAll(groups == null ? List.of() : groups.keyColumns());
    keys.addAll(values.subList(select.isDistinct() ? 0 : needed, values.size()));
    values.subList(needed, values.size()).clear();
    return WindowPlanner.plan(plan, values, keys, binding);
  }

  /** Computes the values, and applies DISTINCT, ORDER BY and LIMIT. */
  private Query finish(
      RelNode input,
      Scope scope,
      SelectList list,
      List<Key> order,
      List<Key> distinctOn,
      @Nullable SqlOrderBy tail) {
    boolean ordered = tail != null && !tail.orderList.isEmpty();
    UnaryOperator<RelNode> limit =
        rows ->
            tail == null
                ? rows
                : QueryBinder.limit(
                    rows, tail, order, binding.has(Habit.LIMIT_SEES_NO_COLUMNS) ? outer : scope);

    boolean limitsFirst =
        binding.has(Habit.OFFSET_SKIPS_BEFORE_COMPUTING)
            && tail != null
            && tail.offset != null
            && !ordered
            && !select.isDistinct();
    RelNode plan = limitsFirst ? limit.apply(input) : input;
    List<RexNode> postponed = ordered ? postpone(plan, order, !distinctOn.isEmpty()) : List.of();
    plan = Plans.project(SetBinder.plan(plan, values, typing), values);
    Query query =
        new Query(
            plan, list.outputs(select.isDistinct()), List.of(term -> match(scope, list, term)));
    if (select.isDistinct()) {

      plan = new Deduplication(plan, query.values().stream().map(typing::key).toList());
    }
    plan = Sorting.of(plan, order);
    plan = distinctOn.isEmpty() ? plan : new Deduplication(plan, distinctOn);
    if (!select.locks().isEmpty()) {
      plan = LockBinder.bind(plan, select, tail, level, binding);
    }
    plan =
        postponed.isEmpty()
            ? plan
            : Plans.project(SetBinder.plan(plan, postponed, typing), postponed);
    plan = limitsFirst ? plan : limit.apply(plan);
    return query.with(Plans.project(plan, Typed.rexes(query.values())));
  }

  /**
   * Some values that nothing sorts by wait for the sort: sets, until DISTINCT ON has picked its
   * rows, and in some engines volatile calls, so that nextval counts in order. Carries the input
   * along for them, and returns the values to compute then; none if nothing waits.
   */
  private List<RexNode> postpone(RelNode input, List<Key> order, boolean picksRows) {
    BitSet sorted = Exprs.columns(Key.values(order));
    boolean sets =
        picksRows
            && sorted.stream().noneMatch(i -> Expr.has(values.get(i), Expr.Trait.RETURNS_SET));
    boolean calls = binding.has(Habit.VOLATILE_CALLS_WAIT_FOR_SORT) && !select.isDistinct();
    IntPredicate waits =
        i ->
            Expr.has(values.get(i), Expr.Trait.RETURNS_SET)
                ? sets
                : calls && !sorted.get(i) && Expr.has(values.get(i), Expr.Trait.VOLATILE);
    List<RexNode> later = new ArrayList<>();
    if (IntStream.range(0, values.size()).anyMatch(waits)) {
      for (int i = 0; i < values.size(); i++) {
        RexNode value = values.get(i);
        boolean waiting = waits.test(i);
        later.add(
            waiting ? Exprs.shift(value, values.size()) : new RexInputRef(i, value.getType()));
        values.set(i, waiting ? Exprs.constant(null, Exprs.typeOf(value)) : value);
      }
      values.addAll(Plans.columns(input));
    }
    return later;
  }

  /** A key over the projected row, to which the value is added if it is not there. */
  private Key sortKey(Typed value, boolean descending, @Nullable Boolean nullsFirst) {
    if (!values.contains(value.rex())) {
      values.add(value.rex());
    }
    return typing.key(
        value.with(new RexInputRef(values.indexOf(value.rex()), value.type())),
        descending,
        nullsFirst);
  }

  private List<Key> distinctOn(Scope scope, SelectList list, List<Key> order) {
    List<Key> keys = new ArrayList<>();
    for (SqlNode term : select.distinctOn()) {
      keys.add(
          sortKey(
              list.term(scope.in(Clause.ORDER_BY), term, "DISTINCT ON", keys.size()), false, null));
    }
    Set<RexNode> unsorted = new HashSet<>(Key.values(keys));
    for (Key key : order) {
      if (!unsorted.isEmpty() && !Key.values(keys).contains(key.value())) {
        throw SqlState.INVALID_COLUMN_REFERENCE.error(
            "SELECT DISTINCT ON expressions must match initial ORDER BY expressions");
      }
      unsorted.remove(key.value());
    }
    keys.stream()
        .filter(
            key -> unsorted.contains(key.value()) && !binding.has(Habit.DISTINCT_ON_DOES_NOT_SORT))
        .forEach(order::add);
    return keys;
  }

  private int match(Scope scope, SelectList list, SqlNode term) {
    int named = list.byName(term, "ORDER BY");
    try {
      return named >= 0
          ? named
          : list.byValue(term, scope.in(Clause.ORDER_BY).expressions().settled(term).rex());
    } catch (SqlError e) {
      // The term names something that only another arm of the compound has.
      return -1;
    }
  }
}
