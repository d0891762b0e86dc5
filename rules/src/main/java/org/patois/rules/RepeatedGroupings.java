package org.patois.rules;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Append;
import org.patois.plan.Expr;
import org.patois.plan.Grouping;
import org.patois.plan.LockRows;
import org.patois.plan.Modification;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Slot;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;

/** Makes a WITH item of a large grouping that a statement has twice, as two uses of a view are. */
final class RepeatedGroupings {
  private final Bounds bounds;
  private final Set<RelNode> counted = Sets.newIdentityHashSet();
  private final Map<List<Object>, RelNode> firsts = new HashMap<>();
  private final Map<List<Object>, Slot> repeated = new LinkedHashMap<>();
  private final Map<RelNode, RelNode> done = new IdentityHashMap<>();

  private RepeatedGroupings(Bounds bounds) {
    this.bounds = bounds;
  }

  static RelNode share(RelNode plan, Bounds bounds) {
    RepeatedGroupings groupings = new RepeatedGroupings(bounds);
    groupings.count(plan);
    if (groupings.repeated.isEmpty()
        || Plans.contains(plan, node -> node instanceof Modification || node instanceof LockRows)) {
      return plan;
    }
    RelNode shared = groupings.withReaders(plan);
    for (Map.Entry<List<Object>, Slot> item : groupings.repeated.entrySet()) {
      shared =
          new Spool(
              shared, requireNonNull(groupings.firsts.get(item.getKey())), item.getValue(), false);
    }
    return shared;
  }

  private void count(RelNode node) {
    List<Object> form = formOfGrouping(node);
    if (form != null && firsts.putIfAbsent(form, node) != null) {
      repeated.putIfAbsent(form, new Slot("repeated" + (repeated.size() + 1)));
      return;
    }
    node.getInputs().forEach(this::count);
    Plans.subQueries(node).stream()
        .map(Operation.SubQuery::plan)
        .filter(counted::add)
        .forEach(this::count);
  }

  private RelNode withReaders(RelNode node) {
    Slot slot = repeated.get(formOfGrouping(node));
    return slot != null
        ? new SpoolRead(node.getCluster(), slot, Plans.types(node))
        : Plans.mapSubQueries(Plans.mapInputs(node, this::withReaders), this::withReaders, done);
  }

  /** With an index, each copy may need to compute only the few groups that a join asks for. */
  private @Nullable List<Object> formOfGrouping(RelNode node) {
    return node instanceof Grouping && bounds.isLarge(node) && !IndexPlanner.hasIndex(node)
        ? formOf(node)
        : null;
  }

  /** A value that is equal only for plans that give the same rows; null if there is none. */
  private static @Nullable List<Object> formOf(RelNode node) {
    List<RexNode> expressions = Plans.allExpressions(node);
    List<Object> form = new ArrayList<>(List.of(node.getClass(), expressions));
    if (node instanceof TableRead scan) {
      form.addAll(List.of(scan.relation, scan.filters.size()));
    } else if (node instanceof Grouping grouping) {
      if (!grouping.aggregates.stream().allMatch(use -> use.call().routine().builtIn())) {
        return null;
      }
      form.addAll(List.of(grouping.keys, grouping.sets, grouping.aggregates));
    } else if (node instanceof Join join) {
      form.add(join.getJoinType());
    } else if (!(node instanceof Project || node instanceof Filter || node instanceof Append)) {
      return null;
    }
    for (RelNode input : node.getInputs()) {
      List<Object> below = formOf(input);
      if (below == null) {
        return null;
      }
      form.add(below);
    }
    return expressions.stream().allMatch(RepeatedGroupings::isFixed) ? form : null;
  }

  private static boolean isFixed(RexNode value) {
    return !Expr.has(value, Expr.Trait.VOLATILE)
        && !Expr.has(value, Expr.Trait.SUB_QUERY)
        && Plans.freeSlots(value).isEmpty();
  }
}
