package org.patois.flink.rewrite;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Deduplication;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Limit;
import org.patois.plan.Plans;
import org.patois.plan.Sorting;
import org.patois.plan.Windowing;
import org.patois.standard.call.Identity;
import org.patois.standard.unnest.PlanFacts;

/**
 * Makes the copies of a part of a plan agree. Rows reach an operator of Flink's in any order, so
 * two copies of a LIMIT could keep different ones. Here they are first sorted by all that they
 * hold.
 */
final class Choices {
  private final Multiset<String> copies = HashMultiset.create();

  private Choices() {}

  static RelNode settled(RelNode plan) {
    Choices choices = new Choices();
    Plans.visit(
        plan,
        node -> {
          if (chooses(node)) {
            choices.copies.add(RelOptUtil.toString(node));
          }
        });
    return choices.settle(plan, false);
  }

  private static boolean chooses(RelNode node) {
    return node instanceof Limit
        || node instanceof Windowing
        || (node instanceof Deduplication distinct
            && !Key.values(distinct.keys).containsAll(Plans.columns(distinct)))
        || (node instanceof Grouping grouping
            && grouping.aggregates.stream().anyMatch(Uses::dependsOnOrder));
  }

  private RelNode settle(RelNode plan, boolean copied) {
    boolean repeated = copied || (chooses(plan) && copies.count(RelOptUtil.toString(plan)) > 1);
    RelNode node = Plans.mapInputs(plan, input -> settle(input, repeated));
    return repeated && chooses(node) ? Plans.mapInputs(node, Choices::withoutTies) : node;
  }

  /** The same rows in the same order, if they had one, and with no two in an open one. */
  private static RelNode withoutTies(RelNode plan) {
    if (PlanFacts.isOrdered(plan) && !(plan instanceof Sorting)) {
      return Plans.mapInputs(plan, Choices::withoutTies);
    }
    Set<Key> keys = new LinkedHashSet<>(plan instanceof Sorting sort ? sort.keys : List.of());
    for (RexNode column : Plans.columns(plan)) {
      keys.add(new Key(column, Identity.of(Exprs.typeOf(column)), false, false));
    }
    return Sorting.of(plan instanceof Sorting sort ? sort.input() : plan, List.copyOf(keys));
  }
}
