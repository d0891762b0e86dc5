package org.patois.execution;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.flow.FlowCompiler;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Grouping;
import org.patois.plan.KeyedRead;
import org.patois.plan.LateralJoin;
import org.patois.plan.Limit;
import org.patois.plan.MatchJoin;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.RowList;
import org.patois.plan.SetMatch;
import org.patois.plan.Slot;
import org.patois.plan.Sorting;
import org.patois.plan.Spool;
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
          SetMatch.class,
          MatchJoin.class,
          Spool.class);

  private final Set<Slot> rounds = ConcurrentHashMap.newKeySet();
  private final Map<Slot, RelNode> items = new ConcurrentHashMap<>();
  private final Map<RelNode, Boolean> known = Collections.synchronizedMap(new IdentityHashMap<>());

  /**
   * Notes a WITH item, or a recursion: that may be endless, but its last round's rows are there.
   */
  void enter(RelNode node) {
    if (node instanceof Recursion recursion) {
      rounds.add(recursion.slot);
    } else if (node instanceof Spool spool) {
      items.put(spool.slot, spool.getInput(1));
    }
  }

  /** The plan of a WITH item; null for any other slot. */
  @Nullable RelNode item(Slot slot) {
    return items.get(slot);
  }

  boolean include(RelNode plan) {
    Boolean plain = known.get(plan);
    if (plain == null) {
      enter(plan);
      plain = isPlain(plan) && areIncluded(plan.getInputs()) && hasPlainExpressions(plan);
      known.put(plan, plain);
    }
    return plain;
  }

  /**
   * Whether a plan is plain but for set-returning calls with only stages above them. Those may be
   * endless, but a flow gives up on them in time.
   */
  boolean includeWithSeries(RelNode plan) {
    if (plan instanceof Expansion series) {
      return series.input() instanceof RowList
          && include(series.input())
          && hasPlainExpressions(series)
          && series.calls.stream()
              .allMatch(
                  call ->
                      Expr.operationOf(call) instanceof Operation.Invoke invoke
                          && invoke.routine().builtIn());
    }
    return include(plan)
        || (isPlain(plan)
            && Iterables.all(plan.getInputs(), this::includeWithSeries)
            && FlowCompiler.hasStage(plan)
            && hasPlainExpressions(plan));
  }

  private boolean areIncluded(List<RelNode> plans) {
    for (RelNode plan : plans) {
      if (!include(plan)) {
        return false;
      }
    }
    return true;
  }

  private boolean hasPlainExpressions(RelNode node) {
    List<RexNode> expressions = Plans.allExpressions(node);
    return !Expr.anyHas(expressions, Expr.Trait.VOLATILE)
        && (!Expr.anyHas(expressions, Expr.Trait.SUB_QUERY)
            || areIncluded(Lists.transform(Plans.subQueries(node), Operation.SubQuery::plan)));
  }

  private boolean isPlain(RelNode node) {
    if (node instanceof TableRead scan) {
      return scan.relation instanceof TableDefinition;
    } else if (node instanceof SpoolRead read) {
      RelNode item = items.get(read.slot);
      return item == null ? rounds.contains(read.slot) : include(item);
    }
    for (Class<? extends RelNode> kind : KINDS) {
      if (kind.isInstance(node)) {
        return true;
      }
    }
    return false;
  }

  /** The scans of a plan, of its sub-queries and of the WITH items that it reads. */
  List<TableRead> scans(RelNode plan) {
    List<TableRead> scans = new ArrayList<>();
    Set<Slot> seen = new HashSet<>();
    Deque<RelNode> plans = new ArrayDeque<>(List.of(plan));
    while (!plans.isEmpty()) {
      Plans.visit(
          plans.remove(),
          node -> {
            if (node instanceof TableRead scan) {
              scans.add(scan);
            } else if (node instanceof SpoolRead read
                && items.containsKey(read.slot)
                && seen.add(read.slot)) {
              plans.add(items.get(read.slot));
            }
          });
    }
    return scans;
  }
}
