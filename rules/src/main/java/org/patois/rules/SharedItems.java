package org.patois.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.LockRows;
import org.patois.plan.Modification;
import org.patois.plan.Plans;
import org.patois.plan.Slot;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;

/** Narrows a large WITH item to the rows and columns that some reader wants. */
final class SharedItems {
  private final Bounds bounds;
  private final UnaryOperator<RelNode> pushDown;

  private SharedItems(Bounds bounds, UnaryOperator<RelNode> pushDown) {
    this.bounds = bounds;
    this.pushDown = pushDown;
  }

  /** Also tells each reader its item, for estimates. */
  static RelNode narrow(RelNode plan, Bounds bounds, UnaryOperator<RelNode> pushDown) {
    if (Plans.contains(plan, SharedItems::hidesReaders)) {
      return plan;
    }
    SharedItems items = new SharedItems(bounds, pushDown);
    RelNode introduced = new Introduction().of(plan);
    RelNode narrowed = items.narrow(introduced, new IdentityHashMap<>());
    return narrowed == introduced ? introduced : new Introduction().of(narrowed);
  }

  /** Whether a node may hold plans that a rewrite of its inputs and expressions does not reach. */
  private static boolean hidesReaders(RelNode node) {
    return node instanceof LockRows
        || (node instanceof Modification change && change.kind != Modification.Kind.INSERT)
        || (node instanceof Grouping grouping
            && grouping.aggregates.stream()
                .anyMatch(use -> Expr.anyHas(use.direct(), Expr.Trait.SUB_QUERY)));
  }

  /** Gives each reader the plan of its item, unless running that item has effects. */
  private static final class Introduction {
    private final Map<Slot, RelNode> items = new HashMap<>();
    private final Map<RelNode, RelNode> done = new IdentityHashMap<>();

    RelNode of(RelNode node) {
      if (node instanceof SpoolRead read && items.containsKey(read.slot)) {
        return new SpoolRead(read.slot, items.get(read.slot));
      } else if (node instanceof Spool spool && isPure(spool)) {
        RelNode item = of(spool.getInput(1));
        items.put(spool.slot, item);
        return new Spool(of(spool.input()), item, spool.slot, false);
      }
      return Plans.mapSubQueries(Plans.mapInputs(node, this::of), this::of, done);
    }
  }

  private static boolean isPure(Spool spool) {
    return !spool.modifies && !Plans.has(spool.getInput(1), Expr.Trait.VOLATILE);
  }

  /** Later items come first, since they are among the readers of earlier ones. */
  private RelNode narrow(RelNode plan, Map<RelNode, RelNode> done) {
    RelNode node =
        Plans.mapSubQueries(
            Plans.mapInputs(plan, input -> narrow(input, done)),
            inner -> narrow(inner, done),
            done);
    return node instanceof Spool spool && bounds.isLarge(spool.getInput(1)) && isPure(spool)
        ? withWantedColumns(withWantedRows(spool))
        : node;
  }

  /** A condition on one column alone is the most likely to reach a scan. */
  private Spool withWantedRows(Spool spool) {
    List<RexNode> filters = new ArrayList<>();
    int[] readers = {0};
    Plans.visit(
        spool.input(),
        node -> {
          readers[0] += reads(node, spool) ? 1 : 0;
          if (node instanceof Filter filter && reads(filter.getInput(), spool)) {
            filters.add(filter.getCondition());
          }
        });
    if (filters.isEmpty() || filters.size() < readers[0]) {
      return spool;
    }
    RexNode any = Exprs.or(filters);
    List<RexNode> conditions = new ArrayList<>();
    for (int column : Exprs.columns(any).stream().toArray()) {
      RexNode implied = DerivedConditions.implied(any, Conditions.within(column, column + 1));
      if (implied != null) {
        conditions.add(implied);
      }
    }
    RelNode item = pushDown.apply(Plans.filter(spool.getInput(1), conditions));
    return new Spool(spool.input(), item, spool.slot, false);
  }

  private static boolean reads(RelNode node, Spool spool) {
    return node instanceof SpoolRead read && read.slot == spool.slot;
  }

  private RelNode withWantedColumns(Spool spool) {
    ImmutableBitSet wanted = ColumnPruner.columnsRead(spool);
    if (wanted.cardinality() == Plans.width(spool.getInput(1))) {
      return spool;
    }
    RelNode item = pushDown.apply(ColumnPruner.keepOnly(spool.getInput(1), wanted));
    return new Spool(ColumnPruner.withReaders(spool, item, wanted), item, spool.slot, false);
  }
}
