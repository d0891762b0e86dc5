package org.patois.execution;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Slot;
import org.patois.session.Session;

/**
 * Hash aggregation. Groups come in the order of their first rows, one grouping set after another.
 */
final class GroupOperator implements Searchable {
  private final Searchable input;
  private final Keys keys;
  private final List<ImmutableBitSet> sets;
  private final List<Aggregation> aggregations;

  private final Set<Slot> slots;

  /** Empty; or for each min or max, a way to its row. */
  private final List<WalkedInput> walks;

  /** The column of the first of those. Any others follow it. */
  private final int extreme;

  GroupOperator(Grouping grouping, PlanCompiler compiler) {
    input = Searchable.of(compiler.compile(grouping.input()));
    keys = new Keys(grouping.keys, compiler);
    sets = grouping.sets;
    aggregations = grouping.aggregates.stream().map(use -> new Aggregation(use, compiler)).toList();

    slots = Wanted.slotsOf(grouping);
    walks = grouping.walks.stream().map(walk -> new WalkedInput(walk, input, compiler)).toList();
    extreme =
        1
            + Iterables.indexOf(
                grouping.aggregates, use -> !use.call().routine().name().startsWith("$"));
  }

  @Override
  public Rows open(Execution execution) {
    return Rows.later(
        () ->
            walks.isEmpty()
                ? results(accumulate(input.open(execution), execution), execution)
                : Rows.of(Collections.singletonList(extremes(execution))));
  }

  @Override
  public Reading read(Execution execution, Wanted wanted) {
    if (keys.keys.isEmpty()) {
      return new Reading(Reading.UNKNOWN, Reading.UNKNOWN, () -> open(execution));
    }
    Reading rows = input.read(execution, wanted);
    return rows.with(
        () -> {
          if (wanted.narrows(slots) && rows.size() < rows.whole()) {
            return Rows.later(() -> results(accumulate(rows.open(), execution), execution));
          }
          wanted.charge(rows.size());
          return open(execution);
        });
  }

  /** The one result row. The first batch in which a min or max finds a value has its answer. */
  private @Nullable Object[] extremes(Execution execution) {
    Function<Rows, @Nullable Object[]> aggregate =
        rows -> finish(accumulate(rows, execution).get(0), execution);
    boolean followed = walks.size() < aggregations.size();
    @Nullable Object[] result = new Object[1 + aggregations.size()];
    result[0] = 0;
    for (int i = 0; i < walks.size(); i++) {
      WalkedInput.Run walk = walks.get(i).start(1, execution);
      @Nullable Object[] row = walk.next(aggregate);
      while (row != null && row[extreme + i] == null && !walk.wasWhole()) {
        row = walk.next(aggregate);
      }
      if (followed || walk.wasWhole()) {
        // Without any value, the columns that follow still come from some row.
        return row != null ? row : aggregate.apply(input.open(execution));
      }
      result[extreme + i] = row == null ? null : row[extreme + i];
    }
    return result;
  }

  private Rows results(List<@Nullable Object[]> groups, Execution execution) {
    return Rows.of(groups).map(group -> finish(group, execution));
  }

  /** Each group as its result row, with the states where the results will be. */
  private List<@Nullable Object[]> accumulate(Rows rows, Execution execution) {
    int first = keys.keys.size() + 1;
    if (first == 1 && sets.size() == 1) {
      @Nullable Object[] group = newGroup(Evaluator.NO_ROW, 0, execution.session());
      rows.forEach(row -> add(group, row, execution));
      return Collections.singletonList(group);
    }
    List<Map<Object, @Nullable Object[]>> groups = new ArrayList<>();
    sets.forEach(set -> groups.add(new LinkedHashMap<>()));
    rows.forEach(
        row -> {
          @Nullable Object[] values = keys.values(row, execution);
          for (int set = 0; set < sets.size(); set++) {
            add(find(groups.get(set), values, set, execution.session()), row, execution);
          }
        });
    List<@Nullable Object[]> result = new ArrayList<>();
    for (int set = 0; set < sets.size(); set++) {
      if (sets.get(set).isEmpty()) {
        find(groups.get(set), new Object[first - 1], set, execution.session());
      }
      result.addAll(groups.get(set).values());
    }
    return result;
  }

  private void add(@Nullable Object[] group, @Nullable Object[] row, Execution execution) {
    int first = keys.keys.size() + 1;
    for (int i = 0; i < aggregations.size(); i++) {
      aggregations.get(i).add(requireNonNull(group[first + i]), row, execution);
    }
  }

  private @Nullable Object[] find(
      Map<Object, @Nullable Object[]> groups, @Nullable Object[] all, int set, Session session) {
    @Nullable Object[] values = sets.size() == 1 ? all : all.clone();
    for (int i = 0; sets.size() > 1 && i < values.length; i++) {
      values[i] = sets.get(set).get(i) ? values[i] : null;
    }
    return groups.computeIfAbsent(
        Key.hash(keys.keys, values), key -> newGroup(values, set, session));
  }

  private @Nullable Object[] newGroup(@Nullable Object[] values, int set, Session session) {
    @Nullable Object[] group = Arrays.copyOf(values, values.length + 1 + aggregations.size());
    group[values.length] = set;
    for (int i = 0; i < aggregations.size(); i++) {
      group[values.length + 1 + i] = aggregations.get(i).start(session);
    }
    return group;
  }

  private @Nullable Object[] finish(@Nullable Object[] group, Execution execution) {
    int first = keys.keys.size() + 1;
    for (int i = 0; i < aggregations.size(); i++) {
      group[first + i] =
          aggregations.get(i).finish(requireNonNull(group[first + i]), group, execution);
    }
    return group;
  }
}
