package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.session.Session;

/**
 * Hash aggregation. Groups come in the order of their first rows, one grouping set after another.
 */
final class GroupOperator implements Operator {
  private final Operator input;
  private final Keys keys;
  private final List<ImmutableBitSet> sets;
  private final List<Aggregation> aggregations;
  private final Fusion fusion;

  GroupOperator(Grouping grouping, PlanCompiler compiler) {
    input = compiler.compile(grouping.input());
    keys = new Keys(grouping.keys, compiler);
    sets = grouping.sets;
    aggregations = grouping.aggregates.stream().map(use -> new Aggregation(use, compiler)).toList();
    fusion = new Fusion(grouping, compiler);
  }

  private List<@Nullable Object[]> groups(Execution execution) {
    List<@Nullable Object[]> groups =
        fusion.groups(values -> newGroup(values, 0, execution.session()), execution);
    return groups != null ? groups : accumulate(execution);
  }

  @Override
  public Rows open(Execution execution) {
    return Rows.later(() -> Rows.of(groups(execution)).map(group -> finish(group, execution)));
  }

  /** Each group as its result row, with the states where the results will be. */
  private List<@Nullable Object[]> accumulate(Execution execution) {
    int first = keys.keys.size() + 1;
    List<Map<Object, @Nullable Object[]>> groups = new ArrayList<>();
    sets.forEach(set -> groups.add(new LinkedHashMap<>()));
    input
        .open(execution)
        .forEach(
            row -> {
              @Nullable Object[] values = keys.values(row, execution);
              for (int set = 0; set < sets.size(); set++) {
                @Nullable Object[] group = find(groups.get(set), values, set, execution.session());
                for (int i = 0; i < aggregations.size(); i++) {
                  aggregations.get(i).add(requireNonNull(group[first + i]), row, execution);
                }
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
