package org.patois.standard;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.Routine;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Kind;
import org.patois.plan.AggregateUse;
import org.patois.plan.Deduplication;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Sorting;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Value;
import org.patois.standard.unnest.PlanFacts;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** Lowers GROUP BY and DISTINCT. */
final class Aggregates {
  private static final int MOST_SETS = 16;

  private final Lowering lowering;

  Aggregates(Lowering lowering) {
    this.lowering = lowering;
  }

  @Nullable Lowered grouping(Grouping grouping) {
    // Direct arguments are over the group's keys, which Calcite does not give to an aggregate.
    if (!grouping.aggregates.stream().allMatch(PlanFacts::hasFixedDirectArguments)) {
      return null;
    } else if (grouping.sets.size() == 1) {
      return set(grouping, 0);
    } else if (grouping.sets.size() > MOST_SETS || !PlanFacts.isRepeatable(grouping.input())) {
      return null;
    }
    // Calcite's own grouping sets give no grand total for no rows in some releases.
    return new SetOperations(lowering)
        .union(
            IntStream.range(0, grouping.sets.size()).mapToObj(i -> set(grouping, i)).toList(),
            Plans.types(grouping));
  }

  private Lowered set(Grouping grouping, int number) {
    ImmutableBitSet set = grouping.sets.get(number);
    Lowered input =
        lowering.readyFor(Plans.expressions(grouping), lowering.lower(grouping.input()));
    List<Value> keys = new ArrayList<>();
    for (Value key : lowering.scalars.lower(Key.values(grouping.keys), input.columns())) {
      keys.add(
          groupsAsItIs(key, grouping.keys.get(keys.size()).ordering())
              ? key
              : lowering.scalars.own(key));
    }
    Fields fields = new Fields();
    Map<Integer, Integer> keyFields = new HashMap<>();
    for (int key : set) {
      Ordering ordering = grouping.keys.get(key).ordering();
      // In SQL that Calcite writes, a literal key would be read as the position of a column.
      Value value =
          input.isLiteral(keys.get(key)) ? lowering.keys.opaque(keys.get(key)) : keys.get(key);
      keyFields.put(key, fields.indexOf(lowering.keys.forGrouping(value, ordering)));
    }
    int keyCount = Set.copyOf(keyFields.values()).size();
    AggregateCalls calls = new AggregateCalls(lowering, input, fields);
    List<Integer> results = grouping.aggregates.stream().map(calls::add).toList();
    RelNode aggregate = calls.aggregate(keyCount);

    RelDataType row = aggregate.getRowType();
    List<Value> columns = new ArrayList<>();
    for (Key key : grouping.keys) {
      Integer field = keyFields.get(columns.size());
      Value value = keys.get(columns.size());
      columns.add(
          field == null
              ? lowering.scalars.lower(Exprs.constant(null, value.type()), List.of())
              : value.hosted()
                  ? value.from(RexInputRef.of(field, row))
                  : lowering.keys.ofGroup(
                      RexInputRef.of(field, row), value.type(), key.ordering()));
    }
    columns.add(lowering.scalars.lower(Exprs.internal(number), List.of()));
    for (int i = 0; i < results.size(); i++) {
      columns.add(
          calls.result(
              results.get(i),
              RexInputRef.of(keyCount + results.get(i), row),
              grouping.aggregates.get(i).type()));
    }
    return new Lowered(aggregate, List.of()).project(columns);
  }

  /** A host's integers are widened once for each group, and not in a projection of each row. */
  private boolean groupsAsItIs(Value key, Ordering ordering) {
    return lowering.border.isOnlyRun()
        && CalciteTypes.kind(key.rex().getType()) == Kind.INTEGER
        && Carriers.equatesAlike(key.type(), ordering);
  }

  /** Groups by the keys, and takes any other column from the first row of its group. */
  @Nullable Lowered deduplication(Deduplication distinct) {
    RelNode input = distinct.input();
    if (distinct.keys.isEmpty()
        || PlanFacts.mayBeEndless(input)
        || (PlanFacts.isOrdered(input) && !(input instanceof Sorting))) {
      return null;
    }
    List<RexNode> keys = Key.values(distinct.keys);
    List<AggregateUse> firsts = new ArrayList<>();
    List<Integer> places = new ArrayList<>();
    for (RexNode column : Plans.columns(input)) {
      if (keys.contains(column)) {
        places.add(keys.indexOf(column));
      } else {
        firsts.add(first(column, input instanceof Sorting sort ? sort.keys : List.of()));
        places.add(keys.size() + firsts.size());
      }
    }
    if (!firsts.isEmpty()) {
      lowering.keepsFirstRowsOf(input);
    }
    RelNode groups =
        new Grouping(input, distinct.keys, List.of(ImmutableBitSet.range(keys.size())), firsts);
    RelNode rows =
        Plans.project(groups, places.stream().map(place -> Plans.column(groups, place)).toList());
    // Groups come in no order, so one that the rows had is made again.
    return lowering.lower(input instanceof Sorting sort ? Sorting.of(rows, sort.keys) : rows);
  }

  /** It has the order itself, since a database's grouping need not keep that of its input. */
  private AggregateUse first(RexNode column, List<Key> order) {
    DataType type = Exprs.typeOf(column);
    Routine routine = lowering.dialect.routines("$first").get(0);
    CallSite site = new CallSite(routine.name(), List.of(type), type, Collation.DEFAULT);
    return new AggregateUse(
        new Operation.Invoke(routine, site, false),
        List.of(column),
        null,
        List.of(),
        order,
        List.of());
  }
}
