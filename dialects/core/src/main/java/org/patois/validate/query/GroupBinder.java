package org.patois.validate.query;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Sorting;
import org.patois.profile.Switch;
import org.patois.syntax.Queries;
import org.patois.syntax.RowConstructor;
import org.patois.syntax.Select;
import org.patois.syntax.Star;
import org.patois.type.PseudoTypes;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.expression.AggregateBinder;
import org.patois.validate.expression.NameBinder;
import org.patois.validate.expression.WindowBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;

/** Validates GROUP BY, and rewrites what follows it in terms of the groups. */
final class GroupBinder extends ScopedBinder {
  private static final int MAX_CUBE = 12;
  private static final int MAX_SETS = 4096;

  private final SelectList list;
  private final List<Key> keys = new ArrayList<>();
  private final List<AggregateUse> aggregates = new ArrayList<>();

  /** The keys whose equal values may differ, as 1 and 1.0 do. */
  private final Set<Key> varying = new HashSet<>();

  /** The keys that were written without COLLATE. */
  private final Set<RexNode> uncollated = new HashSet<>();

  private List<ImmutableBitSet> sets;
  private int terms;

  /** The select item that is being rewritten, for the place of an error. */
  private @Nullable SqlNode item;

  GroupBinder(Scope scope, Select select, SelectList list) {
    super(scope.in(Clause.GROUP_BY));
    this.list = list;
    sets = List.of(ImmutableBitSet.of());
    for (SqlNode term : select.getGroup() == null ? List.<SqlNode>of() : select.getGroup()) {
      List<ImmutableBitSet> factor = Binding.within(term, () -> setsOf(term));
      if ((long) sets.size() * factor.size() > MAX_SETS) {
        throw SqlState.STATEMENT_TOO_COMPLEX.error(
            "too many grouping sets present (maximum %d)", MAX_SETS);
      }
      sets = sets.stream().flatMap(set -> factor.stream().map(set::union)).toList();
    }
    sets = select.hasDistinctGroupingSets() ? sets.stream().distinct().toList() : sets;
  }

  private List<ImmutableBitSet> setsOf(SqlNode term) {
    if (!(term instanceof Queries.GroupingSets sets)) {
      return List.of(keysOf(term));
    } else if (term.getKind() == SqlKind.GROUPING_SETS) {
      return sets.elements().stream().flatMap(set -> setsOf(set).stream()).toList();
    }
    boolean cube = term.getKind() == SqlKind.CUBE;
    List<ImmutableBitSet> units = sets.elements().stream().map(this::keysOf).toList();
    if (cube && units.size() > MAX_CUBE) {
      throw SqlState.TOO_MANY_COLUMNS.error("CUBE is limited to %d elements", MAX_CUBE);
    }
    List<ImmutableBitSet> result = new ArrayList<>(List.of(ImmutableBitSet.of()));
    for (ImmutableBitSet unit : units) {
      result.addAll(0, (cube ? result : result.subList(0, 1)).stream().map(unit::union).toList());
    }
    return result;
  }

  private ImmutableBitSet keysOf(SqlNode term) {
    if (!binding.has(Habit.GROUP_BY_ROW_IS_ONE_VALUE)
        && term instanceof RowConstructor row
        && !row.isExplicit()) {
      return ImmutableBitSet.union(row.fields().stream().map(this::keysOf).toList());
    } else if (binding.has(Habit.GROUP_BY_EXPANDS_STAR) && term instanceof Star star) {
      return ImmutableBitSet.of(
          new NameBinder(scope)
              .expand(star).stream().map(column -> keyIndex(column.value())).toList());
    }
    return ImmutableBitSet.of(keyIndex(list.term(scope, term, "GROUP BY", terms++)));
  }

  private int keyIndex(Typed value) {
    List<RexNode> written = List.of(value.rex());
    if (Expr.has(value.rex(), Expr.Trait.WINDOW)) {
      throw binding.error(
          Problem.MISPLACED_WINDOW, "GROUP BY", AggregateBinder.nameOfFirst(written));
    } else if (Expr.has(value.rex(), Expr.Trait.AGGREGATE)) {
      throw binding.error(Problem.AGGREGATE_IN_GROUP_BY, "GROUP BY");
    }
    Key key = typing.key(value);
    if (!keys.contains(key)) {
      keys.add(key);
    }
    if (!value.derivation().isExplicit()) {
      uncollated.add(key.value());
    }
    if (!binding.rules.selects().hasOneSpelling(value, key, scope.frame().source().plan())) {
      varying.add(key);
    }
    return keys.indexOf(key);
  }

  /** Like a bare column, a key whose equal values differ comes from the row of min() or max(). */
  private boolean followsExtreme(Key key) {
    return varying.contains(key)
        && binding.profile.has(Switch.BARE_COLUMNS)
        && lastExtreme() != null;
  }

  /** Groups the input, applies HAVING, and rewrites the values over the result. */
  RelNode plan(RelNode input, List<RexNode> values, @Nullable RexNode having, List<Key> order) {
    for (int i = 0; i < values.size(); i++) {
      item = i < list.items().size() ? list.items().get(i).source() : null;
      values.set(
          i,
          lacksCollateOfKey(i)
              ? ungrouped((RexInputRef) values.get(i))
              : list.isGrouped(i) ? liftKey(values.get(i)) : lift(values.get(i)));
    }
    item = null;
    List<RexNode> conditions = having == null ? List.of() : Exprs.conjuncts(lift(having));
    List<RexNode> keyValues = new ArrayList<>(Key.values(keys));
    RelNode expanded = SetBinder.plan(typing.groupInput(input, keyValues), keyValues, typing);
    List<Key> inputKeys =
        IntStream.range(0, keys.size()).mapToObj(i -> keys.get(i).with(keyValues.get(i))).toList();
    RelNode plan = Plans.filter(new Grouping(expanded, inputKeys, sets, aggregates), conditions);
    return binding.profile.has(Switch.SORTED_GROUPS) ? Sorting.of(plan, groupOrder(order)) : plan;
  }

  /** Whether a result is a plain column that was grouped, if at all, only under COLLATE. */
  private boolean lacksCollateOfKey(int index) {
    Typed value =
        index < list.items().size() && !binding.has(Habit.COLLATED_KEY_GROUPS_ITS_COLUMN)
            ? list.items().get(index).value()
            : null;
    return value != null
        && value.rex() instanceof RexInputRef
        && !value.derivation().isExplicit()
        && !uncollated.contains(value.rex());
  }

  /** The keys as columns of the result. */
  List<RexNode> keyColumns() {
    return Key.values(groupOrder(List.of()));
  }

  /** Sorted groups borrow the directions of an ORDER BY with as many terms, as ties show. */
  private List<Key> groupOrder(List<Key> order) {
    List<Key> sorted = new ArrayList<>();
    for (Key key : keys) {
      boolean descending = order.size() == keys.size() && order.get(sorted.size()).descending();
      sorted.add(
          new Key(
              new RexInputRef(sorted.size(), key.value().getType()),
              key.ordering(),
              descending,
              key.nullsFirst() != descending));
    }
    return sorted;
  }

  /**
   * A result column that GROUP BY names is the key itself, even a constant one, which a grouping
   * set may leave out.
   */
  private RexNode liftKey(RexNode value) {
    int key = Key.values(keys).indexOf(value);
    return key < 0 || value instanceof RexInputRef || (Exprs.isConstant(value) && sets.size() == 1)
        ? lift(value)
        : new RexInputRef(key, value.getType());
  }

  private RexNode lift(RexNode value) {
    return Exprs.replace(
        value,
        part -> {
          int key = Key.values(keys).indexOf(part);
          if (key >= 0 && !Exprs.isConstant(part) && !followsExtreme(keys.get(key))) {
            return new RexInputRef(key, part.getType());
          }
          if (!(Expr.operationOf(part) instanceof Operation.Pending pending)) {
            return part instanceof RexInputRef column ? ungrouped(column) : null;
          }
          if (pending.use() instanceof WindowBinder.Pending call) {
            return Expr.of(new Operation.Pending(true, call.map(this::lift)), Exprs.typeOf(part));
          }
          AggregateUse use = (AggregateUse) pending.use();
          return use.call().routine().name().equals(AggregateBinder.GROUPING)
              ? grouping(use)
              : column(use.mapDirect(this::liftDirect));
        });
  }

  private RexNode liftDirect(RexNode argument) {
    RexNode lifted = lift(argument);
    if (Exprs.columns(lifted).length() > keys.size()) {
      throw SqlState.GROUPING_ERROR.error(
          "direct arguments of an ordered-set aggregate must use only grouped columns");
    }
    return lifted;
  }

  private RexNode column(AggregateUse use) {
    int index = Expr.anyHas(use.expressions(), Expr.Trait.VOLATILE) ? -1 : aggregates.size() - 1;
    // Names tell most uses apart, and sooner than a record's equality does.
    String name = use.call().routine().name();
    while (index >= 0
        && !(aggregates.get(index).call().routine().name().equals(name)
            && aggregates.get(index).equals(use))) {
      index--;
    }
    if (index < 0) {
      index = aggregates.size();
      aggregates.add(use);
    }
    return new RexInputRef(keys.size() + 1 + index, use.type());
  }

  private RexNode grouping(AggregateUse use) {
    List<RexNode> arguments =
        new ArrayList<>(List.of(new RexInputRef(keys.size(), PseudoTypes.ANY)));
    for (ImmutableBitSet set : sets) {
      int mask = 0;
      for (RexNode argument : use.arguments()) {
        int key = Key.values(keys).indexOf(argument);
        if (key < 0) {
          throw SqlState.GROUPING_ERROR.error(
              "arguments to GROUPING must be grouping expressions of the associated query level");
        }
        mask = mask << 1 | (set.get(key) ? 0 : 1);
      }
      arguments.add(
          Exprs.constant(
              use.type().parse(Integer.toString(mask), binding.environment.session()), use.type()));
    }
    return typing.intrinsic(AggregateBinder.GROUPING, use.type(), arguments);
  }

  private RexNode ungrouped(RexInputRef column) {
    if (binding.profile.has(Switch.BARE_COLUMNS)) {
      return column(atExtreme(column));
    }
    for (Range range : scope.frame().source().ranges()) {
      for (Attribute attribute : range.attributes()) {
        if (attribute.value().rex().equals(column)) {
          if (!isDeterminedByKeys(range)) {
            SqlError error =
                binding.error(Problem.UNGROUPED_COLUMN, range.name(), attribute.name());
            SqlNode use =
                Binding.find(
                    item,
                    node ->
                        node instanceof SqlIdentifier name
                            && Util.last(name.names).equals(attribute.name()));
            throw item == null ? error : Binding.at(use == null ? item : use, error);
          }
          return column(first(column));
        }
      }
    }
    if (Exprs.typeOf(column).is(typing.bool())
        && scope.frame().source().ranges().stream()
            .anyMatch(range -> column.equals(range.presence()))) {
      return column(first(column));
    }
    throw binding.error(Problem.UNGROUPED_COLUMN, "?", "?column?");
  }

  /** Whether every grouping set holds the table's whole primary key. */
  private boolean isDeterminedByKeys(Range range) {
    Index primary = range.object() instanceof TableDefinition table ? table.primaryKey() : null;
    return primary != null
        && !primary.isDeferrable()
        && primary.columns().stream()
            .allMatch(
                position -> {
                  int key =
                      Key.values(keys).indexOf(range.attributes().get(position).value().rex());
                  return key >= 0 && sets.stream().allMatch(set -> set.get(key));
                });
  }

  private AggregateUse first(RexNode column) {
    return AggregateUse.plain(
        (Operation.Invoke) typing.intrinsic("$first", Exprs.typeOf(column), column).operation(),
        List.of(column));
  }

  private @Nullable AggregateUse lastExtreme() {
    return scope.level().aggregates().stream()
        .distinct()
        .filter(use -> Set.of("min", "max").contains(use.call().routine().name()))
        .reduce((earlier, later) -> later)
        .orElse(null);
  }

  /** With min() or max() in the query, a bare column comes from the row that the last one chose. */
  private AggregateUse atExtreme(RexNode column) {
    AggregateUse use = lastExtreme();
    if (use == null) {
      return first(column);
    }
    List<RexNode> arguments =
        List.of(
            column,
            use.arguments().get(0),
            use.filter() == null ? typing.truth(true) : use.filter());
    CallSite site =
        new CallSite(
            "$at_" + use.call().routine().name(),
            Exprs.types(arguments),
            Exprs.typeOf(column),
            use.call().site().collation());
    return AggregateUse.plain(
        new Operation.Invoke(binding.dialect.routines(site.name()).get(0), site, false), arguments);
  }
}
