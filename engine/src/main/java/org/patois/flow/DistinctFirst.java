package org.patois.flow;

import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.patois.plan.AggregateUse;
import org.patois.plan.Deduplication;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Plans;

/**
 * Where all aggregates are DISTINCT of the same values, drops the repeats below the grouping.
 * Unlike the states of such aggregates, those of both steps can be merged, so threads can share
 * them.
 */
final class DistinctFirst {
  private DistinctFirst() {}

  /** The grouping itself where that does not apply. */
  static Grouping apply(Grouping grouping) {
    AggregateUse first = Iterables.getFirst(grouping.aggregates, null);
    if (first == null
        || first.distinct().isEmpty()
        || !grouping.sets.equals(List.of(ImmutableBitSet.range(grouping.keys.size())))
        || !grouping.aggregates.stream().allMatch(use -> takesSameRows(use, first))) {
      return grouping;
    }
    List<Key> keys = new ArrayList<>(grouping.keys);
    Streams.forEachPair(
        first.distinct().stream(),
        first.arguments().stream(),
        (key, value) -> keys.add(key.with(value)));
    // The keys are computed once, below both steps.
    List<Key> columns = new ArrayList<>();
    keys.forEach(
        key -> columns.add(key.with(new RexInputRef(columns.size(), key.value().getType()))));
    List<RexNode> arguments = Key.values(Util.skip(columns, grouping.keys.size()));
    return new Grouping(
        new Deduplication(Plans.project(grouping.input(), Key.values(keys)), columns),
        columns.subList(0, grouping.keys.size()),
        grouping.sets,
        grouping.aggregates.stream()
            .map(use -> AggregateUse.plain(use.call(), arguments))
            .toList());
  }

  private static boolean takesSameRows(AggregateUse use, AggregateUse other) {
    return use.filter() == null
        && use.arguments().equals(other.arguments())
        && use.distinct().equals(other.distinct());
  }
}
