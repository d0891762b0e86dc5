package org.patois.execution;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.patois.catalog.TableDefinition;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Expr;
import org.patois.plan.Grouping;
import org.patois.plan.KeyedRead;
import org.patois.plan.LateralJoin;
import org.patois.plan.Limit;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.RowList;
import org.patois.plan.SetMatch;
import org.patois.plan.Slot;
import org.patois.plan.Sorting;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;
import org.patois.plan.Windowing;

/** Tells which parts of a plan end and change nothing, so that they may be run for nothing. */
final class PlainPlans {
  /** The nodes that are plain if their inputs are. */
  private static final List<Class<? extends RelNode>> KINDS =
      List.of(
          Project.class,
          Filter.class,
          Join.class,
          LateralJoin.class,
          KeyedRead.class,
          RowList.class,
          Grouping.class,
          Windowing.class,
          Sorting.class,
          Limit.class,
          Append.class,
          Deduplication.class,
          SetMatch.class);

  private final Set<Slot> rounds = ConcurrentHashMap.newKeySet();

  /** Notes a recursion. It may be endless, but the rows of its last round are all there. */
  void enter(Recursion recursion) {
    rounds.add(recursion.slot);
  }

  boolean include(RelNode plan) {
    return !Plans.has(plan, Expr.Trait.VOLATILE) && !Plans.contains(plan, node -> !isPlain(node));
  }

  private boolean isPlain(RelNode node) {
    if (node instanceof TableRead scan) {
      return scan.relation instanceof TableDefinition;
    }
    return node instanceof SpoolRead read
        ? rounds.contains(read.slot)
        : KINDS.stream().anyMatch(kind -> kind.isInstance(node));
  }
}
