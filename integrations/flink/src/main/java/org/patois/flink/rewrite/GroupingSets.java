package org.patois.flink.rewrite;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.patois.flink.worker.Helpers;
import org.patois.plan.AggregateUse;
import org.patois.plan.Append;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.standard.call.Declarations;
import org.patois.standard.unnest.Intrinsics;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/**
 * Restates grouping sets as plain groupings. Each row is repeated for each set, with NULL for the
 * keys outside it. An empty set has a row even for no input, so it gets a grouping of its own.
 */
final class GroupingSets {
  private final Intrinsics intrinsics;

  GroupingSets(Intrinsics intrinsics) {
    this.intrinsics = intrinsics;
  }

  RelNode restated(Grouping grouping) {
    if (grouping.sets.size() == 1 && grouping.sets.get(0).cardinality() == grouping.keys.size()) {
      return grouping;
    }
    List<RelNode> arms = new ArrayList<>();
    List<Integer> keyed = new ArrayList<>();
    for (int number = 0; number < grouping.sets.size(); number++) {
      if (grouping.sets.get(number).isEmpty()) {
        arms.add(total(grouping, number));
      } else {
        keyed.add(number);
      }
    }
    if (!keyed.isEmpty()) {
      arms.add(repeated(grouping, keyed));
    }
    if (arms.size() == 1) {
      return arms.get(0);
    }
    Rewrites.checkCopied(grouping, "the input of grouping sets");
    return new Append(arms);
  }

  private static RelNode total(Grouping grouping, int number) {
    RelNode total = plain(grouping.input(), List.of(), grouping.aggregates);
    List<RexNode> columns =
        Exprs.map(Key.values(grouping.keys), key -> Exprs.constant(null, Exprs.typeOf(key)));
    columns.add(Exprs.internal(number));
    columns.addAll(Util.skip(Plans.columns(total)));
    return Plans.project(total, columns);
  }

  private RelNode repeated(Grouping grouping, List<Integer> numbers) {
    RexNode count = intrinsics.number(numbers.size());
    RelNode rows = Rewrites.repeated(grouping.input(), count);
    RexNode copy = Util.last(Plans.columns(rows));
    List<Key> keys = new ArrayList<>();
    for (Key key : grouping.keys) {
      int index = keys.size();
      List<Boolean> wanted =
          numbers.stream().map(set -> grouping.sets.get(set).get(index)).toList();
      RexNode isWanted = item(wanted, copy, Exprs.typeOf(intrinsics.truth()));
      keys.add(wanted.contains(false) ? key.with(Uses.onlyIf(isWanted, key.value())) : key);
    }
    keys.add(Orders.ascending(copy));
    RelNode groups = plain(rows, keys, grouping.aggregates);
    List<RexNode> columns = Plans.columns(groups);
    RexNode set = columns.remove(grouping.keys.size());
    columns.set(grouping.keys.size(), item(numbers, set, PseudoTypes.ANY));
    return Plans.project(groups, columns);
  }

  private static RexNode item(List<?> items, RexNode place, DataType type) {
    return Declarations.call(Helpers.class, "item", List.of(Exprs.internal(items), place), type);
  }

  static Grouping plain(RelNode input, List<Key> keys, List<AggregateUse> aggregates) {
    return new Grouping(input, keys, List.of(ImmutableBitSet.range(keys.size())), aggregates);
  }
}
